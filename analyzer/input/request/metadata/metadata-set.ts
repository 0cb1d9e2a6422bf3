/** A set of metadata that `diff` names: one file, or all that are in a folder or a JAR, at any depth. */
import { basename, join } from 'node:path';
import type { Warn } from '../../../../model/diagnostic.ts';
import type { Metadata } from '../../../../model/metadata.ts';
import type { MetadataFormat } from '../../../../model/request.ts';
import { type Archives, createArchives } from '../../archive/archives.ts';
import { decodeText } from '../../archive/text.ts';
import type { MetadataSource } from '../draft.ts';
import { parseJson } from '../syntax/json.ts';
import { emptyMetadata, finishedMetadata } from './collected.ts';
import { FORMATS, formatOfFile, sourceIn } from './sources.ts';

/** `reflect-config.old.json` and `old-reflect-config.json` say what they are, too. */
export function metadataFormatOf(path: string): MetadataFormat | undefined {
  return FORMATS.find(({ file }) => basename(path).includes(basename(file, '.json')))?.format;
}

export function sourcesOfSet(archives: Archives, path: string, warn: Warn): MetadataSource[] {
  const isFolder = archives.kindOf(path) === 'folder';
  const format = isFolder ? undefined : metadataFormatOf(path);
  if (format) return [{ format, place: { file: path }, bytes: () => archives.readFile(path) }];

  const container = archives.open({ path });
  const sources = container.names().flatMap((entry) => {
    const format = formatOfFile(entry);
    if (!format) return [];
    const source = sourceIn(container, entry, format);
    return isFolder ? { ...source, place: { file: join(path, entry) } } : source;
  });
  if (sources.length === 0) {
    warn({ id: 'no-metadata', severity: 'warning', message: 'There is no metadata file here.', place: { file: path } });
  }
  return sources;
}

/** Reads a set on its own, apart from any build. */
export async function loadMetadata(path: string, warn: Warn): Promise<Metadata> {
  const { READERS } = await import('./entries.ts');
  const archives = createArchives();
  const into = emptyMetadata();
  try {
    for (const { format, place, bytes } of sourcesOfSet(archives, path, warn)) {
      READERS[format]({ document: parseJson(decodeText(bytes()), place), into, warn });
    }
    return finishedMetadata(into);
  } finally {
    archives.close();
  }
}
