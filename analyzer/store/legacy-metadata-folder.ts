/** Adds to the `reflect-config.json` of a folder and its kin, and keeps what they hold. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../model/diagnostic.ts';
import type { ReachabilityMetadata } from '../../model/finding.ts';
import { type LegacyFile, legacyFilesOf } from '../../model/legacy-metadata.ts';
import { needsLegacyMetadata } from '../../model/release.ts';
import { decodeText } from '../input/archive/text.ts';
import { parseJson } from '../input/request/syntax/json.ts';
import { readUserFile } from './files.ts';
import { addMetadata, type Edit } from './metadata-folder.ts';

/** An edit for each file that the release of this JDK version needs. */
export async function addMetadataFor(
  feature: number,
  folder: string,
  metadata: ReachabilityMetadata,
): Promise<Edit<unknown>[]> {
  if (!needsLegacyMetadata(feature)) return [await addMetadata(folder, metadata)];
  return Promise.all(legacyFilesOf(metadata).map((legacy) => addLegacyFile(folder, legacy)));
}

async function addLegacyFile(folder: string, { name, content }: LegacyFile): Promise<Edit<unknown>> {
  const file = join(folder, name);
  const text = existsSync(file) ? decodeText(await readUserFile(file, 'the metadata')) : undefined;
  const added: unknown[] = [];

  function merge(held: unknown, wanted: object): object {
    if (Array.isArray(wanted)) {
      if (held !== undefined && !Array.isArray(held)) throw otherShape(file, name);
      const items = (held ?? []).map(withInterfaces);
      const fresh = wanted.filter((item) => !items.some((other) => isDeepStrictEqual(item, other)));
      added.push(...fresh);
      return [...items, ...fresh];
    }
    if (held !== undefined && typeof held !== 'object') throw otherShape(file, name);
    // The oldest form of `resources`, and of the file for serialization, is just the first of today's lists.
    const [first] = Object.keys(wanted);
    if (Array.isArray(held) && first === 'resources') throw otherShape(file, name);
    const parts: Record<string, unknown> = Array.isArray(held) ? { [first]: held } : { ...held };
    for (const [key, part] of Object.entries(wanted)) parts[key] = merge(parts[key] ?? undefined, part);
    return parts;
  }

  const merged = merge(text === undefined ? undefined : parseJson(text, { file }).value, content);
  return { file, added, content: `${JSON.stringify(merged, null, 2)}\n` };
}

/** The builder refuses proxies that are written in both of their forms. */
function withInterfaces(item: unknown): unknown {
  return Array.isArray(item) ? { interfaces: item } : item;
}

function otherShape(file: string, name: string): InputError {
  const message = `This does not have the form of a ${name}, so nothing can be added to it.`;
  return new InputError({ id: 'invalid-metadata', message, place: { file }, fix: 'Name another folder.' });
}
