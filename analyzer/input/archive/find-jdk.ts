import { realpathSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { InputError } from '../../../model/diagnostic.ts';
import { compareText } from '../../../model/names.ts';
import type { Place } from '../../../model/place.ts';
import type { Environment } from '../../../model/request.ts';
import type { Archives } from './archives.ts';

export interface Jdk {
  readonly home: string;
  /** Such as `25.0.2`. */
  readonly version: string;
  /** The first number of the version. */
  readonly feature: number;
}

export interface JdkSearch {
  /** The value of `--jdk`. */
  readonly jdk?: string;
  readonly cwd: string;
  readonly env: Environment;
  /** The feature version to prefer among installed JDKs: that of the builder profile. */
  readonly preferredFeature: number;
  /** Folders that hold JDKs. By default, those of the usual installers. */
  readonly installFolders?: readonly string[];
}

const FIX = 'Name a JDK 9 or newer with --jdk DIR, or set GRAALVM_HOME or JAVA_HOME to one.';

/** `--jdk`, else `GRAALVM_HOME`, else `JAVA_HOME`, else the installed JDK that fits best. */
export function findJdk(archives: Archives, search: JdkSearch): Jdk {
  const { jdk, cwd, env } = search;
  if (jdk !== undefined) return namedJdk(archives, resolve(cwd, jdk), { argument: `--jdk ${jdk}` });
  for (const variable of ['GRAALVM_HOME', 'JAVA_HOME']) {
    const value = env[variable]?.replace(/^"(.*)"$/, '$1');
    if (value) return namedJdk(archives, resolve(cwd, value), { file: `$${variable}` });
  }
  const [best] = installedJdks(archives, search).sort(byFitTo(search.preferredFeature));
  if (!best) throw new InputError({ id: 'no-jdk', message: 'No JDK was found.', fix: FIX });
  return best;
}

export function jimagePathOf(home: string): string {
  return join(home, 'lib', 'modules');
}

function namedJdk(archives: Archives, folder: string, place: Place): Jdk {
  const jdk = jdkIn(archives, folder);
  if (jdk) return jdk;
  throw new InputError({ id: 'no-jdk', message: `${folder} ${whyNoJdk(archives, folder)}`, place, fix: FIX });
}

function whyNoJdk(archives: Archives, folder: string): string {
  const has = (...parts: string[]): boolean => archives.kindOf(join(folder, ...parts)) !== undefined;
  if (!has()) return 'does not exist';
  if (has('jre', 'lib', 'rt.jar') || has('lib', 'rt.jar')) return 'is Java 8 or older, which has no modules';
  return `is not a JDK: it has no ${has('lib', 'modules') ? '`release` file with a JAVA_VERSION' : 'lib/modules'}`;
}

function jdkIn(archives: Archives, folder: string): Jdk | undefined {
  for (const home of [folder, join(folder, 'Contents', 'Home')]) {
    const release = join(home, 'release');
    if (archives.kindOf(jimagePathOf(home)) !== 'file' || archives.kindOf(release) !== 'file') continue;
    const version = /^JAVA_VERSION="?(\d[^"\s]*)/m.exec(archives.readText(release))?.[1];
    if (version) return { home, version, feature: Number.parseInt(version, 10) };
  }
  return undefined;
}

function installedJdks(archives: Archives, { env, installFolders = usualInstallFolders(env) }: JdkSearch): Jdk[] {
  const onPath = (env.PATH ?? env.Path ?? '')
    .split(delimiter)
    .flatMap((folder) => (folder ? [resolve(folder, 'java'), resolve(folder, 'java.exe')] : []))
    .filter((launcher) => archives.kindOf(launcher) === 'file')
    .map((launcher) => dirname(dirname(realpathSync(launcher))));
  const installed = installFolders
    .filter((folder) => archives.kindOf(folder) === 'folder')
    .flatMap((folder) => archives.list(folder).map((name) => join(folder, name)));
  return [...onPath, ...installed].flatMap((folder) => jdkIn(archives, folder) ?? []);
}

function usualInstallFolders({ HOME, USERPROFILE, ProgramFiles }: Environment): string[] {
  const under = (parent: string | undefined, folders: string[]): string[] =>
    parent ? folders.map((folder) => join(parent, folder)) : [];
  return [
    ...['/usr/lib/jvm', '/usr/lib64/jvm', '/usr/java', '/opt/java', '/Library/Java/JavaVirtualMachines'],
    ...under(HOME ?? USERPROFILE, [
      '.sdkman/candidates/java',
      '.jdks',
      '.gradle/jdks',
      '.asdf/installs/java',
      '.local/share/mise/installs/java',
      'Library/Java/JavaVirtualMachines',
    ]),
    ...under(ProgramFiles, ['Java', 'Eclipse Adoptium', 'Microsoft', 'Amazon Corretto', 'Zulu', 'BellSoft']),
  ];
}

/** The nearest feature version comes first, and of two that are equally near, the newer release. */
function byFitTo(feature: number): (a: Jdk, b: Jdk) => number {
  return (a, b) =>
    Math.abs(a.feature - feature) - Math.abs(b.feature - feature) || compareVersions(b.version, a.version);
}

function compareVersions(a: string, b: string): number {
  const [first, second] = [a, b].map((version) => version.replace(/\d+/g, (number) => number.padStart(6, '0')));
  return compareText(first, second);
}
