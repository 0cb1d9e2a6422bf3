/** `-cp`, `-p` and `-jar`. Each function returns the arguments that replay it, with every entry spelt out. */
import type { Place } from '../../../model/place.ts';
import { type Location, valueOption } from '../../../model/request.ts';
import { listed } from '../../../model/wording.ts';
import type { Container } from '../archive/container.ts';
import { MANIFEST_NAME, type Manifest, manifestFaultOf, readManifest } from '../archive/manifest.ts';
import { applyHosted, attempt, type Draft, noteFile, type PathKind, reportRejected } from './draft.ts';
import { applyEmbedded, embeddedFilesOf } from './embedded.ts';
import { type Found, withoutLinks } from './files.ts';
import type { Argument } from './options/arguments.ts';
import { expandPathEntry, findRequired, manifestClassPath, pathOption, splitPaths } from './path-entries.ts';
import { enterBootArchive, readBootArchive } from './spring-boot.ts';

const ARCHIVE_NAME = /\.(?:[jw]ar|zip|jmod)$/i;

const isAt = ({ location }: Found, entry: Location): boolean =>
  entry.path === location.path && entry.inner === location.inner;

/**
 * Only the first mention of an entry counts. The entries of its manifest's `Class-Path` follow it on the path, but their
 * configuration applies before its own.
 */
function addEntries(draft: Draft, kind: PathKind, entries: readonly Found[], place: Place): string[] {
  const pending = entries.map((found) => ({ found, place, isAdded: false })).reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { found, place, isAdded } = next;
    if (isAdded) applyConfiguration(draft, kind, found, place);
    else if (!draft.paths[kind].some((entry) => isAt(found, entry))) {
      attempt(draft, () => {
        const container = draft.archives.open(found.location);
        draft.paths[kind].push({ ...found.location, folder: found.folder, place });
        draft.usedFiles.push({ role: kind, found });
        pending.push({ found, place, isAdded: true });
        const classPath =
          kind === 'class' && found.kind === 'file' && checkedManifest(draft, container).get('Class-Path');
        if (!classPath) return;
        const jars = manifestClassPath(draft, found.path, classPath.value).filter((each) =>
          isReadable(draft, each, classPath.place),
        );
        for (const jar of jars.reverse()) pending.push({ found: jar, place: classPath.place, isAdded: false });
      });
    }
  }
  return pathOption(
    draft,
    kind === 'class' ? '-cp' : '-p',
    entries.map(({ path }) => path),
  );
}

function applyConfiguration(draft: Draft, kind: PathKind, found: Found, place: Place): void {
  if (found.kind === 'file') attempt(draft, () => draft.repository?.consult(found, place));
  const forced = attempt(draft, () => applyEmbedded(draft, found));
  if (!forced) return;
  draft.addedModules.push({ value: forced.value, place: forced.place });
  if (kind === 'module') return;
  const index = draft.paths.class.findIndex((entry) => isAt(found, entry));
  const [entry] = draft.paths.class.splice(index, 1);
  if (!draft.paths.module.some((other) => isAt(found, other))) draft.paths.module.push(entry);
}

function checkedManifest(draft: Draft, container: Container): Manifest {
  const fault = manifestFaultOf(container);
  if (fault) reportRejected(draft, fault);
  return readManifest(container);
}

/** Build tools put POMs and native libraries on the class path, which Java ignores. A broken JAR stays an error. */
function isReadable(draft: Draft, found: Found, place: Place): boolean {
  if (found.kind === 'folder' || ARCHIVE_NAME.test(found.path)) return true;
  if (attempt({ faults: [] }, () => draft.archives.open(found.location))) return true;
  const message = `${found.path} is on the class path, but is not a JAR, so it is ignored.`;
  draft.warn({ id: 'not-a-jar', severity: 'note', message, place });
  return false;
}

/** The launcher looks for configuration in the folder itself, though the builder loads the modules in it. */
function warnOfUnreadConfiguration(draft: Draft, modules: readonly Found[], place: Place): void {
  const configured = modules.filter(
    ({ folder, location }) =>
      folder && attempt({ faults: [] }, () => embeddedFilesOf(draft.archives.open(location)).length),
  );
  if (configured.length === 0) return;
  const names = listed(configured.map(({ path }) => draft.platform.basename(path)));
  const message = `preimage applies META-INF/native-image of ${names}, but native-image ignores it in a folder of modules.`;
  draft.warn({
    id: 'launcher-differs',
    severity: 'warning',
    message,
    place,
    fix: 'Name each module on --module-path.',
  });
}

export function addPath(draft: Draft, kind: PathKind, argument: Argument): string[] {
  const { values, place } = argument;
  const opened = (found: Found): readonly Found[] => {
    if (kind === 'module') return [found];
    if (!isReadable(draft, found, place)) return [];
    const boot = readBootArchive(draft, found);
    return boot ? enterBootArchive(draft, boot, place) : [found];
  };
  const entries = splitPaths(draft, values[0], argument)
    // An empty entry of a class path is the working directory.
    .filter((written) => written !== '' || kind === 'class')
    .flatMap((written) => attempt(draft, () => expandPathEntry(draft, kind, written, argument)) ?? [])
    .flatMap((found) => attempt(draft, () => opened(found)) ?? []);
  warnOfUnreadConfiguration(draft, entries, place);
  return addEntries(draft, kind, entries, place);
}

function applyGrants(draft: Draft, manifest: Manifest, attribute: 'Add-Exports' | 'Add-Opens'): string[] {
  const packages = manifest.get(attribute);
  if (!packages) return [];
  return (packages.value.match(/\S+/g) ?? []).flatMap((item) =>
    applyHosted(draft, attribute.replace('-', ''), { value: `${item}=ALL-UNNAMED`, place: packages.place }),
  );
}

export function addJar(draft: Draft, argument: Argument): string[] {
  const { values, place } = argument;
  draft.hasEntryOption = true;
  const jar = withoutLinks(draft.archives, findRequired(draft, values[0], 'JAR', argument));
  const container = draft.archives.open(jar.location);
  const manifest = readManifest(container);
  noteFile(draft, { format: 'manifest', place: { file: container.path, entry: MANIFEST_NAME } });
  const boot = readBootArchive(draft, jar);
  const mainClass = boot?.startClass ?? manifest.get('Main-Class');
  if (!mainClass) {
    const message = `The manifest of ${jar.path} has no Main-Class.`;
    reportRejected(draft, {
      id: 'no-main-class',
      severity: 'error',
      message,
      place,
      fix: 'Use -cp, and name the class.',
    });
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
