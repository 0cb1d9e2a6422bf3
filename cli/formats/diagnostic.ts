import type { Diagnostic, Severity } from '../../model/diagnostic.ts';
import { formatPlace, type Place } from '../../model/place.ts';
import { isArchive } from '../../model/readable.ts';
import { bold, cyan, dim, red, type Style, yellow } from './style.ts';
import { indent } from './text.ts';

export const SEVERITY_STYLES: Readonly<Record<Severity, Style>> = { error: red, warning: yellow, note: cyan };

/** Relative when the file is under `cwd`. */
export function shortPath(file: string, cwd: string): string {
  if (file === cwd) return '.';
  return cwd !== '' && file.startsWith(cwd) && /[\\/]/.test(file[cwd.length]) ? file.slice(cwd.length + 1) : file;
}

/** A file with its line, or else the argument as it was written. */
export function shortPlace(place: Place, cwd: string): string {
  const { file, ...rest } = openable(place);
  if (file === undefined) return place.argument ?? formatPlace(place);
  return formatPlace({ ...rest, file: shortPath(file, cwd) });
}

/** An entry of a folder is a file of its own, with a path that an editor can open. */
export function openable(place: Place): Place {
  const { file, entry } = place;
  if (file === undefined || entry === undefined || isArchive(file)) return place;
  return { ...place, file: `${file.replace(/\/$/, '')}/${entry}`, entry: undefined };
}

export function formatDiagnostic({ id, severity, message, place, fix }: Diagnostic, cwd: string): string[] {
  const where = place?.file ?? place?.argument;
  return [
    `${bold(SEVERITY_STYLES[severity](`${severity}:`))} ${message} ${dim(`[${id}]`)}`,
    ...indent([...(place && where ? [`${dim('at')} ${shortPlace(place, cwd)}`] : []), ...formatFix(fix)]),
  ];
}

/** A fix may hold a snippet of several lines. */
export function formatFix(fix: string | undefined): string[] {
  if (fix === undefined) return [];
  const [first, ...rest] = fix.split('\n');
  return [`${dim('fix:')} ${first}`, ...indent(rest, 5)];
}
