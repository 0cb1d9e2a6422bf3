/** How a command comes by its Image: from a file, from the cache, or by analysing. */
import { resolve } from 'node:path';
import { type Archives, createArchives } from '../analyzer/input/archive/archives.ts';
import { cacheFolder, openCache, type Run } from '../analyzer/store/cache.ts';
import { loadImage } from '../analyzer/store/saved-image.ts';
import { InputError } from '../model/diagnostic.ts';
import type { Image, ImageOutline } from '../model/image.ts';
import type { ImageOptions } from './input-options.ts';
import { parsedClasses } from './parsed-classes.ts';
import type { Terminal } from './terminal.ts';

export interface Obtained {
  readonly outline: ImageOutline;
  /** After a fresh analysis, the first call works out the explanations. */
  image(): Image;
  /** Writes the cache and closes the inputs. It is called after the answer, which should not wait for it. */
  finish?(): Promise<void>;
}

/** A solved analysis, with all that it was made from. Its archives are still open. */
export interface FreshRun extends Omit<Run, 'image'>, Omit<Obtained, 'finish'> {}

export async function obtainImage(
  args: readonly string[],
  options: ImageOptions,
  terminal: Terminal,
): Promise<Obtained> {
  const { cwd, env } = terminal;
  const { from, jdk, graalvm, project, metadataRepository, metadataSet, verbose } = options;
  if (from !== undefined) {
    const extra =
      args.at(0) ??
      (jdk && '--jdk') ??
      (graalvm && '--graalvm') ??
      (project && '--project') ??
      (metadataRepository && '--metadata-repository');
    if (extra)
      throw new InputError({ id: 'usage', message: `--from reads a finished Image, so ${extra} can have no effect.` });
    return stored(await loadImage(resolve(cwd, from)));
  }
  const folder = options.cache ? cacheFolder(env) : undefined;
  const cache = folder === undefined ? undefined : openCache(resolve(cwd, folder), env);
  const question = { args, cwd, jdk, graalvm, project, metadataRepository, metadataSet };
  const cached = verbose ? undefined : await cache?.read(question);
  if (cached) return stored(cached);

  const archives = createArchives();
  try {
    const run = await runAnalysis(args, options, terminal, archives);
    const finish = async (): Promise<void> => {
      try {
        if (!cache) return;
        terminal.progress('filling the cache for the next question (Ctrl-C skips it)');
        await cache.write(question, { ...run, image: run.image() });
      } finally {
        archives.close();
      }
    };
    return { ...run, finish };
  } catch (error) {
    archives.close();
    throw error;
  }
}

function stored(image: Image): Obtained {
  return { outline: image, image: () => image };
}

/** Analyses, and notes each file and variable that the result depends on. */
export async function runAnalysis(
  args: readonly string[],
  { jdk, graalvm, project, metadataRepository, metadataSet, verbose }: ImageOptions,
  { cwd, env, log, progress, beforeAnalysis }: Terminal,
  archives: Archives,
): Promise<FreshRun> {
  const startedAt = Date.now();
  const variables = new Set<string>();
  const watchedEnv = new Proxy(env, {
    get(_, name: string): string | undefined {
      variables.add(name);
      return env[name];
    },
  });
  await beforeAnalysis?.();
  const { solve, outlineOf, explain } = await import('../analyzer/analyze.ts');
  const options = {
    cwd,
    env: watchedEnv,
    jdk,
    graalvm,
    project,
    metadataRepository,
    metadataSet,
    progress,
    parsedClasses,
  };
  const analysis = await solve(args, archives, { ...options, log: verbose ? log : undefined });
  const outline = outlineOf(analysis);
  let image: Image | undefined;
  return {
    outline,
    image: () => (image ??= explain(analysis, outline)),
    inputs: archives.inputs,
    variables: () => [...variables],
    startedAt,
  };
}
