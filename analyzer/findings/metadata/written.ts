/** Metadata that the user wrote. That of libraries and of generators covers all that might be there, and is left alone. */
import { posix } from 'node:path';
import type { Place } from '../../../model/place.ts';
import type { Inspection } from '../inspection.ts';
import { isAotProcessed } from '../spring/processing.ts';

export function writtenByUser(inspection: Inspection): (place: Place) => boolean {
  // Spring writes its metadata next to the properties file that names the main class.
  const named = isAotProcessed(inspection)
    ? inspection.build.request.options.filter(({ name }) => name === 'Class')
    : [];
  const generated = new Set(named.map(({ place }) => folderOf(place)));
  return (place) => inspection.ownership.isOwn(place) && (place.entry === undefined || !generated.has(folderOf(place)));
}

function folderOf({ file, entry = '' }: Place): string {
  return `${file}!/${posix.dirname(entry)}`;
}
