/**
 * Times the real builder up to the end of its analysis, `preimage analyze` and `jdeps`, each as a whole process.
 * usage: npm run bench -- [CASE…] [--runs N]
 */
import path from 'node:path';
import { parseArgs } from 'node:util';
import { $ } from 'zx';
import type { BuiltCase } from './build-case.ts';
import { buildCorpusCase, realProgramNames } from './cases.ts';
import { analyzeCommandOf } from './command-line.ts';
import { BUILDER_JDK, jdkHome } from './jdks.ts';
import { startTable } from './markdown-table.ts';
import { formatCost, machine, measure, median, type Run } from './measure.ts';
import { installBuilder } from './oracle/install.ts';
import { translate } from './oracle/launcher.ts';
import { runBuilder } from './oracle/run-builder.ts';

const NO_OBSERVER = { sources: [], properties: {} };

function jdepsCommandOf({ args, folder }: BuiltCase): string[] {
  const { classPath, modulePath } = translate(args, folder);
  const options = ['--multi-release', String(BUILDER_JDK), '--ignore-missing-deps', '--list-deps'];
  return [path.join(jdkHome(), 'bin', 'jdeps'), ...options, ...classPath, ...modulePath];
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

console.log(`\n${machine()}. The builder ran once; the others show the median of ${runs}.\n`);
const headings = ['case', `builder ${builder.version}`, 'preimage', 'faster', 'less memory', 'jdeps'];
rows.forEach(startTable(headings, rows));
