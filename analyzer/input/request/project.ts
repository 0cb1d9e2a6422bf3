/** `--project`: the arguments of a Maven or Gradle project, from what its build left behind. No build is run. */
import { InputError } from '../../../model/diagnostic.ts';
import type { Placed } from '../../../model/place.ts';
import { statOf } from '../archive/folder.ts';
import { readManifest } from '../archive/manifest.ts';
import type { Draft, Word } from './draft.ts';
import { findRequired, manifestClassPath } from './path-entries.ts';

export interface Project {
  readonly words: readonly Word[];
  /** From the packaged JAR: an args file names the main class only where the plugin was configured with it. */
  readonly mainClass?: Placed<string>;
}

interface BuildTool {
  readonly buildFiles: readonly string[];
  /** Where args files are left, the best first. */
  readonly argsFolders: readonly string[];
  readonly jarFolder: string;
  /** Where the dependencies may have been copied to. */
  libraryFolders(list: (folder: string) => string[]): string[];
  hasDependencies(buildFile: string): boolean;
  /** One that needs no GraalVM, unlike those that write an args file. */
  commandFor(buildFile: string): string;
}

const MAVEN: BuildTool = {
  buildFiles: ['pom.xml'],
  argsFolders: ['target', 'target/tmp'],
  jarFolder: 'target',
  libraryFolders: () => ['target/lib', 'target/libs', 'target/dependency'],
  hasDependencies: (pom) =>
    pom
      .replace(/<!--.*?-->|<(dependencyManagement|plugins)>.*?<\/\1>/gs, '')
      .match(/<dependency>.*?<\/dependency>/gs)
      ?.some((dependency) => !/<scope>\s*(?:test|provided)\s*</.test(dependency)) ?? false,
  commandFor: (pom) =>
    pom.includes('spring-boot')
      ? 'mvn -Pnative -DskipTests package'
      : 'mvn -DskipTests package dependency:copy-dependencies -DincludeScope=runtime',
};

const GRADLE: BuildTool = {
  buildFiles: ['build.gradle.kts', 'build.gradle', 'settings.gradle.kts', 'settings.gradle'],
  argsFolders: ['build', 'build/native/nativeCompile', 'build/tmp/nativeCompile', 'build/tmp'],
  jarFolder: 'build/libs',
  libraryFolders: (list) => list('build/install').map((name) => `build/install/${name}/lib`),
  hasDependencies: (script) => /^\s*(?:implementation|api|runtimeOnly)\b|\bkotlin\b/m.test(script),
  commandFor: (script) => (script.includes('springframework.boot') ? 'gradle bootJar' : 'gradle installDist'),
};

const ARGS_FILE = /^native-image.*\.args$/;
const SIDE_ARTIFACT = /^original-|-(?:sources|javadoc|tests|plain)\.[jw]ar$/;
const MERGED_JAR = /-(?:all|shaded|uber|runner|jar-with-dependencies)\.jar$/;

/** A view of the project's folder, by paths relative to it. */
interface Folder {
  readonly draft: Draft;
  readonly root: string;
  pathOf(relative: string): string;
  list(folder: string): string[];
}

const modifiedAt = (path: string): number => statOf(path)?.mtimeMs ?? 0;

function newestArgsFile({ draft, pathOf, list }: Folder, tool: BuildTool): string | undefined {
  // The plugins write the same kind of file for the image that runs the tests.
  const isForTests = (path: string): boolean => draft.archives.readText(path).includes('org.graalvm.junit.');
  return tool.argsFolders
    .flatMap((folder) =>
      list(folder)
        .filter((name) => ARGS_FILE.test(name))
        .map((name) => pathOf(`${folder}/${name}`))
        .sort((a, b) => modifiedAt(b) - modifiedAt(a)),
    )
    .find((path) => !isForTests(path));
}

interface Packaged {
  readonly path: string;
  readonly mainClass?: Placed<string>;
  /** Whether it holds its dependencies, or its manifest leads to them. */
  readonly complete: boolean;
}

/** Of several, one that is complete, then one that can be run, then the newest. */
function packagedJar({ draft, pathOf, list }: Folder, tool: BuildTool): Packaged | undefined {
  const names = list(tool.jarFolder);
  const describe = (name: string): Packaged => {
    const path = pathOf(`${tool.jarFolder}/${name}`);
    const manifest = readManifest(draft.archives.open({ path }));
    const startClass = manifest.get('Start-Class');
    const listed = manifestClassPath(draft, path, manifest.get('Class-Path')?.value ?? '');
    const merged = MERGED_JAR.test(name) || names.includes(`original-${name}`);
    const complete = startClass !== undefined || listed.length > 0 || merged;
    return { path, mainClass: startClass ?? manifest.get('Main-Class'), complete };
  };
  const rank = ({ complete, mainClass }: Packaged): number => (complete ? 2 : 0) + (mainClass ? 1 : 0);
  return names
    .filter((name) => /\.[jw]ar$/.test(name) && !SIDE_ARTIFACT.test(name))
    .map(describe)
    .sort((a, b) => rank(b) - rank(a) || modifiedAt(b.path) - modifiedAt(a.path))[0];
}

function notBuilt({ root }: Folder, tool: BuildTool, what: string, buildFile: string): InputError {
  const modules = [...buildFile.matchAll(/<module>\s*(.*?)\s*<\/module>/g)].map(([, name]) => name);
  const fix =
    modules.length > 0
      ? `Give --project the folder of the module that has the main class: ${modules.join(', ')}.`
      : `Run this in its folder: ${tool.commandFor(buildFile)}`;
  return new InputError({ id: 'project-not-built', message: `The project ${root} has ${what}.`, fix });
}

function packagedClassPath(folder: Folder, tool: BuildTool, jar: Packaged, buildFile: string): string[] {
  if (jar.complete) return [jar.path];
  const libraries = tool.libraryFolders(folder.list).find((name) => folder.list(name).length > 0);
  if (libraries) {
    // Gradle's distribution has a copy of the project's own JAR.
    const names = folder.list(libraries).filter((name) => name !== folder.draft.platform.basename(jar.path));
    return [
      jar.path,
      ...names.filter((name) => name.endsWith('.jar')).map((name) => folder.pathOf(`${libraries}/${name}`)),
    ];
  }
  if (!tool.hasDependencies(buildFile)) return [jar.path];
  throw notBuilt(folder, tool, 'a JAR, but neither its dependencies nor an args file', buildFile);
}

export function readProject(draft: Draft, written: string): Project {
  const place = { argument: `--project ${written}` };
  const { path: root } = findRequired(draft, written, 'project folder', { place });
  const pathOf = (relative: string): string => draft.platform.join(root, relative);
  const folder: Folder = { draft, root, pathOf, list: (relative) => draft.files.list(pathOf(relative)) };
  const buildFileOf = (tool: BuildTool): string | undefined => tool.buildFiles.map(pathOf).find(draft.files.find);
  const tool = [MAVEN, GRADLE].find(buildFileOf);
  const buildFile = tool && buildFileOf(tool);
  if (!tool || !buildFile) {
    const message = `${root} is not the folder of a Maven or Gradle project: it has no pom.xml and no build.gradle.`;
    throw new InputError({ id: 'not-a-project', message, place });
  }

  const jar = packagedJar(folder, tool);
  const argsFile = newestArgsFile(folder, tool);
  if (argsFile) return { words: [{ value: `@${argsFile}`, place, directory: root }], mainClass: jar?.mainClass };

  const script = draft.archives.readText(buildFile);
  if (!jar) throw notBuilt(folder, tool, 'neither an args file nor a packaged JAR', script);
  const classPath = packagedClassPath(folder, tool, jar, script).join(draft.platform.delimiter);
  const message = `The project has no args file, so its packaged ${draft.platform.basename(jar.path)} is analysed.`;
  const fix = 'Add what its build plugin would: its buildArgs, and --metadata-repository.';
  draft.warn({ id: 'project-without-args', severity: 'note', message, place, fix });
  return { words: [{ value: `--class-path=${classPath}`, place }], mainClass: jar.mainClass };
}
