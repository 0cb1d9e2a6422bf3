/** A set of metadata files on its own, apart from any build. */
import { basename, join } from 'node:path';
import type { Warn } from '../../model/diagnostic.ts';
import type { Metadata } from '../../model/metadata.ts';
import type { Place } from '../../model/place.ts';
import type { MetadataFormat } from '../../model/request.ts';
import { createArchives } from '../archive/archives.ts';
import { decodeText } from '../archive/text.ts';
import { emptyMetadata } from '../request/metadata/collected.ts';
import { FORMATS, formatOfFile } from '../request/metadata/sources.ts';
import { parseJson } from '../request/syntax/json.ts';

/** `reflect-config.old.json` and `old-reflect-config.json` say what they are, too. */
export function metadataFormatOf(file: string): MetadataFormat | undefined {
  const stem = /reachability-metadata|(reflect|jni|proxy|serialization|resource|predefined-classes)-config/.exec(
    basename(file),
  );
  return stem ? formatOfFile(`${stem[0]}.json`) : undefined;
}

/** The argument that adds a metadata file, or the files directly in a folder, to a build. */
export function metadataOption(path: string): string {
  const option = FORMATS.find(({ format }) => format === metadataFormatOf(path))?.option;
  return `-H:${option ? `${option}Files` : 'ConfigurationFileDirectories'}=${path}`;
}

/** One metadata file, or all that lie in a folder or a JAR, at any depth. */
export async function loadMetadata(path: string, warn: Warn): Promise<Metadata> {
  const { READERS } = await import('../request/metadata/entries.ts');
  const archives = createArchives();
  const into = emptyMetadata();
  const read = (format: MetadataFormat, bytes: Buffer, place: Place): void =>
    READERS[format]({ document: parseJson(decodeText(bytes), place), into, warn, namesAreComplete: false });
  try {
    const isFolder = archives.kindOf(path) === 'folder';
    const format = isFolder ? undefined : metadataFormatOf(path);
    if (format) {
      read(format, archives.readFile(path), { file: path });
      return into;
    }
    const container = archives.open({ path });
    const files = [...container.names()].flatMap((entry) => {
      const format = formatOfFile(entry);
      return format ? [{ entry, format }] : [];
    });
    if (files.length === 0) {
      warn({
        id: 'no-metadata',
        severity: 'warning',
        message: 'There is no metadata file here.',
        place: { file: path },
      });
    }
    for (const { entry, format } of files) {
      read(
        format,
        container.read(entry) ?? Buffer.alloc(0),
        isFolder ? { file: join(path, entry) } : { file: path, entry },
      );
    }
    return into;
  } finally {
    archives.close();
  }
}
