/** Where a module, or a package of one, is likely to be when it is not found. */
import { join } from 'node:path';
import type { BuildRequest } from '../../../model/request.ts';
import { didYouMean } from '../../../model/suggest.ts';
import { listed } from '../../../model/wording.ts';
import type { Archives } from '../archive/archives.ts';
import { type Container, innerFolder } from '../archive/container.ts';
import { readManifest } from '../archive/manifest.ts';
import { automaticNameOf, nameFromFile } from './automatic-module.ts';
import { ignoredModuleOf, MODULE_INFO } from './descriptor.ts';
import type { Source } from './source.ts';

type Entry = Pick<Source, 'name' | 'container' | 'module'>;

export interface Paths {
  readonly classPath: readonly Entry[];
  readonly modulePath: readonly Entry[];
}

/** The fix for a module that is not found. `known` has the names of all modules, those of the JDK too. */
export function howToSupply(wanted: string, { classPath, modulePath }: Paths, known: readonly string[]): string {
  const onClassPath = classPath.find((entry) => nameOnModulePath(entry) === wanted);
  if (onClassPath) return `Move ${onClassPath.name} from the class path to the module path.`;
  const nearMiss = [ignoredDescriptor, otherName]
    .flatMap((explain) => [...modulePath, ...classPath].map((entry) => explain(wanted, entry)))
    .find(Boolean);
  const names = modulePath.flatMap(({ module }) => module ?? []).sort();
  const add = `Add its JAR to --module-path, which has ${names.length > 0 ? listed(names) : 'no module'}.`;
  const isMaven = modulePath.some(({ container }) => /target[\\/]classes$/.test(container.path));
  const copy = isMaven && 'After `mvn package dependency:copy-dependencies`, `-p .` finds the libraries too.';
  return nearMiss ?? [didYouMean(wanted, known), add, copy].filter(Boolean).join(' ');
}

function nameOnModulePath({ container, name }: Entry): string | undefined {
  return ignoredModuleOf(container)?.name ?? (name.endsWith('.jar') ? automaticNameOf(container, name) : undefined);
}

function ignoredDescriptor(wanted: string, { name, container }: Entry): string | undefined {
  const stored = container.unversioned ?? container;
  const declaresIt = (folder: string): boolean =>
    ignoredModuleOf(innerFolder(stored, folder, stored.path))?.name === wanted;
  const entry = stored
    .names()
    .find((each) => each.endsWith(`/${MODULE_INFO}`) && declaresIt(each.slice(0, -MODULE_INFO.length)));
  if (entry === undefined) return undefined;
  const ignored = `${name} declares it in ${entry}, which is ignored`;
  const version = /^META-INF\/versions\/(\d+)\/[^/]+$/.exec(entry)?.[1];
  if (version === undefined) return `${ignored} because it is not at the root. Package the folder that holds it.`;
  if (container.unversioned) return `${ignored} by a JDK older than ${version}. Use a newer one.`;
  return `${ignored} because the manifest lacks Multi-Release: true. Add that line, and put the JAR on the module path.`;
}

/** A JAR is taken for the wanted module when its file is named after it, or when it has the package of that name. */
function otherName(wanted: string, entry: Entry): string | undefined {
  const { name, container } = entry;
  const actual = entry.module ?? nameOnModulePath(entry);
  if (actual === undefined || actual === wanted || !name.endsWith('.jar')) return undefined;
  const isDeclared = container.has(MODULE_INFO) || readManifest(container).get('Automatic-Module-Name') !== undefined;
  const folder = `${wanted.replaceAll('.', '/')}/`;
  // A module that declares its name often has subpackages of another's.
  const isInPackage = (file: string): boolean =>
    file.startsWith(folder) && file.endsWith('.class') && !(isDeclared && file.includes('/', folder.length));
  if (nameFromFile(name) !== wanted && !container.names().some(isInPackage)) return undefined;
  const move = entry.module === undefined ? ' It must be on the module path too.' : '';
  return isDeclared
    ? `${name} calls itself ${actual}. Use that name, or a version of the JAR that is called ${wanted}.${move}`
    : `${name} has no module name, so its file name makes it ${actual}. Use that name, or rename it to ${wanted}.jar.${move}`;
}

/** Gradle and IntelliJ IDEA keep a module's resources in a folder of their own. */
const CLASSES_FOLDER = /classes(?:[\\/](?:java|kotlin|groovy|scala))?((?:[\\/]\w+)?)$/;

/** The folder, beside a module's classes or on a path, that has the files of a package which the module lacks. */
export function folderWithPackage(
  name: string,
  module: Container,
  request: BuildRequest,
  archives: Archives,
): string | undefined {
  const beside = module.path.replace(CLASSES_FOLDER, 'resources$1');
  return [beside, ...request.foldersWithoutModule, ...request.classPath.map(({ path }) => path)].find(
    (folder) => folder !== module.path && archives.kindOf(join(folder, ...name.split('.'))) === 'folder',
  );
}
