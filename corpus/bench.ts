/**
 * Times the real builder up to the end of its analysis, and each kind of run of preimage, as whole processes.
 * usage: npm run bench -- [CASE…] [--runs N] [--no-builder]
 */
import { parseArgs } from 'node:util';
import { benchmark, KINDS_OF_RUN } from './bench/runs.ts';
import { buildCorpusCase, realProgramNames } from './cases.ts';
import { startTable } from './markdown-table.ts';
import { type Cost, formatCost, machine, measure } from './measure.ts';
import { installBuilder } from './oracle/install.ts';
import { runBuilder } from './oracle/run-builder.ts';

const NO_OBSERVER = { sources: [], properties: {} };

async function costOfBuilder(name: string): Promise<Cost> {
  const { args, folder } = await buildCorpusCase(name);
  const builder = await installBuilder();
  return measure((wrapper) => runBuilder(builder, NO_OBSERVER, args, folder, wrapper));
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '3' }, 'no-builder': { type: 'boolean' } },
});
const names = positionals.length > 0 ? positionals : ['hello', ...realProgramNames()];
const runs = Math.max(1, Number.parseInt(values.runs, 10) || 1);

console.log(`${machine()}. The builder runs once; the others show the median of ${runs}.\n`);
const printRow = startTable(
  ['case', 'builder', ...KINDS_OF_RUN, 'first run: faster', 'less memory'],
  names.map((name) => [name]),
);
for (const name of names) {
  const theirs = values['no-builder'] ? undefined : await costOfBuilder(name);
  const ours = await benchmark(name, runs);
  const costs = [theirs, ...KINDS_OF_RUN.map((kind) => ours[kind])];
  const first = ours['first run'];
  const ratio = (key: keyof Cost): string => (theirs && first ? `${(theirs[key] / first[key]).toFixed(1)}×` : '-');
  printRow([name, ...costs.map((cost) => (cost ? formatCost(cost) : '-')), ratio('seconds'), ratio('megabytes')]);
}
