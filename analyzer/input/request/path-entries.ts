/** From the value of `-cp` or `-p` to the JARs and folders that it stands for. */
import { InputError } from '../../../model/diagnostic.ts';
import type { Place } from '../../../model/place.ts';
import { type Draft, type PathKind, reportRejected } from './draft.ts';
import { type Found, withoutLinks } from './files.ts';
import type { Argument } from './options/arguments.ts';
import { modulesOfBuild } from './project/module-path.ts';
import { hasDriveLetter, resolvePath, splitPathList } from './syntax/paths.ts';

type Origin = Pick<Argument, 'place' | 'directory'>;

export function resolveWritten(draft: Draft, written: string, { directory }: Origin): string {
  return draft.files.resolve(directory ?? draft.cwd, written);
}

export function splitPaths(draft: Draft, list: string, origin: Origin): string[] {
  const exists = (written: string): boolean => draft.files.find(resolveWritten(draft, written, origin)) !== undefined;
  const paths = splitPathList(list, draft.platform, exists);
  if (!paths.some(exists)) refuseLostBackslashes(list, origin.place);
  return paths;
}

/** `"C:\work\target"` in an args file gives `C:work`, a tab and `arget`. */
const LOST_BACKSLASHES = /^[a-z]:(?![\\/])[^/:]{2,}$|^[^/]*[\t\n\r\f][^/]*$/i;

export function refuseLostBackslashes(list: string, place: Place): void {
  if (place.line === undefined || !list.split(';').some((path) => LOST_BACKSLASHES.test(path))) return;
  throw new InputError({
    id: 'windows-path',
    message: `The path ${JSON.stringify(list)} is not found, because its backslashes were read as escapes.`,
    place,
    fix: 'Double each backslash, or write / in its place.',
  });
}

function refuseOtherSystem({ platform }: Draft, path: string, place: Place): void {
  if (platform.sep === '\\' || !hasDriveLetter(path)) return;
  throw new InputError({
    id: 'windows-path',
    message: `${path} is a path of Windows, which cannot be found from this system.`,
    place,
    fix: 'Write the arguments again on this machine, use relative paths, or make a bundle on that one.',
  });
}

/** `what` completes "There is no …". */
export function findRequired(draft: Draft, written: string, what: string, origin: Origin): Found {
  const path = resolveWritten(draft, written, origin);
  const found = draft.files.find(path);
  if (found) return found;
  refuseLostBackslashes(written, origin.place);
  refuseOtherSystem(draft, path, origin.place);
  throw new InputError({ id: 'missing-file', message: `There is no ${what} ${path}.`, place: origin.place });
}

function childrenOf({ files, platform }: Draft, folder: string): Found[] {
  return files.list(folder).flatMap((name) => files.find(platform.join(folder, name)) ?? []);
}

const isJar = ({ kind, path }: Found): boolean => kind === 'file' && /\.jar$/i.test(path);

function isModule({ files, platform }: Draft, found: Found): boolean {
  if (found.kind === 'file') return /\.(?:jar|jmod)$/i.test(found.path);
  return ['module-info.class', 'module-info.java'].some((name) => files.find(platform.join(found.path, name)));
}

/** Each `*` that is a whole level of the path stands for every name there. */
function matchesOf(draft: Draft, path: string): Found[] {
  const { files, platform } = draft;
  const levels = path.split(platform.sep);
  const wild = levels.indexOf('*');
  if (wild < 0) return [files.find(path)].flatMap((found) => found ?? []);
  const names = files.list(platform.resolve(levels.slice(0, wild).join(platform.sep) + platform.sep));
  return names.flatMap((name) => (name === '*' ? [] : matchesOf(draft, levels.with(wild, name).join(platform.sep))));
}

/** The launcher knows neither the layouts of build tools nor wildcards on the module path, so the entries are named. */
function noteExpansion(draft: Draft, modules: Found[], place: Place): Found[] {
  const list = modules.map(({ path }) => draft.platform.relative(draft.cwd, path)).join(draft.platform.delimiter);
  const message = `preimage found these modules, which native-image needs spelt out: -p ${list}`;
  if (modules.length > 0) draft.warn({ id: 'launcher-differs', severity: 'note', message, place });
  return modules;
}

function modulesAt(draft: Draft, path: string, place: Place): Found[] | undefined {
  const found = draft.files.find(path);
  if (!found) {
    const matches = path.split(draft.platform.sep).includes('*') ? matchesOf(draft, path) : undefined;
    return (
      matches &&
      noteExpansion(
        draft,
        matches.filter((match) => isModule(draft, match)),
        place,
      )
    );
  }
  if (found.kind === 'file' || isModule(draft, found)) return [found];
  const children = childrenOf(draft, path).filter((child) => isModule(draft, child));
  if (children.length > 0) return children.map((child) => ({ ...child, folder: path }));
  const inBuild = found.location.inner === undefined ? modulesOfBuild(draft, path) : [];
  return noteExpansion(
    draft,
    inBuild.flatMap((each) => draft.files.find(each) ?? []),
    place,
  );
}

function classPathEntriesAt(draft: Draft, path: string): Found[] | undefined {
  if (draft.platform.basename(path) === '*') return childrenOf(draft, draft.platform.dirname(path)).filter(isJar);
  const found = draft.files.find(path);
  return found && [found];
}

/** A wildcard gives the JARs of its folder, and a folder of modules gives the modules. */
export function expandPathEntry(draft: Draft, kind: PathKind, written: string, origin: Origin): Found[] {
  const { place } = origin;
  const path = resolveWritten(draft, written, origin);
  const found = kind === 'module' ? modulesAt(draft, path, place) : classPathEntriesAt(draft, path);
  if (found && found.length > 0) return found.map((each) => withoutLinks(draft.archives, each));
  refuseOtherSystem(draft, path, place);
  if (!found) {
    const message = `${path} is on the ${kind} path, but does not exist.`;
    const fix = path.includes('*') ? 'A wildcard is a whole name: lib/* stands for every JAR in lib.' : undefined;
    draft.warn({ id: 'missing-path', severity: 'warning', message, place, fix });
  } else if (path.endsWith('*')) {
    const diagnostic = { id: 'missing-path', severity: 'warning', message: `${path} matches no JAR.`, place } as const;
    // The launcher accepts an empty folder, and fails on one that it cannot list.
    if (kind === 'module' || draft.files.find(draft.platform.dirname(path))) draft.warn(diagnostic);
    else reportRejected(draft, { ...diagnostic, severity: 'error', fix: 'Create the folder, or remove the entry.' });
  } else {
    draft.foldersWithoutModule.push(path);
    const message = `${path} is on the module path, but holds no module.`;
    const fix = 'A folder of classes without a module-info.class belongs on the class path.';
    draft.warn({ id: 'missing-path', severity: 'warning', message, place, fix });
  }
  return [];
}

/** The `Class-Path` of a manifest: URLs, relative to the JAR. Those that lead nowhere are allowed. */
export function manifestClassPath({ archives, files, platform }: Draft, jar: string, value: string): Found[] {
  return value
    .split(' ')
    .filter((url) => url !== '')
    .map((url) => resolvePath(platform.dirname(jar), pathOfUrl(url), platform, () => true))
    .flatMap((path) => files.find(path) ?? [])
    .map((found) => withoutLinks(archives, found));
}

function pathOfUrl(url: string): string {
  const path = url.replace(/^file:(?:\/\/(?=\/))?(?:\/(?=[a-z]:\/))?/i, '');
  return path.replace(/(?:%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());
}

/** `-cp` or `-p` with these entries. Nothing if there are none. */
export function pathOption({ platform }: Draft, option: string, entries: readonly string[]): string[] {
  return entries.length > 0 ? [option, entries.join(platform.delimiter)] : [];
}
