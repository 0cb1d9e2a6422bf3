/** Makes a module path of a project's outputs, which the build plugins put on the class path. */

import { multiReleaseView } from '../../archive/multi-release.ts';
import { automaticNameOf } from '../../modules/automatic-module.ts';
import { ignoredModuleOf } from '../../modules/descriptor.ts';
import type { Draft } from '../draft.ts';
import { BUILD_TOOLS } from './build-tools.ts';
import { copiedLibraries, packagedJar } from './outputs.ts';
import { projectAt, projectFoldersUnder } from './subprojects.ts';

export interface Candidate {
  readonly path: string;
  /** Undefined for what cannot be a module: a folder with no descriptor, or another kind of file. */
  readonly name?: string;
  /** Undefined without a descriptor. */
  readonly requires?: readonly string[];
}

export function candidateAt({ archives, files, platform }: Draft, path: string): Candidate {
  const kind = files.find(path)?.kind;
  const isJar = kind === 'file' && path.endsWith('.jar');
  if (kind !== 'folder' && !isJar) return { path };
  const container = archives.open({ path });
  const declared = ignoredModuleOf(isJar ? multiReleaseView(container, Infinity) : container);
  if (declared) return { path, name: declared.name, requires: declared.requires.map(({ name }) => name) };
  return { path, name: isJar ? automaticNameOf(container, platform.basename(path)) : undefined };
}

/** The roots, and each candidate that they require, directly or not. Of two with one name, the first counts. */
export function withRequired(roots: readonly Candidate[], candidates: readonly Candidate[]): Candidate[] {
  const chosen = new Set(roots);
  for (const { requires = [] } of chosen) {
    for (const name of requires) {
      const required = [...roots, ...candidates].find((candidate) => candidate.name === name);
      if (required) chosen.add(required);
    }
  }
  return [...chosen];
}

const SOURCE_FOLDER = 'src/main/java';

/**
 * The modules of the Maven or Gradle projects in and under a folder, each as its classes or else its sources, and the
 * JARs of the build that they require.
 */
export function modulesOfBuild(draft: Draft, root: string): string[] {
  const { files, platform } = draft;
  const modules: Candidate[] = [];
  const jars: string[] = [];
  for (const folder of projectFoldersUnder(draft, root)) {
    const has = (relative: string): boolean => files.find(platform.join(folder, relative)) !== undefined;
    const tool = BUILD_TOOLS.find(({ classFolders }) => has(classFolders[0]));
    const project = projectAt(draft, folder, tool);
    const jar = project && packagedJar(draft, project)?.path;
    if (tool && has(`${tool.classFolders[0]}/module-info.class`)) {
      // A module that Gradle spreads over several folders is whole only in its JAR.
      const isSpread = tool.classFolders.slice(1).some(has);
      modules.push(candidateAt(draft, isSpread && jar ? jar : platform.join(folder, tool.classFolders[0])));
    } else if (has(`${SOURCE_FOLDER}/module-info.java`)) modules.push({ path: platform.join(folder, SOURCE_FOLDER) });
    else if (jar) jars.unshift(jar);
    jars.push(...((project && copiedLibraries(project)) ?? []));
  }
  if (modules.length === 0) return [];
  return withRequired(
    modules,
    jars.map((jar) => candidateAt(draft, jar)),
  ).map(({ path }) => path);
}
