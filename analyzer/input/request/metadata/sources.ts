/** Which metadata files a build reads: those under `META-INF/native-image`, and those that options name. */
import { posix } from 'node:path';
import { InputError } from '../../../../model/diagnostic.ts';
import type { Place } from '../../../../model/place.ts';
import { listOption, type MetadataFormat } from '../../../../model/request.ts';
import type { Container } from '../../archive/container.ts';
import { attempt, type Draft, type MetadataSource } from '../draft.ts';
import { type Found, placeOfLocation, readBytes, within } from '../files.ts';
import type { Argument } from '../options/arguments.ts';
import { findRequired, refuseLostBackslashes, resolveWritten } from '../path-entries.ts';

/** `option` takes `Files` or `Resources` after it. */
export const FORMATS: readonly { format: MetadataFormat; file: string; option: string }[] = [
  { format: 'reachability', file: 'reachability-metadata.json', option: 'ReachabilityMetadata' },
  { format: 'reflection', file: 'reflect-config.json', option: 'ReflectionConfiguration' },
  { format: 'jni', file: 'jni-config.json', option: 'JNIConfiguration' },
  { format: 'proxy', file: 'proxy-config.json', option: 'DynamicProxyConfiguration' },
  { format: 'serialization', file: 'serialization-config.json', option: 'SerializationConfiguration' },
  { format: 'serialization-deny', file: 'serialization-deny-config.json', option: 'SerializationDenyConfiguration' },
  { format: 'resources', file: 'resource-config.json', option: 'ResourceConfiguration' },
  { format: 'predefined-classes', file: 'predefined-classes-config.json', option: 'PredefinedClassesConfiguration' },
];

export function formatOfFile(name: string): MetadataFormat | undefined {
  const base = name.slice(name.lastIndexOf('/') + 1);
  return FORMATS.find(({ file }) => file === base)?.format;
}

export function sourceIn(container: Container, entry: string, format: MetadataFormat): MetadataSource {
  return { format, place: { file: container.path, entry }, bytes: () => container.read(entry) ?? Buffer.alloc(0) };
}

function addFile(draft: Draft, { location }: Found, format: MetadataFormat): void {
  const bytes = (): Buffer => readBytes(draft.archives, location);
  draft.metadataSources.push({ format, place: placeOfLocation(location), bytes });
}

/** Returns whether the folder has any metadata file. */
export function addMetadataFolder(draft: Draft, folder: Found, place: Place): boolean {
  const { path, inner } = folder.location;
  const names = inner === undefined ? draft.files.list(path) : draft.archives.open(folder.location).names();
  if (names.includes('.lock')) {
    const message = `${folder.path} holds a .lock file: the tracing agent is still writing there, or was killed.`;
    throw new InputError({ id: 'locked-metadata', message, place, fix: 'Let the traced program end.' });
  }
  const present = FORMATS.filter(({ file }) => names.includes(file));
  for (const { file, format } of present) addFile(draft, within(folder, file, draft.platform), format);
  return present.length > 0;
}

/** The builder ignores a folder that is absent or empty. The plugins name such folders of the metadata repository. */
function addNamedFolder(draft: Draft, written: string, argument: Argument): void {
  const { files, platform } = draft;
  const { place } = argument;
  const path = resolveWritten(draft, written, argument);
  const found = files.find(path);
  if (!found) refuseLostBackslashes(written, place);
  if (found?.kind === 'folder') {
    draft.usedFiles.push({ role: 'auxiliary', found, written });
    if (addMetadataFolder(draft, found, place)) return;
  }
  if (files.find(platform.join(platform.dirname(path), 'index.json'))) return;
  const cause = { file: 'is not a folder', folder: 'holds no metadata file. Those in its subfolders are not read' };
  const message = `${path} ${found ? cause[found.kind] : 'does not exist, so no metadata is read from it'}.`;
  draft.warn({ id: 'no-metadata', severity: 'warning', message, place });
}

/** Acts on `-H:ConfigurationFileDirectories` and `-H:…ConfigurationFiles`, and leaves any other option alone. */
export function addNamedFiles(draft: Draft, argument: Argument): void {
  const format = FORMATS.find(({ option }) => argument.name === `${option}Files`)?.format;
  if (!format && argument.name !== 'ConfigurationFileDirectories') return;
  for (const written of argument.values[0].split(',').filter((path) => path !== '')) {
    attempt(draft, () => {
      if (!format) return addNamedFolder(draft, written, argument);
      const found = findRequired(draft, written, 'metadata file', argument);
      draft.usedFiles.push({ role: 'auxiliary', found, written });
      addFile(draft, found, format);
    });
  }
}

/** Acts on the options that name resources. It comes last, as they may be anywhere on the paths. */
export function addNamedResources(draft: Draft): void {
  const addAll = (name: string, format: MetadataFormat): boolean => {
    const holders = [...draft.paths.class, ...draft.paths.module]
      .map((entry) => draft.archives.open(entry))
      .filter((container) => container.has(name));
    draft.metadataSources.push(...holders.map((container) => sourceIn(container, name, format)));
    return holders.length > 0;
  };
  for (const { format, file, option } of FORMATS) {
    for (const { value, place } of listOption(draft, `${option}Resources`)) {
      if (value === '' || addAll(posix.normalize(value), format)) continue;
      const fix = value.startsWith('/') ? 'The name of a resource has no leading /.' : undefined;
      draft.faults.push({ id: 'missing-file', message: `There is no resource ${value} on the paths.`, place, fix });
    }
    for (const root of listOption(draft, 'ConfigurationResourceRoots'))
      addAll(posix.join('.', root.value, file), format);
  }
}
