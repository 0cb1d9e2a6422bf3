/** What the build of one project has left behind: args files, a JAR or classes, libraries, and a start script. */
import type { Placed } from '../../../../model/place.ts';
import { statOf } from '../../archive/folder.ts';
import { readManifest } from '../../archive/manifest.ts';
import type { Draft } from '../draft.ts';
import { placesIn } from '../syntax/positions.ts';
import type { Subproject } from './subprojects.ts';

const PLUGIN_ARGS_FILE = /^native-image.*\.args$/;
const SIDE_ARTIFACT = /^original-|-(?:sources|javadoc|tests|plain)\.[jw]ar$/;
const MERGED_JAR = /-(?:all|shaded|uber|runner|jar-with-dependencies)\.jar$/;

export const modifiedAt = (path: string): number => statOf(path)?.mtimeMs ?? 0;

/** The plugins pass the same kind of arguments for the image that runs the tests. */
export function isForTests(draft: Draft, argsFile: string): boolean {
  return draft.archives.readText(argsFile).includes('org.graalvm.junit.');
}

export interface ArgsFile {
  readonly path: string;
  /** What its relative paths start from. */
  readonly directory: string;
}

/** The newest that a build plugin wrote. Quarkus puts its own beside the files that it names. */
export function pluginArgsFile(draft: Draft, project: Subproject): ArgsFile | undefined {
  const { tool, pathOf, list } = project;
  const quarkus = `${tool.outputFolder}/native-sources`;
  return [quarkus, ...tool.argsFolders]
    .flatMap((folder) =>
      list(folder)
        .filter((name) => PLUGIN_ARGS_FILE.test(name))
        .map((name) => ({ path: pathOf(`${folder}/${name}`), directory: pathOf(folder === quarkus ? folder : '.') }))
        .sort((a, b) => modifiedAt(b.path) - modifiedAt(a.path)),
    )
    .find(({ path }) => !isForTests(draft, path));
}

export interface PackagedJar {
  readonly path: string;
  readonly mainClass?: Placed<string>;
  /** Whether it holds its dependencies, or its manifest leads to them. */
  readonly isComplete: boolean;
}

/** Of several, one that is complete, then one that can be run, then the newest. */
export function packagedJar(draft: Draft, { tool, pathOf, has, list }: Subproject): PackagedJar | undefined {
  const names = list(tool.jarFolder);
  const describe = (name: string): PackagedJar => {
    const path = pathOf(`${tool.jarFolder}/${name}`);
    const manifest = readManifest(draft.archives.open({ path }));
    const startClass = manifest.get('Start-Class');
    const listed = manifest.get('Class-Path')?.value.match(/\S+/g) ?? [];
    const leadsOn = listed.some((url) => /^(?:file:|\/)/.test(url) || has(`${tool.jarFolder}/${url}`));
    const isMerged = MERGED_JAR.test(name) || names.includes(`original-${name}`);
    return {
      path,
      mainClass: startClass ?? manifest.get('Main-Class'),
      isComplete: !!startClass || leadsOn || isMerged,
    };
  };
  const rank = ({ isComplete, mainClass }: PackagedJar): number => (isComplete ? 2 : 0) + (mainClass ? 1 : 0);
  return names
    .filter((name) => /\.[jw]ar$/.test(name) && !SIDE_ARTIFACT.test(name))
    .map(describe)
    .sort((a, b) => rank(b) - rank(a) || modifiedAt(b.path) - modifiedAt(a.path))[0];
}

/** Its JAR, or else its folders of classes and resources. Empty when it is not built. */
export function ownEntries(draft: Draft, project: Subproject): string[] {
  const jar = packagedJar(draft, project);
  return jar ? [jar.path] : project.tool.classFolders.filter(project.has).map(project.pathOf);
}

/** Undefined when the dependencies were not copied. */
export function copiedLibraries({ tool, pathOf, list }: Subproject): string[] | undefined {
  const folder = tool.libraryFolders(list).find((each) => list(each).length > 0);
  if (folder === undefined) return undefined;
  return list(folder).flatMap((name) => (name.endsWith('.jar') ? pathOf(`${folder}/${name}`) : []));
}

export interface StartScript {
  readonly classPath: readonly string[];
  readonly modulePath: readonly string[];
  /** `CLASS`, or with a module path `MODULE/CLASS`. */
  readonly entryPoint?: Placed<string>;
}

/** Matches the word after the class path or `--module`, in the scripts of every version of Gradle. */
const ENTRY_POINT = /(?:-classpath\s+"\S*\$CLASSPATH\S*"|--module)[\s\\]+(?!-)([\p{L}\p{N}_.$/]+)/du;

/** The shell script that `gradle installDist` writes, on Windows too. */
export function startScript(draft: Draft, { pathOf, list }: Subproject): StartScript | undefined {
  for (const name of list('build/install')) {
    const home = `build/install/${name}`;
    const scripts = list(`${home}/bin`).filter((file) => !file.endsWith('.bat'));
    const script = scripts.includes(name) ? name : scripts.at(0);
    if (script === undefined) continue;
    const file = pathOf(`${home}/bin/${script}`);
    const text = draft.archives.readText(file);
    const pathIn = (variable: string): string[] =>
      [...(new RegExp(`^${variable}=.*`, 'm').exec(text)?.[0] ?? '').matchAll(/\$APP_HOME\/([^:"]+)/g)].map(
        ([, entry]) => pathOf(`${home}/${entry}`),
      );
    const [classPath, modulePath] = [pathIn('CLASSPATH'), pathIn('MODULE_PATH')];
    if (classPath.length + modulePath.length === 0) continue;
    const match = ENTRY_POINT.exec(text);
    const place = placesIn(text, { file })(match?.indices?.[1]?.[0] ?? 0);
    return { classPath, modulePath, entryPoint: match ? { value: match[1], place } : undefined };
  }
  return undefined;
}
