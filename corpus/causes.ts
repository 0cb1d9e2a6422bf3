/**
 * Groups the differences from the builder by their first cause. DETAIL is the oracle's answer with `--detail`.
 * usage: npm run corpus:causes -- CASE.txt DETAIL.tsv [--top N] [--side app|jdk] [--graalvm 21|25]
 */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { $ } from 'zx/core';
import { parseGraalvm } from '../model/release.ts';
import { buildCaseFile } from './build-case.ts';
import { GRAALVM_OPTION } from './cases.ts';
import { builderTrail } from './causes/builder-trail.ts';
import { groupByFirstCause, type Trail } from './causes/first-cause.ts';
import { predictionTrail } from './causes/prediction-trail.ts';
import { analyzeCommandOf } from './command-line.ts';
import { parseFacts, ROW_NAMES, score } from './score.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { top: { type: 'string', default: '15' }, side: { type: 'string', default: '' }, graalvm: GRAALVM_OPTION },
});
const graalvm = parseGraalvm(values.graalvm);
const [caseFile, detailFile] = positionals;
const built = await buildCaseFile(caseFile);
const saved = path.join(fs.mkdtempSync(path.join(os.tmpdir(), 'causes-')), 'image.json');
const command = analyzeCommandOf(built, ['--format', 'facts', '--layer', 'graalvm', '--save', saved], graalvm);
const predicted = parseFacts((await $({ cwd: built.folder, quiet: true })`${command}`).stdout);
const prediction = predictionTrail(JSON.parse(fs.readFileSync(saved, 'utf8')));
fs.rmSync(path.dirname(saved), { recursive: true });
const detail = fs.readFileSync(detailFile, 'utf8');
const builder = builderTrail(detail);
const rows = score(parseFacts(detail), predicted, graalvm);

function printCauses(sign: string, differences: readonly string[], trail: Trail, other: Trail): void {
  const causes = groupByFirstCause(differences, trail, other);
  for (const { fact, after, differences: group } of causes.slice(0, Number(values.top))) {
    console.log(`${sign}${String(group.length).padStart(5)}  ${fact}\n          after ${after}`);
  }
}

for (const name of ROW_NAMES) {
  const { size, recall, precision, missed, extra } = rows[name];
  const named =
    missed.length + extra.length > 12 ? [] : [...missed.map((it) => `-${it}`), ...extra.map((it) => `+${it}`)];
  const listed = /classes|methods/.test(name) ? '' : named.join(' ');
  console.log(
    `${name.padEnd(13)}${String(size).padStart(7)}  ${recall.toFixed(1)} / ${precision.toFixed(1)}  ${listed}`,
  );
}
const code = ROW_NAMES.filter((name) => name.startsWith(values.side) && /classes|methods/.test(name)).map(
  (name) => rows[name],
);
printCauses(
  '-',
  code.flatMap((row) => row.missed),
  builder,
  prediction,
);
printCauses(
  '+',
  code.flatMap((row) => row.extra),
  prediction,
  builder,
);
