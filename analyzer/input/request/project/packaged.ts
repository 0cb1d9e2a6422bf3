/** The arguments of a project that has no args file, from its JAR or classes and those of its dependencies. */
import { InputError } from '../../../../model/diagnostic.ts';
import type { Place } from '../../../../model/place.ts';
import type { Draft, Word } from '../draft.ts';
import { embeddedFilesOf } from '../embedded.ts';
import { pathOption } from '../path-entries.ts';
import { copiedLibraries, ownEntries, packagedJar, startScript } from './outputs.ts';
import { dependenciesOf, type Subproject } from './subprojects.ts';

function notBuilt({ folder, tool, buildFile }: Subproject, what: string): InputError {
  const fix = `Run this in the folder of the whole build: ${tool.packageCommand(buildFile)}\nOr, if it has a native build: preimage capture -- ${tool.nativeCommand(buildFile)}`;
  return new InputError({ id: 'project-not-built', message: `The project ${folder} has ${what}.`, fix });
}

/** `hasEntry` says that the user names the entry point. */
export function packagedArguments(draft: Draft, project: Subproject, hasEntry: boolean, place: Place): Word[] {
  const own = ownEntries(draft, project);
  if (own.length === 0) throw notBuilt(project, 'neither an args file nor a packaged JAR');
  const { classPath, modulePath, mainModule } = searchPathsOf(draft, project, own);
  const name = draft.platform.relative(draft.cwd, own[0]);
  const hasRepositoryEntries = embeddedFilesOf(draft.archives.open({ path: own[0] })).some((entry) =>
    REPOSITORY_ENTRY.test(entry),
  );
  const missing = draft.repository || hasRepositoryEntries ? '' : ' and --metadata-repository';
  const fix = `Add the buildArgs of its native plugin${missing}, or run: preimage capture -- ${project.tool.nativeCommand(project.buildFile)}`;
  const message = `The project has no args file, so ${name} is analysed with its dependencies.`;
  draft.warn({ id: 'project-without-args', severity: 'note', message, place, fix });
  return [
    ...pathOption(draft, '-cp', classPath),
    ...pathOption(draft, '-p', modulePath),
    ...(mainModule && !hasEntry ? ['-m', mainModule] : []),
  ].map((value) => ({ value, place }));
}

/** The plugins copy entries of the metadata repository to `GROUP/ARTIFACT/VERSION`. */
const REPOSITORY_ENTRY = /^META-INF\/native-image\/[^/]+\/[^/]+\/\d[^/]*\//;

interface SearchPaths {
  readonly classPath: readonly string[];
  readonly modulePath: readonly string[];
  /** `MODULE/CLASS` */
  readonly mainModule?: string;
}

function searchPathsOf(draft: Draft, project: Subproject, own: readonly string[]): SearchPaths {
  if (packagedJar(draft, project)?.isComplete) return { classPath: own, modulePath: [] };
  const { subprojects, hasLibraries } = dependenciesOf(draft, project);
  const originals = [...own, ...subprojects.flatMap((each) => ownEntries(draft, each))];
  // A copy of one of the build's own JARs may be stale, and would count as a library.
  const original = (copy: string): string =>
    originals.find((path) => draft.platform.basename(path) === draft.platform.basename(copy)) ?? copy;

  const script = startScript(draft, project);
  if (script) {
    const mainModule = script.modulePath.length > 0 ? script.entryPoint?.value : undefined;
    return { classPath: script.classPath.map(original), modulePath: script.modulePath.map(original), mainModule };
  }
  const libraries = copiedLibraries(project);
  if (libraries) return { classPath: [...new Set([...own, ...libraries.map(original)])], modulePath: [] };
  if (hasLibraries || subprojects.some((each) => ownEntries(draft, each).length === 0)) {
    throw notBuilt(project, 'been built, but has neither its dependencies nor an args file');
  }
  return { classPath: originals, modulePath: [] };
}
