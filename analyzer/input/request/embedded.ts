/** The configuration that a JAR or a folder carries under `META-INF/native-image`. */
import { posix } from 'node:path';
import { InputError } from '../../../model/diagnostic.ts';
import type { Placed } from '../../../model/place.ts';
import type { Container } from '../archive/container.ts';
import { textIn } from '../archive/text.ts';
import { attempt, type Draft, noteFile, type Word } from './draft.ts';
import { decodePropertiesFile } from './encodings.ts';
import type { Found } from './files.ts';
import { formatOfFile, sourceIn } from './metadata/sources.ts';
import { fillPlaceholders, type Scope } from './placeholders.ts';
import { type Property, parseProperties } from './syntax/properties.ts';

const FOLDER = 'META-INF/native-image/';
export const PROPERTIES_NAME = 'native-image.properties';

/** These take `@FILE` for a list of names, one a line. */
const WITH_LIST_FILES = /^(--link-at-build-time|-H:LinkAtBuildTime|--exact-reachability-metadata)=(.*@.*)$/;

/** A `native-image.properties`, with what its placeholders stand for. */
export interface PropertiesFile extends Scope {
  readonly properties: ReadonlyMap<string, Property>;
}

/** The words of one property, each after `prefix`. */
export function wordsOf(draft: Draft, file: PropertiesFile, key: string, prefix = ''): Word[] {
  const words = file.properties.get(key)?.words() ?? [];
  return words.map(({ value, place }) => fillPlaceholders(draft, { value: prefix + value, place }, file));
}

/** The arguments that a `native-image.properties` stands for. */
export function argumentsOf(draft: Draft, file: PropertiesFile): Word[] {
  const name = wordsOf(draft, file, 'ImageName');
  return [
    ...name.slice(0, 1).map(({ place }) => ({ value: `-H:Name=${name.map(({ value }) => value).join(' ')}`, place })),
    ...wordsOf(draft, file, 'JavaArgs', '-J').map((word): Word => ({ ...word, property: 'JavaArgs' })),
    ...wordsOf(draft, file, 'Args'),
  ];
}

const formatOfEntry = (entry: string): ReturnType<typeof formatOfFile> | 'properties' =>
  entry.endsWith(`/${PROPERTIES_NAME}`) ? 'properties' : formatOfFile(entry);

export function embeddedFilesOf(container: Container): string[] {
  return container
    .names()
    .filter((name) => name.startsWith(FOLDER) && formatOfEntry(name))
    .sort();
}

/** Applies the properties files now, and queues the metadata files. Returns the module of a `ForceOnModulePath`. */
export function applyEmbedded(draft: Draft, found: Found): Placed<string> | undefined {
  const container = draft.archives.open(found.location);
  let forcedModule: Placed<string> | undefined;
  for (const entry of embeddedFilesOf(container)) {
    const format = formatOfEntry(entry) ?? 'properties';
    const place = { file: container.path, entry };
    // A file in a folder is known by its whole path, so a pattern that starts with `^/META-INF` misses it.
    const name = found.kind === 'folder' ? draft.platform.join(found.path, entry) : `/${entry}`;
    const exclusion = draft.exclusions.find(({ jar, resource }) => jar.find(found.path) && resource.find(name));
    if (exclusion) noteFile(draft, { format, place, excludedBy: exclusion.place });
    else if (format !== 'properties') draft.metadataSources.push(sourceIn(container, entry, format));
    else {
      noteFile(draft, { format, place });
      const properties = attempt(draft, () => applyProperties(draft, container, entry));
      forcedModule = properties?.get('ForceOnModulePath') ?? forcedModule;
    }
  }
  return forcedModule;
}

function applyProperties(draft: Draft, container: Container, entry: string): ReadonlyMap<string, Property> {
  const place = { file: container.path, entry };
  const text = decodePropertiesFile(draft, container.read(entry) ?? Buffer.alloc(0), place);
  const properties = parseProperties(text, place);
  const folder = posix.dirname(entry);
  const words = argumentsOf(draft, {
    properties,
    folder,
    parameter: draft.placeholders.get(folder.slice(FOLDER.length)),
  });
  draft.apply(words.map((word) => ({ property: 'Args', ...withListFiles(word, container, folder) })));
  return properties;
}

function withListFiles(word: Word, container: Container, folder: string): Word {
  const [, option, list] = WITH_LIST_FILES.exec(word.value) ?? [];
  if (!option) return word;
  const names = list.split(',').flatMap((item) => {
    if (!item.startsWith('@')) return item;
    const entry = posix.join(folder, item.slice(1));
    if (container.has(entry)) return textIn(container, entry).match(/^[^#\n].*/gm) ?? [];
    throw new InputError({
      id: 'missing-file',
      message: `There is no file ${entry} for ${option}.`,
      place: word.place,
    });
  });
  // With no names, the option would hold for everything.
  return { ...word, value: names.length > 0 ? `${option}=${names.join(',')}` : '' };
}

/** The launcher passes on only the name of a metadata file, and the builder reads that name from every JAR. */
export function warnOfIneffectiveExclusions(draft: Draft): void {
  const applied = new Set(draft.metadataSources.map(({ place }) => place.entry));
  for (const { place, excludedBy } of draft.configurationFiles) {
    if (!excludedBy || !applied.has(place.entry)) continue;
    const message =
      'preimage excludes this file, but native-image reads it, because another JAR has one of the same name.';
    draft.warn({ id: 'launcher-differs', severity: 'warning', message, place, fix: 'Exclude both, or move one.' });
  }
}
