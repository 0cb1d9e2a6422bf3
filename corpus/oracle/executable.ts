/** Makes a real executable of a case, and writes down what takes up room in it. */
import fs from 'node:fs';
import path from 'node:path';
import type { BuiltCase } from '../build-case.ts';
import { installBuilder } from './install.ts';
import { link } from './link.ts';
import { compileImage, type Observer } from './run-builder.ts';

/** The rows that Sizes.java writes, after one for the bytes of the stripped `file`. */
export const SIZES_FILE = 'sizes.tsv';

const SIZES: Observer = {
  feature: 'com.oracle.svm.hosted.Sizes',
  sources: [path.join(import.meta.dirname, 'Sizes.java')],
  properties: {},
};

/** `-Ob`, and a builder that does not wait for its own JIT compiler. */
const QUICK_BUILD = ['-H:Optimize=b', '-J-XX:TieredStopAtLevel=1'];

/**
 * Leaves the executable and `build.log` in `work`, and `SIZES_FILE` unless the build is `quick`.
 * There is no executable if the builder refuses the program.
 */
export async function buildExecutable(
  { args, folder }: BuiltCase,
  work: string,
  quick = false,
): Promise<{ executable?: string; log: string }> {
  const builder = await installBuilder();
  fs.mkdirSync(work, { recursive: true });
  const { objectFile, log } = quick
    ? await compileImage(builder, [...QUICK_BUILD, ...args], folder, work)
    : await compileImage(builder, args, folder, work, SIZES);
  fs.writeFileSync(path.join(work, 'build.log'), log);
  if (!objectFile) return { log };

  const executable = await link(builder, objectFile, work);
  if (!quick) {
    const rows = fs.readFileSync(path.join(work, 'sizes'), 'utf8');
    fs.writeFileSync(path.join(work, SIZES_FILE), `file\t${fs.statSync(executable).size}\n${rows}`);
  }
  return { executable, log };
}
