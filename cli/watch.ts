/**
 * Analyses again whenever an input changes. It polls, as builds delete and remake whole folders, which ends a
 * watch of the file system, and as mounted folders send no events.
 */
import { setTimeout } from 'node:timers/promises';
import { createArchives, type Input } from '../analyzer/input/archive/archives.ts';
import { changedSince, stampOf } from '../analyzer/store/fingerprint.ts';
import { InputError } from '../model/diagnostic.ts';
import type { Image } from '../model/image.ts';
import type { ImageOptions } from './build-command.ts';
import { dim } from './formats/style.ts';
import { runAnalysis } from './obtain-image.ts';
import type { Terminal } from './terminal.ts';

const POLL_MS = 400;

export async function watch(
  args: readonly string[],
  options: ImageOptions,
  terminal: Terminal,
  show: (image: Image, previous: Image | undefined) => Promise<void>,
): Promise<void> {
  let previous: Image | undefined;
  while (!terminal.signal?.aborted) {
    const archives = createArchives();
    const startedAt = Date.now();
    let image: Image | undefined;
    try {
      const run = await runAnalysis(args, options, terminal, archives);
      image = run.image();
    } catch (error) {
      if (!(error instanceof InputError) || archives.inputs().length === 0) throw error;
      for (const fault of error.faults) terminal.warn(fault);
    } finally {
      archives.close();
    }
    const overtaken = archives.inputs().some((input) => changedSince(input, startedAt));
    if (image) {
      const warned = new Set(previous?.warnings.map(({ message }) => message));
      for (const warning of image.warnings) if (!warned.has(warning.message)) terminal.warn(warning);
      await show(image, previous);
      previous = image;
    }
    await nextChange(archives.inputs(), overtaken, terminal);
  }
}

/** Ends once the inputs have changed and then kept still, so that a build may finish first. */
async function nextChange(inputs: readonly Input[], changed: boolean, { signal, log }: Terminal): Promise<void> {
  const stamps = (): string => inputs.map(stampOf).join();
  let last = stamps();
  if (!changed) log('', dim('Watching for changes. Ctrl-C ends.'));
  while (!signal?.aborted) {
    await setTimeout(POLL_MS);
    const now = stamps();
    if (changed && now === last) return;
    changed ||= now !== last;
    last = now;
  }
}
