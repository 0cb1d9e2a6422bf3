/** The real builds that the model is fitted to: for each, its exact input and a digest of its sizes. */
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { classOfName } from '../../model/names.ts';
import type { ExecutableSize } from '../../model/size.ts';
import { SIZES_FILE } from '../oracle/executable.ts';
import { type BuildInput, INPUT_FILE, KEPT_BUILDS } from './kept-builds.ts';

const BUILDS = path.join(import.meta.dirname, 'builds');
const SMALLEST_KIND = 10_000;

export interface RealSizes extends ExecutableSize {
  /** Bytes by kind of object, as the builder's report names it. */
  readonly heapKinds: Readonly<Record<string, number>>;
  /** For each class with a reachable method. */
  readonly codeByClass: Readonly<Record<string, number>>;
}

export interface StoredBuild extends BuildInput {
  readonly real: RealSizes;
}

export function readStoredBuilds(): StoredBuild[] {
  const read = (file: string): StoredBuild =>
    JSON.parse(zlib.gunzipSync(fs.readFileSync(path.join(BUILDS, file))).toString());
  return fs.readdirSync(BUILDS).sort().map(read);
}

/** Stores the latest build of each program in the cache. */
export function storeKeptBuilds(): void {
  fs.mkdirSync(BUILDS, { recursive: true });
  for (const folder of fs.readdirSync(KEPT_BUILDS).sort()) {
    const read = (file: string): string => fs.readFileSync(path.join(KEPT_BUILDS, folder, file), 'utf8');
    const build: StoredBuild = { ...JSON.parse(read(INPUT_FILE)), real: digestOf(read(SIZES_FILE)) };
    fs.writeFileSync(path.join(BUILDS, `${build.name}.json.gz`), zlib.gzipSync(JSON.stringify(build), { level: 9 }));
  }
}

/** A lambda counts for its host, as the builder gives it another name than the analysis does. */
export function hostOf(className: string): string {
  return className.split('$$Lambda')[0];
}

function digestOf(text: string): RealSizes {
  const totals: Record<string, number> = {};
  const heapKinds: Record<string, number> = {};
  const codeByClass: Record<string, number> = {};
  for (const [kind, name, column] of text.split('\n').map((line) => line.split('\t'))) {
    const bytes = Number(column);
    if (kind === 'objects' && bytes >= SMALLEST_KIND) heapKinds[name] = bytes;
    else if (kind === 'method') {
      const owner = hostOf(classOfName(name));
      codeByClass[owner] = (codeByClass[owner] ?? 0) + bytes;
    } else if (column === undefined) totals[kind] = Number(name);
  }
  return { codeBytes: totals.code, heapBytes: totals.heap, fileBytes: totals.file, heapKinds, codeByClass };
}
