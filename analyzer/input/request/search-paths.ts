/** `-cp`, `-p` and `-jar`. Each function returns the arguments that replay it, with every entry spelt out. */
import type { Place } from '../../../model/place.ts';
import { valueOption } from '../../../model/request.ts';
import { MANIFEST_NAME, type Manifest, readManifest } from '../archive/manifest.ts';
import { applyHosted, attempt, type Draft, noteFile, type PathKind } from './draft.ts';
import { applyEmbedded } from './embedded.ts';
import type { Found } from './files.ts';
import type { Argument } from './options/arguments.ts';
import { expandPathEntry, findRequired, manifestClassPath, splitPaths } from './path-entries.ts';
import { enterBootArchive, readBootArchive } from './spring-boot.ts';

/** Each entry is followed by those of its manifest's `Class-Path`, and only its first mention counts. */
function addEntries(draft: Draft, kind: PathKind, entries: readonly Found[], place: Place): string[] {
  const pending = entries.map((found) => ({ found, place })).reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { found, place } = next;
    const { path, inner } = found.location;
    if (draft.paths[kind].some((entry) => entry.path === path && entry.inner === inner)) continue;
    attempt(draft, () => {
      const container = draft.archives.open(found.location);
      draft.paths[kind].push({ ...found.location, folder: found.folder, place });
      draft.usedFiles.push({ role: kind, found });
      if (found.kind === 'file') draft.consultRepository?.(found, place);
      applyEmbedded(draft, found);
      const listed = kind === 'class' && found.kind === 'file' && readManifest(container).get('Class-Path');
      if (!listed) return;
      for (const jar of manifestClassPath(draft, found.path, listed.value).reverse()) {
        pending.push({ found: jar, place: listed.place });
      }
    });
  }
  const list = entries.map(({ path }) => path).join(draft.platform.delimiter);
  return entries.length > 0 ? [kind === 'class' ? '-cp' : '-p', list] : [];
}

export function addPath(draft: Draft, kind: PathKind, argument: Argument): string[] {
  const { values, place } = argument;
  const opened = (found: Found): readonly Found[] => {
    const boot = kind === 'class' && readBootArchive(draft, found);
    return boot ? enterBootArchive(draft, boot, place) : [found];
  };
  const entries = splitPaths(draft, values[0], argument)
    // An empty entry of a class path is the working directory, except at its end.
    .filter((written, index, all) => written !== '' || (kind === 'class' && index < all.length - 1))
    .flatMap((written) => attempt(draft, () => expandPathEntry(draft, kind, written, argument)) ?? [])
    .flatMap((found) => attempt(draft, () => opened(found)) ?? []);
  return addEntries(draft, kind, entries, place);
}

function applyGrants(draft: Draft, manifest: Manifest, attribute: 'Add-Exports' | 'Add-Opens'): string[] {
  const listed = manifest.get(attribute);
  if (!listed) return [];
  return (listed.value.match(/\S+/g) ?? []).flatMap((item) =>
    applyHosted(draft, attribute.replace('-', ''), { value: `${item}=ALL-UNNAMED`, place: listed.place }),
  );
}

export function addJar(draft: Draft, argument: Argument): string[] {
  const { values, place } = argument;
  draft.hasEntryOption = true;
  const jar = findRequired(draft, values[0], 'JAR', argument);
  const container = draft.archives.open(jar.location);
  const manifest = readManifest(container);
  noteFile(draft, { format: 'manifest', place: { file: container.path, entry: MANIFEST_NAME } });
  const boot = readBootArchive(draft, jar);
  const mainClass = boot?.startClass ?? manifest.get('Main-Class');
  if (!mainClass) {
    const message = `The manifest of ${jar.path} has no Main-Class.`;
    draft.warn({ id: 'no-main-class', severity: 'warning', message, place, fix: 'Use -cp, and name the class.' });
  }
  const name = draft.platform.basename(jar.path).replace(/\.[jw]ar$/i, '');
  return [
    ...(mainClass ? applyHosted(draft, 'Class', mainClass) : []),
    ...(valueOption(draft, 'Name') ? [] : applyHosted(draft, 'Name', { value: name, place })),
    ...applyGrants(draft, manifest, 'Add-Exports'),
    ...applyGrants(draft, manifest, 'Add-Opens'),
    ...addEntries(draft, 'class', boot ? enterBootArchive(draft, boot, place) : [jar], place),
  ];
}
