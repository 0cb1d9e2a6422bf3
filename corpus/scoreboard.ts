/**
 * Scores the prediction for each case against the builder.
 * usage: npm run corpus -- [CASE…] [--graalvm 21|25] [--list] [--update]
 */
import { parseArgs } from 'node:util';
import { parseGraalvm } from '../model/release.ts';
import { answerFileOf, buildCorpusCase, corpusNames, GRAALVM_OPTION, labelOf } from './cases.ts';
import { predictFacts } from './command-line.ts';
import { startTable } from './markdown-table.ts';
import { parseFacts, ROW_NAMES, type Row, readFacts, type Score, score } from './score.ts';
import { dropsOf, readStoredScores, storeScores } from './stored-scores.ts';

function formatRow({ size, recall, precision, extra }: Row): string {
  // Rounded down, so that only a perfect score shows as 100.
  const percent = (value: number): string => (value === 100 ? '100' : (Math.floor(value * 10) / 10).toFixed(1));
  return size + extra.length === 0 ? '-' : `${percent(recall)} / ${percent(precision).padStart(4)}`;
}

function printDifferences(name: string, rows: Score): void {
  for (const row of ROW_NAMES) {
    const { size, missed, extra } = rows[row];
    if (missed.length + extra.length === 0) continue;
    console.log(`\n${name}, ${row}: ${missed.length} of ${size} missed (-), ${extra.length} too many (+)`);
    console.log([...missed.map((fact) => `  - ${fact}`), ...extra.map((fact) => `  + ${fact}`)].join('\n'));
  }
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { list: { type: 'boolean' }, update: { type: 'boolean' }, graalvm: GRAALVM_OPTION },
});
const graalvm = parseGraalvm(values.graalvm);
const names = positionals.length > 0 ? positionals : corpusNames(graalvm);
const scores = new Map<string, Score>();

console.log('Recall / precision, in percent\n');
const printRow = startTable(
  ['case', ...ROW_NAMES],
  names.map((name) => [name]),
);
for (const name of names) {
  const predicted = parseFacts(await predictFacts(await buildCorpusCase(name), graalvm));
  const rows = score(readFacts(answerFileOf(name, graalvm)), predicted, graalvm);
  scores.set(labelOf(name, graalvm), rows);
  printRow([name, ...ROW_NAMES.map((row) => formatRow(rows[row]))]);
}

const stored = readStoredScores();
for (const [name, rows] of scores) {
  if (values.list) printDifferences(name, rows);
  for (const drop of stored[name] ? dropsOf(rows, stored[name]) : []) {
    console.error(`${name}, ${drop}`);
    if (!values.update) process.exitCode = 1;
  }
}
if (values.update) storeScores(scores);
