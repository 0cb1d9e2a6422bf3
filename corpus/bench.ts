/**
 * Times the real builder up to the end of its analysis, `preimage analyze` and `jdeps`, each as a whole process.
 * usage: npm run bench -- [CASE…] [--runs N]
 */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { $, which } from 'zx';
import type { BuiltCase } from './build-case.ts';
import { buildCorpusCase, realProgramNames } from './cases.ts';
import { analyzeCommandOf } from './command-line.ts';
import { BUILDER_JDK, jdkHome } from './jdks.ts';
import { startTable } from './markdown-table.ts';
import { installBuilder } from './oracle/install.ts';
import { translate } from './oracle/launcher.ts';
import { runBuilder } from './oracle/run-builder.ts';

interface Cost {
  readonly seconds: number;
  /** The peak of the resident set. */
  readonly megabytes: number;
}

/** Runs a process with `wrapper` in front of its command. */
type Run = (wrapper: readonly string[]) => Promise<unknown>;

const NO_OBSERVER = { feature: '', sources: [], properties: {} };

async function measure(run: Run): Promise<Cost> {
  const time = which.sync('time', { nothrow: true });
  if (!time) throw new Error("The benchmark needs GNU time. Debian's package of it is `time`.");
  const file = path.join(os.tmpdir(), `preimage-bench-${process.pid}`);
  try {
    await run([time, '--format=%e %M', `--output=${file}`]);
    const [seconds, kibibytes] = fs.readFileSync(file, 'utf8').split(' ').map(Number);
    return { seconds, megabytes: (kibibytes * 1024) / 1e6 };
  } finally {
    fs.rmSync(file, { force: true });
  }
}

async function median(run: Run, runs: number): Promise<Cost> {
  const costs: Cost[] = [];
  while (costs.length < runs) costs.push(await measure(run));
  const middle = (key: keyof Cost): number => costs.map((cost) => cost[key]).sort((a, b) => a - b)[runs >> 1];
  return { seconds: middle('seconds'), megabytes: middle('megabytes') };
}

function jdepsCommandOf({ args, folder }: BuiltCase): string[] {
  const { classPath, modulePath } = translate(args, folder);
  const options = ['--multi-release', String(BUILDER_JDK), '--ignore-missing-deps', '--list-deps'];
  return [path.join(jdkHome(), 'bin', 'jdeps'), ...options, ...classPath, ...modulePath];
}

function formatCost({ seconds, megabytes }: Cost): string {
  return `${seconds.toFixed(seconds < 10 ? 2 : 1)} s, ${Math.round(megabytes)} MB`;
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '3' } },
});
const names = positionals.length > 0 ? positionals : ['hello', ...realProgramNames()];
const runs = Math.max(1, Number.parseInt(values.runs, 10) || 1);
const builder = await installBuilder();

const rows: string[][] = [];
for (const name of names) {
  const built = await buildCorpusCase(name);
  const running =
    (command: readonly string[]): Run =>
    (wrapper) =>
      $({ cwd: built.folder, quiet: true })`${wrapper} ${command}`;
  const theirs = await measure((wrapper) => runBuilder(builder, NO_OBSERVER, built.args, built.folder, wrapper));
  const ours = await median(running(analyzeCommandOf(built)), runs);
  // jdeps refuses some paths that the builder takes, such as two modular JARs with one package.
  const jdeps = await median(running(jdepsCommandOf(built)), runs).then(formatCost, () => 'fails');
  const ratios = [theirs.seconds / ours.seconds, theirs.megabytes / ours.megabytes].map(
    (ratio) => `${ratio.toFixed(1)}×`,
  );
  rows.push([name, formatCost(theirs), formatCost(ours), ...ratios, jdeps]);
}

const machine = `${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${Math.round(os.totalmem() / 2 ** 30)} GiB`;
console.log(`\n${machine}, Node ${process.version}. The builder ran once; the others show the median of ${runs}.\n`);
const headings = ['case', `builder ${builder.version}`, 'preimage', 'faster', 'less memory', 'jdeps'];
rows.forEach(startTable(headings, rows));
