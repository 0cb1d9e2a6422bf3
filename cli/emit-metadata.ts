/** `check --emit-metadata`. What a file already holds is kept: the findings that it has mended are raised no more. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { mergedMetadata } from '../analyzer/findings/merged-metadata.ts';
import { decodeText } from '../analyzer/input/archive/text.ts';
import { parseJson } from '../analyzer/input/request/syntax/json.ts';
import { readUserFile, writeAtomically } from '../analyzer/store/files.ts';
import { InputError } from '../model/diagnostic.ts';
import type { Finding } from '../model/finding.ts';
import { shortPath } from './formats/diagnostic.ts';
import { formatJson } from './formats/json.ts';
import { count } from './formats/text.ts';
import type { Terminal } from './terminal.ts';

const FILE_NAME = 'reachability-metadata.json';

type Sections = Record<string, unknown> & { reflection?: unknown[]; resources?: unknown[] };

export async function emitMetadata(findings: readonly Finding[], folder: string, terminal: Terminal): Promise<void> {
  const file = resolve(terminal.cwd, folder, FILE_NAME);
  const isNew = !existsSync(file);
  const sections = isNew ? {} : await readSections(file);
  const mending = mergedMetadata(findings);
  let added = 0;
  for (const name of ['reflection', 'resources'] as const) {
    const held = sections[name] ?? [];
    const fresh = mending[name].filter((item) => !held.some((other) => isDeepStrictEqual(item, other)));
    if (fresh.length > 0) sections[name] = [...held, ...fresh];
    added += fresh.length;
  }
  if (isNew || added > 0) await writeAtomically(file, formatJson(sections));
  terminal.log(`Added ${count(added, 'item')} to ${shortPath(file, terminal.cwd)}.`);
}

async function readSections(file: string): Promise<Sections> {
  const { value } = parseJson(decodeText(await readUserFile(file, 'the metadata')), { file });
  if (isSections(value)) return value;
  throw new InputError({
    id: 'invalid-metadata',
    message: 'This is no reachability metadata, so nothing can be added to it.',
    place: { file },
    fix: 'Name another folder.',
  });
}

function isSections(value: unknown): value is Sections {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
  return Object.entries(value).every(
    ([name, items]) => !['reflection', 'resources'].includes(name) || Array.isArray(items),
  );
}
