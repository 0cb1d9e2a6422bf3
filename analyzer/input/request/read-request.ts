/** From the arguments of `native-image` to one `BuildRequest`. What a build may not need is imported when it does. */
import path, { type PlatformPath } from 'node:path';
import { InputError } from '../../../model/diagnostic.ts';
import { type BuildRequest, type Environment, flagOption, valueOption } from '../../../model/request.ts';
import { type Archives, createArchives } from '../archive/archives.ts';
import { chooseRelease } from './choose-release.ts';
import { defaultWords, expandArgsFiles, withoutShellWords } from './command-line.ts';
import { applyHosted, createDraft, type Draft, type Word } from './draft.ts';
import { warnOfIneffectiveExclusions } from './embedded.ts';
import { finish } from './finish.ts';
import { applyOperands, applyWords } from './launcher.ts';
import { sourcesOfSet } from './metadata/metadata-set.ts';

export interface RequestOptions {
  readonly cwd?: string;
  readonly env?: Environment;
  /** The JDK's home folder. */
  readonly jdk?: string;
  /** The release of GraalVM, such as `21` or `21.0.8`. By default, the one nearest to the JDK. */
  readonly graalvm?: string;
  /** A built Maven or Gradle project, whose arguments come before the given ones. */
  readonly project?: string;
  /** The reachability metadata repository, as a ZIP file or a folder. */
  readonly metadataRepository?: string;
  /** The absolute path of a file, a folder or a JAR whose metadata is added to the build's. */
  readonly metadataSet?: string;
  /** Gets a line for each file, as it is applied. */
  readonly log?: (line: string) => void;
  /** The run's access to the disk, when later stages share it. */
  readonly archives?: Archives;
  /** The rules for paths, when they are not this system's. */
  readonly platform?: PlatformPath;
}

const PATH_OPTION = /^(?:-cp|-classpath|-jar|-p|--class-path|--module-path)[ =]/;

/** A bundle has recorded what the environment added when it was made, so today's adds nothing. */
async function withDefaultsOrBundle(draft: Draft, words: readonly Word[]): Promise<Word[]> {
  const bundles = words.filter(({ value }) => /^--bundle-apply(?:[=,]|$)/.test(value));
  if (bundles.length === 0) return [...expandArgsFiles(draft, defaultWords(draft)), ...words];
  const { applyBundle } = await import('./bundle/apply-bundle.ts');
  return applyBundle(draft, words, bundles);
}

async function applyAll(draft: Draft, args: readonly string[], options: RequestOptions): Promise<void> {
  if (options.metadataRepository !== undefined) {
    draft.repository = (await import('./metadata/repository.ts')).openRepository(draft, options.metadataRepository);
  }
  const typed = withoutShellWords(
    expandArgsFiles(
      draft,
      args.map((value) => ({ value, place: {} })),
    ),
  );
  const project =
    options.project === undefined
      ? undefined
      : (await import('./project/read-project.ts')).readProject(draft, options.project, typed);
  const given = [...withoutShellWords(project?.words ?? []), ...typed];
  const record = (words: readonly string[]): void => {
    for (const word of words) draft.replay.push(word);
  };

  record(draft.apply(await withDefaultsOrBundle(draft, given)));
  const hasPath = draft.settings.some(({ argument }) => PATH_OPTION.test(argument));
  // An args file that could not be read may have had the path.
  if (!hasPath && given.length > 0 && draft.faults.length === 0) {
    record(draft.apply([{ value: '--class-path=.', place: { argument: 'the default class path' } }]));
  }
  warnOfIneffectiveExclusions(draft);
  draft.repository?.finish();
  if (options.metadataSet !== undefined) {
    draft.metadataSources.push(...sourcesOfSet(draft.archives, options.metadataSet, draft.warn));
  }
  record(applyOperands(draft));
  const hasEntry = valueOption(draft, 'Class') || flagOption(draft, 'SharedLibrary');
  if (project?.mainClass && !hasEntry) record(applyHosted(draft, 'Class', project.mainClass));
}

/** Runs `use` while the build's files are open. */
export async function withBuild<T>(
  args: readonly string[],
  options: RequestOptions,
  use: (request: BuildRequest, draft: Draft) => T | Promise<T>,
): Promise<T> {
  const { archives = createArchives(), platform = path, env = process.env, jdk, graalvm, log } = options;
  const surroundings = { archives, platform, cwd: platform.resolve(options.cwd ?? '.'), env, jdk, log };
  try {
    const draft = createDraft({ ...surroundings, release: chooseRelease(surroundings, graalvm) }, applyWords);
    await applyAll(draft, args, options);
    const { project, metadataRepository } = options;
    const request = await finish(draft, { arguments: args, project, metadataRepository, graalvm });
    if (draft.faults.length > 0) throw new InputError(...draft.faults).withWarnings([...draft.warnings, ...draft.gaps]);
    return await use(request, draft);
  } finally {
    if (!options.archives) archives.close();
  }
}

/** Throws an `InputError` with every fault of the arguments and of the files that they name. */
export function readRequest(args: readonly string[], options: RequestOptions = {}): Promise<BuildRequest> {
  return withBuild(args, options, (request) => request);
}

/** The folder of the project that `--project` analyses. In a build of several, that is the application's own. */
export async function applicationFolderOf(args: readonly string[], options: RequestOptions): Promise<string> {
  const root = path.resolve(options.cwd ?? '.', options.project ?? '.');
  if (options.project === undefined) return root;
  const { modulePath, classPath } = await readRequest(args, { ...options, log: undefined });
  const levels = path.relative(root, [...modulePath, ...classPath].at(0)?.path ?? root).split(path.sep);
  const output = levels.findIndex((name) => name === 'target' || name === 'build');
  return output < 0 || levels[0] === '..' ? root : path.join(root, ...levels.slice(0, output));
}
