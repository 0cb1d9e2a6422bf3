/** Keeps the sizes of real builds in the cache, each with the exact input that the builder got. */
import fs from 'node:fs';
import path from 'node:path';
import type { BuiltCase } from '../build-case.ts';
import { CACHE } from '../cache.ts';
import { SIZES_FILE } from '../oracle/executable.ts';

export const KEPT_BUILDS = path.join(CACHE, 'sizes');
export const INPUT_FILE = 'input.json';

/** Stands in `args` for the folder that holds `files`. */
export const ADDED = '$ADDED';

export interface BuildInput {
  readonly name: string;
  readonly caseText: string;
  readonly args: readonly string[];
  /** What was added to the case, such as the metadata of `fix`, by path. */
  readonly files: Readonly<Record<string, string>>;
}

function filesUnder(folder: string): Record<string, string> {
  const names = fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  const files = names.sort().filter((name) => fs.statSync(path.join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]));
}

/** Does nothing if the build in `work` left no sizes. What was added to the case is in `work/resources`. */
export function keepBuild(caseFile: string, { name, args }: BuiltCase, work: string): void {
  if (!fs.existsSync(path.join(work, SIZES_FILE))) return;
  const added = path.join(work, 'resources');
  const input: BuildInput = {
    name,
    caseText: fs.readFileSync(caseFile, 'utf8'),
    args: args.map((arg) => arg.replaceAll(added, () => ADDED)),
    files: filesUnder(added),
  };
  const folder = path.join(KEPT_BUILDS, `${name}-${Date.now()}`);
  fs.mkdirSync(folder, { recursive: true });
  fs.copyFileSync(path.join(work, SIZES_FILE), path.join(folder, SIZES_FILE));
  fs.writeFileSync(path.join(folder, INPUT_FILE), JSON.stringify(input));
}
