/** `--project`: the arguments of a Maven or Gradle project, from what its build left behind. No build is run. */
import { InputError } from '../../../../model/diagnostic.ts';
import { classFileOf } from '../../../../model/names.ts';
import type { Place, Placed } from '../../../../model/place.ts';
import { expandArgsFiles } from '../command-line.ts';
import type { Draft, Word } from '../draft.ts';
import { type Argument, parseArguments } from '../options/arguments.ts';
import { findRequired, pathOption, splitPaths } from '../path-entries.ts';
import { parseArgsFile } from '../syntax/args-file.ts';
import { CAPTURED_NAMES, SEARCH_PATH } from './captured.ts';
import { candidateAt, withRequired } from './module-path.ts';
import {
  type ArgsFile,
  isForTests,
  modifiedAt,
  ownEntries,
  packagedJar,
  pluginArgsFile,
  startScript,
} from './outputs.ts';
import { packagedArguments } from './packaged.ts';
import { enclosingProjects, projectAt, projectsUnder, type Subproject } from './subprojects.ts';

export interface Project {
  readonly words: readonly Word[];
  /** For when no argument names one: an args file has the main class only where the plugin was configured with it. */
  readonly mainClass?: Placed<string>;
}

/** The entry point that the user's own arguments name. */
interface Wanted {
  readonly module?: string;
  readonly className?: string;
}

const CLASS_PATH = /^(?:-cp|-classpath|--class-path)$/;
const MODULE_PATH = /^(?:-p|--module-path)$/;
const MAIN_MODULE = /^(?:-m|--module)$/;

/** `given` are the user's further arguments. With a main module among them, the project is analysed as modules. */
export function readProject(draft: Draft, written: string, given: readonly Word[]): Project {
  const place = { argument: `--project ${written}` };
  const { path: root } = findRequired(draft, written, 'project folder', { place });
  const wanted = wantedBy(parseArguments(given));
  const { words, mainClass } = projectArguments(draft, root, wanted, place);
  const expanded = expandArgsFiles(draft, words);
  return { words: wanted.module ? asModules(draft, expanded, wanted.module) : expanded, mainClass };
}

function wantedBy(given: readonly Argument[]): Wanted {
  const [module, className] = given.findLast(({ name }) => MAIN_MODULE.test(name))?.values[0]?.split('/') ?? [];
  if (module) return { module, className };
  return { className: given.find(({ kind, name }) => kind === 'operand' || name === 'Class')?.values[0] };
}

function projectArguments(draft: Draft, root: string, wanted: Wanted, place: Place): Project {
  const fromFile = ({ path, directory }: ArgsFile): Word[] => [{ value: `@${path}`, place, directory }];
  const outermost = projectAt(draft, root);
  if (!outermost) {
    const captured = onlyOne(draft, capturedIn(draft, root), place);
    if (captured) return { words: fromFile(captured) };
    const message = `${root} is not the folder of a Maven or Gradle project: it has no pom.xml and no build.gradle.`;
    const fix = 'For another build tool, run `preimage capture -- COMMAND` there.';
    throw new InputError({ id: 'not-a-project', message, place, fix });
  }
  const outermostFile = argsFileOf(draft, outermost, place);
  const project = outermostFile ? outermost : applicationIn(draft, outermost, wanted);
  const argsFile = outermostFile ?? argsFileOf(draft, project, place);
  const words = argsFile
    ? fromFile(argsFile)
    : packagedArguments(draft, project, !!(wanted.module ?? wanted.className), place);
  return { words, mainClass: mainClassOf(draft, project) };
}

/** The newer of a captured file and one that a plugin wrote. `capture` may have been run for the whole build. */
function argsFileOf(draft: Draft, project: Subproject, place: Place): ArgsFile | undefined {
  const own = capturedIn(draft, project.pathOf(project.tool.outputFolder));
  const output = project.pathOf(project.tool.outputFolder) + draft.platform.sep;
  const isOfProject = ({ path }: ArgsFile): boolean => {
    const written = parseArguments(parseArgsFile(draft.archives.readText(path), {}));
    return written.some(({ name, values }) => SEARCH_PATH.test(name) && values[0]?.startsWith(output));
  };
  const outer = enclosingProjects(draft, project).flatMap(({ tool, pathOf }) =>
    capturedIn(draft, pathOf(tool.outputFolder)),
  );
  const captured = onlyOne(draft, own.length > 0 ? own : outer.filter(isOfProject), place);
  const written = pluginArgsFile(draft, project);
  return captured && written && modifiedAt(written.path) > modifiedAt(captured.path) ? written : (captured ?? written);
}

function capturedIn(draft: Draft, directory: string): ArgsFile[] {
  return draft.files
    .list(directory)
    .filter((name) => CAPTURED_NAMES.test(name))
    .map((name) => ({ path: draft.platform.join(directory, name), directory }))
    .filter(({ path }) => !isForTests(draft, path));
}

function onlyOne({ platform, cwd }: Draft, captured: readonly ArgsFile[], place: Place): ArgsFile | undefined {
  if (captured.length <= 1) return captured.at(0);
  const fix = `In place of --project, pass one of ${captured.map(({ path }) => `@${platform.relative(cwd, path)}`).join(', ')}.`;
  throw new InputError({ id: 'several-applications', message: 'The build makes several images.', place, fix });
}

function mainClassOf(draft: Draft, project: Subproject): Placed<string> | undefined {
  const { tool, buildFile, pathOf, has } = project;
  const started = startScript(draft, project)?.entryPoint;
  const declared = tool.mainClassOf(buildFile);
  return (
    packagedJar(draft, project)?.mainClass ??
    (started && { ...started, value: started.value.replace(/^.*\//, '') }) ??
    (declared ? { value: declared, place: { file: pathOf(tool.buildFiles.find(has) ?? '') } } : undefined)
  );
}

/** In a build of several projects: the one with the wanted entry point, else with an args file, else with a main class. */
function applicationIn(draft: Draft, outermost: Subproject, { module, className }: Wanted): Subproject {
  const all = projectsUnder(draft, outermost);
  const built = all.filter((project) => ownEntries(draft, project).length > 0);
  if (all.length === 1 || built.length === 0) return outermost;
  const isWanted = (path: string): boolean =>
    module
      ? candidateAt(draft, path).name === module
      : !!className && draft.archives.open({ path }).has(classFileOf(className));
  const tests: ((project: Subproject) => unknown)[] = [
    (project) => ownEntries(draft, project).some(isWanted),
    (project) => project.folder === outermost.folder && mainClassOf(draft, project),
    (project) =>
      capturedIn(draft, project.pathOf(project.tool.outputFolder)).length > 0 || pluginArgsFile(draft, project),
    (project) => mainClassOf(draft, project),
    (project) => project.folder === outermost.folder,
  ];
  const candidates = tests.map((test) => built.filter(test)).find(({ length }) => length > 0) ?? built;
  if (candidates.length === 1) return candidates[0];
  const folders = candidates.map(({ folder }) => draft.platform.relative(outermost.folder, folder) || '.');
  throw new InputError({
    id: 'several-applications',
    message: `The build of ${outermost.folder} has several projects, and no single one with a main class.`,
    fix: `Name the main class, or give --project the folder of one of these: ${folders.join(', ')}.`,
  });
}

/** Moves each module with a descriptor from the class path to the module path, along with the JARs that they require. */
function asModules(draft: Draft, words: readonly Word[], mainModule: string): Word[] {
  const parsed = parseArguments(words);
  if (parsed.some(({ name }) => MODULE_PATH.test(name))) return [...words];
  return parsed.flatMap((argument) => {
    const { kind, name, values, place, directory } = argument;
    const respelt = (...values: readonly string[]): Word[] => values.map((value) => ({ value, place, directory }));
    // After `-m`, an operand would be the image's name.
    if (argument === parsed.find((each) => each.kind === 'operand')) return respelt(`-H:Class=${values[0]}`);
    if (kind !== 'launcher' || !CLASS_PATH.test(name) || !values[0]) return respelt(...argument.words);
    const entries = splitPaths(draft, values[0], argument).map((written) =>
      draft.files.resolve(directory ?? draft.cwd, written),
    );
    const candidates = entries.map((path) => candidateAt(draft, path));
    const roots = candidates.filter(({ name, requires }) => requires !== undefined || name === mainModule);
    const modules = withRequired(roots, candidates).map(({ path }) => path);
    const rest = entries.filter((path) => !modules.includes(path));
    return respelt(...pathOption(draft, '-p', modules), ...pathOption(draft, '-cp', rest));
  });
}
