/**
 * Runs `fix` on each program, builds its executable with the real builder, runs it, and prints the table.
 * usage: npm run corpus:outcomes -- [PROGRAM|FILE.txt …] [--trace] [--quick] [--update] [--keep FOLDER]
 * With `--trace` nothing is built: it lists the accesses of a run on the JVM that the fixed image would not serve.
 * `--update` stores the outcome and the trace. A trace alone does not replace the outcome of an executable.
 * With `--quick` the builder runs with `-Ob`. Without it, the sizes of the executable are kept for `corpus:sizes`.
 */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { mergedMetadata, mergedOptions } from '../analyzer/findings/merged-metadata.ts';
import { outlookOf } from '../analyzer/queries/outlook.ts';
import { groupBy } from '../model/collections.ts';
import { listed } from '../model/wording.ts';
import { buildCaseFile } from './build-case.ts';
import { startTable } from './markdown-table.ts';
import { outcomeOf } from './outcomes/outcome.ts';
import {
  applyFix,
  planFixOf,
  programFileOf,
  programNames,
  readStoredOutcomes,
  storeOutcome,
} from './outcomes/programs.ts';
import { formatAccess, parseTrace, recordTrace, unservedAccesses } from './outcomes/trace.ts';
import { keepBuild } from './sizes/kept-builds.ts';

const SHOWN = { frames: 3, accesses: 4 };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    trace: { type: 'boolean' },
    quick: { type: 'boolean' },
    update: { type: 'boolean' },
    keep: { type: 'string' },
  },
});
const files = (positionals.length > 0 ? positionals : programNames()).map((subject) =>
  subject.endsWith('.txt') ? subject : programFileOf(subject),
);
const scratch = path.resolve(values.keep ?? fs.mkdtempSync(path.join(os.tmpdir(), 'outcomes-')));
if (!values.keep) process.on('exit', () => fs.rmSync(scratch, { recursive: true }));

const printRow = startTable(
  ['program', 'entries', 'methods added', 'not served', 'verdict after fix', 'executable'],
  files.map((file) => [path.basename(file, '.txt')]),
);
const remarks: string[] = [];
for (const file of files) {
  const program = await buildCaseFile(file);
  const trace = await recordTrace(program);
  const plan = await planFixOf(program);
  const unserved = unservedAccesses(plan, parseTrace(trace));

  const work = path.join(scratch, program.name);
  fs.rmSync(work, { recursive: true, force: true });
  const fixed = await applyFix(program, plan, path.join(work, 'resources'));
  const outcome = values.trace ? undefined : await outcomeOf(fixed, work, values.quick);
  keepBuild(file, fixed, work);
  const mayStore = outcome || !readStoredOutcomes()[program.name]?.result;
  if (values.update && mayStore)
    storeOutcome(program.name, { ...outcome, unserved: unserved.map(formatAccess) }, trace);

  const { reflection, resources } = mergedMetadata(plan.cured);
  const entries = reflection.length + resources.length + mergedOptions(plan.cured).length;
  const figures = [entries, plan.after.methods.length - plan.before.methods.length, unserved.length].map(String);
  printRow([program.name, ...figures, outlookOf(plan.after.findings).verdict, outcome?.result ?? '-']);
  if (outcome?.cause) remarks.push(`${program.name}: ${outcome.cause}`);
  const bySite = groupBy(values.trace ? unserved : [], ({ stack }) => stack[0]);
  for (const accesses of bySite.values()) {
    const stack = accesses[0].stack.slice(0, SHOWN.frames).join(' < ');
    remarks.push(`${program.name}: ${listed(accesses.map(formatAccess), SHOWN.accesses)}\n    at ${stack}`);
  }
}
if (remarks.length > 0) console.log(`\n${remarks.join('\n')}`);
