/** Adds to the `reachability-metadata.json` and the `native-image.properties` of a folder, and keeps what they hold. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../model/diagnostic.ts';
import type { ReachabilityMetadata } from '../../model/finding.ts';
import { decodeText } from '../input/archive/text.ts';
import { parseJson } from '../input/request/syntax/json.ts';
import { parseProperties } from '../input/request/syntax/properties.ts';
import { readUserFile } from './files.ts';

export const METADATA_FILE = 'reachability-metadata.json';
const PROPERTIES_FILE = 'native-image.properties';
const SECTIONS = ['reflection', 'resources'] as const;
/** The builder warns of any other `-H:` option that it is given while experimental ones are locked. */
const STABLE_OPTION = /^--|^-H:(\+AddAllCharsets|IncludeLocales=)/;
const CONTINUED_LINE = /(?<!\\)(\\\\)*\\[\r\n]+$/;

/** The new content of a file. Nothing has been written yet. */
export interface Edit<Item> {
  readonly file: string;
  /** What the file lacked. If there is nothing, it need not be written. */
  readonly added: readonly Item[];
  readonly content: string | Uint8Array;
}

type Sections = Record<string, unknown> & { reflection?: unknown[]; resources?: unknown[] };

export async function addMetadata(folder: string, metadata: ReachabilityMetadata): Promise<Edit<unknown>> {
  const file = join(folder, METADATA_FILE);
  const sections = existsSync(file) ? await readSections(file) : {};
  const added: unknown[] = [];
  for (const name of SECTIONS) {
    const held = sections[name] ?? [];
    const fresh = (metadata[name] ?? []).filter((item) => !held.some((other) => isDeepStrictEqual(item, other)));
    if (fresh.length > 0) sections[name] = [...held, ...fresh];
    added.push(...fresh);
  }
  return { file, added, content: `${JSON.stringify(sections, null, 2)}\n` };
}

async function readSections(file: string): Promise<Sections> {
  const { value } = parseJson(decodeText(await readUserFile(file, 'the metadata')), { file });
  if (isSections(value)) return value;
  throw new InputError({
    id: 'invalid-metadata',
    message: 'This is not reachability metadata, so nothing can be added to it.',
    place: { file },
    fix: 'Name another folder.',
  });
}

function isSections(value: unknown): value is Sections {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
  return Object.entries(value).every(([name, items]) => !SECTIONS.some((it) => it === name) || Array.isArray(items));
}

/** Extends `Args`. Every other byte of the file stays as it is, comments and line endings too. */
export async function addOptions(folder: string, options: readonly string[]): Promise<Edit<string>> {
  const file = join(folder, PROPERTIES_FILE);
  const text =
    options.length > 0 && existsSync(file) ? (await readUserFile(file, 'the options')).toString('latin1') : '';
  if (text.includes('\0')) {
    const message = 'This file is in UTF-16, which the builder does not read, so nothing can be added to it.';
    throw new InputError({ id: 'invalid-properties', message, place: { file }, fix: 'Save it as ASCII.' });
  }
  const args = parseProperties(text, { file }).get('Args');
  const held = new Set(args?.words().map(({ value }) => value));
  const added = options.filter((option) => !held.has(option));

  const content = extendArgs(text, args?.place.line, withUnlocking(added));
  return { file, added, content: Buffer.from(content, 'latin1') };
}

/** `firstLine` is where `Args` starts, if the text has it. */
function extendArgs(text: string, firstLine: number | undefined, words: readonly string[]): string {
  const newline = /\r\n?/.exec(text)?.[0] ?? '\n';
  const separator = ` \\${newline}       `;
  const lines: string[] = text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
  if (!/[\r\n]$|^$/.test(text)) lines[lines.length - 1] += newline;
  // A backslash at the end of the file would join the next line to its own.
  if (CONTINUED_LINE.test(lines.at(-1) ?? '')) lines.push(newline);
  if (firstLine === undefined) return `${lines.join('')}Args = ${words.join(separator)}${newline}`;
  const last = lines.findIndex((line, index) => index + 1 >= firstLine && !CONTINUED_LINE.test(line));
  lines[last] = lines[last].replace(/[\r\n]+$/, (ending) => separator + words.join(separator) + ending);
  return lines.join('');
}

function withUnlocking(options: readonly string[]): string[] {
  const stable = options.filter((option) => STABLE_OPTION.test(option));
  const experimental = options.filter((option) => !STABLE_OPTION.test(option));
  if (experimental.length === 0) return stable;
  return [...stable, '-H:+UnlockExperimentalVMOptions', ...experimental, '-H:-UnlockExperimentalVMOptions'];
}
