/** The projects of a build: Maven's modules, or Gradle's subprojects. They are found by their folders. */
import type { Draft } from '../draft.ts';
import { withSlashes } from '../syntax/paths.ts';
import { BUILD_TOOLS, type BuildTool } from './build-tools.ts';

export interface Subproject {
  readonly folder: string;
  readonly tool: BuildTool;
  /** The text of its `pom.xml` or `build.gradle`. */
  readonly buildFile: string;
  pathOf(relative: string): string;
  has(relative: string): boolean;
  list(relative: string): string[];
}

const MAX_DEPTH = 4;
const NO_SUBPROJECT = /^(?:\..*|src|target|build|out|buildSrc|build-logic|node_modules)$/;

/** A folder of sources with no build file of its own counts when `inherited` names the tool of the build around it. */
export function projectAt(draft: Draft, folder: string, inherited?: BuildTool): Subproject | undefined {
  const pathOf = (relative: string): string => draft.platform.join(folder, relative);
  const has = (relative: string): boolean => draft.files.find(pathOf(relative)) !== undefined;
  const tool = BUILD_TOOLS.find(({ buildFiles }) => buildFiles.some(has)) ?? (has('src/main') ? inherited : undefined);
  if (!tool) return undefined;
  const name = tool.buildFiles.find(has);
  const buildFile = name ? draft.archives.readText(pathOf(name)) : '';
  return { folder, tool, buildFile, pathOf, has, list: (relative) => draft.files.list(pathOf(relative)) };
}

/** The folder and those below it that may hold a project, each before its children. */
export function projectFoldersUnder(draft: Draft, folder: string, depth = MAX_DEPTH): string[] {
  const children = depth === 0 ? [] : draft.files.list(folder).filter((name) => !NO_SUBPROJECT.test(name));
  const folders = children
    .map((name) => draft.platform.join(folder, name))
    .filter((path) => draft.files.find(path)?.kind === 'folder');
  return [folder, ...folders.flatMap((child) => projectFoldersUnder(draft, child, depth - 1))];
}

/** The project itself comes first. */
export function projectsUnder(draft: Draft, { folder, tool }: Subproject): Subproject[] {
  return projectFoldersUnder(draft, folder).flatMap((each) => projectAt(draft, each, tool) ?? []);
}

/** The projects whose build includes this one, the outermost last. */
export function enclosingProjects(draft: Draft, { folder, tool }: Subproject): Subproject[] {
  const { platform } = draft;
  for (let levels = 1; levels <= MAX_DEPTH; levels++) {
    const outer = projectAt(draft, platform.join(folder, '../'.repeat(levels), '.'));
    if (outer?.tool !== tool || outer.folder === folder) continue;
    const relative = withSlashes(platform.relative(outer.folder, folder));
    if (tool.includes(outer.buildFile, outer.has, relative)) return [outer, ...enclosingProjects(draft, outer)];
  }
  return [];
}

export interface RuntimeDependencies {
  /** The other subprojects that it needs, directly or not, nearest first. */
  readonly subprojects: readonly Subproject[];
  readonly hasLibraries: boolean;
}

export function dependenciesOf(draft: Draft, project: Subproject): RuntimeDependencies {
  const enclosing = enclosingProjects(draft, project);
  const nameOf = ({ tool, buildFile, folder }: Subproject): string =>
    tool.nameOf(buildFile, draft.platform.basename(folder));
  const all = projectsUnder(draft, enclosing.at(-1) ?? project).filter(({ folder }) => folder !== project.folder);
  const byName = new Map(all.map((each) => [nameOf(each), each]));
  const needed = new Set<Subproject>();
  let hasLibraries = false;
  // A parent's dependencies are inherited.
  const pending = [project, ...enclosing];
  for (const { tool, buildFile } of pending) {
    const declared = tool.dependenciesOf(buildFile);
    hasLibraries ||= declared.hasLibraries || declared.names.some((name) => !byName.has(name));
    for (const subproject of declared.names.flatMap((name) => byName.get(name) ?? [])) {
      if (!needed.has(subproject)) pending.push(subproject);
      needed.add(subproject);
    }
  }
  return { subprojects: [...needed], hasLibraries };
}
