/** How a command comes by its Image: from a file, from the cache, or by analysing. */
import { resolve } from 'node:path';
import { type Archives, createArchives } from '../analyzer/input/archive/archives.ts';
import { cacheFolder, type Extent, openCache, type Run } from '../analyzer/store/cache.ts';
import { loadImage } from '../analyzer/store/saved-image.ts';
import { InputError } from '../model/diagnostic.ts';
import type { Image } from '../model/image.ts';
import type { ImageOptions } from './build-command.ts';
import type { Terminal } from './terminal.ts';

export interface Obtained {
  readonly image: Image;
  /** Writes the cache, which the answer should not wait for. */
  readonly remember?: () => Promise<void>;
}

export async function obtainImage(
  args: readonly string[],
  options: ImageOptions,
  terminal: Terminal,
  { outline }: Extent = {},
): Promise<Obtained> {
  const { cwd, env } = terminal;
  const { from, jdk, project, metadataRepository, metadataSet, verbose } = options;
  if (from !== undefined) {
    const extra =
      args.at(0) ?? (jdk && '--jdk') ?? (project && '--project') ?? (metadataRepository && '--metadata-repository');
    if (extra)
      throw new InputError({ id: 'usage', message: `--from reads a finished Image, so ${extra} can have no effect.` });
    return { image: await loadImage(resolve(cwd, from)) };
  }
  const folder = options.cache ? cacheFolder(env) : undefined;
  const cache = folder === undefined ? undefined : openCache(resolve(cwd, folder), env);
  const question = { args, cwd, jdk, project, metadataRepository, metadataSet };
  const image = verbose ? undefined : await cache?.read(question, { outline });
  if (image) return { image };
  const run = await runAnalysis(args, options, terminal);
  const remember = async (): Promise<void> => {
    terminal.progress('filling the cache for the next question (Ctrl-C skips it)');
    // A person reads the answer meanwhile, and will ask why next. A program waits for the process to end.
    await cache?.write(question, run, { outline: outline && !terminal.interactive });
  };
  return { image: run.image, remember: cache && remember };
}

/** Analyses, and notes each file and variable that the result depends on. */
export async function runAnalysis(
  args: readonly string[],
  { jdk, project, metadataRepository, metadataSet, verbose }: ImageOptions,
  { cwd, env, log, progress, beforeAnalysis }: Terminal,
  archives: Archives = createArchives(),
): Promise<Run> {
  const startedAt = Date.now();
  const variables = new Set<string>();
  const watchedEnv = new Proxy(env, {
    get(_, name: string): string | undefined {
      variables.add(name);
      return env[name];
    },
  });
  await beforeAnalysis?.();
  const { analyze } = await import('../analyzer/analyze.ts');
  try {
    const options = { cwd, env: watchedEnv, jdk, project, metadataRepository, metadataSet, archives, progress };
    const image = await analyze(args, { ...options, log: verbose ? log : undefined });
    return { image, inputs: archives.inputs, variables: () => [...variables], startedAt };
  } finally {
    archives.close();
  }
}
