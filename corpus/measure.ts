/** The wall time and the peak memory of whole processes. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { which } from 'zx';

export interface Cost {
  readonly seconds: number;
  /** The peak of the resident set. */
  readonly megabytes: number;
}

/** Runs a process with `wrapper` in front of its command. */
export type Run = (wrapper: readonly string[]) => Promise<unknown>;

export async function measure(run: Run): Promise<Cost> {
  const time = which.sync('time', { nothrow: true });
  if (!time) throw new Error("The benchmark needs GNU time. Debian's package of it is `time`.");
  const file = path.join(os.tmpdir(), `preimage-bench-${process.pid}`);
  try {
    await run([time, '--quiet', '--format=%e %M', `--output=${file}`]);
    const [seconds, kibibytes] = fs.readFileSync(file, 'utf8').split(' ').map(Number);
    return { seconds, megabytes: (kibibytes * 1024) / 1e6 };
  } finally {
    fs.rmSync(file, { force: true });
  }
}

export function medianOf(costs: readonly Cost[]): Cost {
  const middle = (key: keyof Cost): number => costs.map((cost) => cost[key]).sort((a, b) => a - b)[costs.length >> 1];
  return { seconds: middle('seconds'), megabytes: middle('megabytes') };
}

export function formatCost({ seconds, megabytes }: Cost): string {
  return `${seconds.toFixed(seconds < 10 ? 2 : 1)} s, ${Math.round(megabytes)} MB`;
}

export function machine(): string {
  const memory = `${Math.round(os.totalmem() / 2 ** 30)} GiB`;
  return `${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${memory}, Node ${process.version}`;
}
