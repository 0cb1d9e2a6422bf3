/** Whether the inputs of a run are still what they were. */
import { createHash } from 'node:crypto';
import { type BigIntStats, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Input } from '../input/archive/archives.ts';
import { realPathOf } from '../input/archive/folder.ts';

export interface Fingerprint extends Input {
  /** From the files' metadata. It holds the change time, which no program can set back, so equal stamps settle it. */
  readonly stamp: string;
  /** From their bytes. It settles unequal stamps, as after a build that wrote the same files again. */
  readonly digest?: string;
}

/** A JDK's 130 MB of classes are not worth hashing on every run: when their stamp changes, so be it. */
const MAX_HASHED_BYTES = 100_000_000n;
/** File times lag behind the clock by a tick, and by up to two seconds where a file system keeps whole seconds. */
const TICK_MS = { fine: 20, coarse: 2000 };
const NS_PER_MS = 1_000_000n;

interface Observation {
  /** What was seen of the folders. */
  readonly names: string[];
  readonly files: { readonly path: string; readonly stats: BigIntStats }[];
  /** When each part of it last changed, in nanoseconds. */
  readonly times: bigint[];
}

export function stampOf(input: Input): string {
  return stamp(observe(input));
}

/** Undefined when the input changed after `since`, as the run may then have seen something else. */
export function fingerprintOf(input: Input, since: number): Fingerprint | undefined {
  const before = observe(input);
  const digest = digestOf(before);
  const settled = stampOf(input) === stamp(before) && !changedAfter(before, since);
  return settled ? { ...input, stamp: stamp(before), digest } : undefined;
}

export function changedSince(input: Input, since: number): boolean {
  return changedAfter(observe(input), since);
}

export function stillHolds(fingerprint: Fingerprint): boolean {
  const now = observe(fingerprint);
  return stamp(now) === fingerprint.stamp || (fingerprint.digest !== undefined && digestOf(now) === fingerprint.digest);
}

export function hashOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex');
}

function changedAfter({ times }: Observation, since: number): boolean {
  const now = Date.now();
  return times.some((nanoseconds) => {
    const time = Number(nanoseconds / NS_PER_MS);
    const tick = nanoseconds % (1000n * NS_PER_MS) === 0n ? TICK_MS.coarse : TICK_MS.fine;
    // A time in the future comes from another machine's clock, and says nothing about this run.
    return time <= now && time > since - tick;
  });
}

function stamp({ names, files }: Observation): string {
  return hashOf([names, files.map(({ stats }) => [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join())]);
}

function digestOf({ names, files }: Observation): string | undefined {
  if (files.some(({ stats }) => !stats.isFile() || stats.size > MAX_HASHED_BYTES)) return undefined;
  const digests = files.map(({ path }) => attempt(() => createHash('sha256').update(readFileSync(path)).digest('hex')));
  return digests.includes(undefined) ? undefined : hashOf([names, digests]);
}

function observe({ path, seen }: Input): Observation {
  if (seen === 'target') return { names: [realPathOf(path)], files: [], times: [] };
  const observation: Observation = { names: [], files: [], times: [] };
  const visited = new Set<string>();
  const pending = [path];
  for (const each of pending) {
    const stats = attempt(() => statSync(each, { bigint: true, throwIfNoEntry: false }));
    observation.names.push(`${stats ? (stats.isDirectory() ? 'folder' : 'file') : 'absent'} ${each}`);
    if (!stats) continue;
    observation.times.push(seen === 'kind' ? stats.birthtimeNs : stats.ctimeNs);
    if (seen === 'kind') continue;
    if (!stats.isDirectory()) {
      // A pipe gives other bytes on each reading, so it always counts as just changed.
      if (!stats.isFile()) observation.times.push(BigInt(Date.now()) * NS_PER_MS);
      observation.files.push({ path: each, stats });
      continue;
    }
    const real = attempt(() => realpathSync(each)) ?? each;
    observation.names.push(real);
    if (visited.has(real)) continue;
    visited.add(real);
    const children = (attempt(() => readdirSync(each)) ?? []).sort().map((name) => join(each, name));
    for (const child of children) (seen === 'tree' ? pending : observation.names).push(child);
  }
  return observation;
}

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
