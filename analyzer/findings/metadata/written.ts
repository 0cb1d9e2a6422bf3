/** Metadata that the user wrote. That of libraries and of generators covers all that might be there, and is left alone. */
import { posix } from 'node:path';
import type { Finding } from '../../../model/finding.ts';
import { formatPlace, type Place } from '../../../model/place.ts';
import { listed } from '../../../model/wording.ts';
import type { Inspection } from '../inspection.ts';
import { isAotProcessed } from '../spring/processing.ts';

/** A file with more findings of one kind than this gets one for all. */
const SHOWN_ONE_BY_ONE = 3;

export function writtenByUser(inspection: Inspection): (place: Place) => boolean {
  // Spring writes its metadata next to the properties file that names the main class.
  const named = inspection.build.request.mainClass?.place;
  const generated = named?.entry !== undefined && isAotProcessed(inspection) ? folderOf(named) : undefined;
  return (place) => inspection.provenance.isOwn(place) && (place.entry === undefined || folderOf(place) !== generated);
}

function folderOf({ file, entry = '' }: Place): string {
  return `${file}!/${posix.dirname(entry)}`;
}

/** `describe` gives the message for a file's findings of one severity, from a list of their subjects. */
export function foldedByFile(findings: readonly Finding[], describe: (subjects: string) => string): Finding[] {
  const byFile = new Map<string, Finding[]>();
  for (const finding of findings) {
    const { file, entry } = finding.place ?? {};
    const key = `${finding.severity} ${formatPlace({ file, entry })}`;
    byFile.get(key)?.push(finding) ?? byFile.set(key, [finding]);
  }
  return [...byFile.values()].flatMap((group) => {
    const subjects = [...new Set(group.map(({ subject }) => subject))];
    return subjects.length <= SHOWN_ONE_BY_ONE ? group : { ...group[0], message: describe(listed(subjects, 2)) };
  });
}
