/**
 * Asks the builder again about corpus cases, or about case files of your own.
 * usage: npm run corpus:record -- [CASE|FILE.txt …] [--detail] [--out FOLDER] [--graalvm 21|25] [--builder VERSION]
 */
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { buildCaseFile } from '../build-case.ts';
import { answerBeside, caseFileOf, corpusNames } from '../cases.ts';
import { BUILDER_OPTIONS, installChosenBuilder } from './install.ts';
import { recordFacts } from './record-facts.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { detail: { type: 'boolean' }, out: { type: 'string' }, ...BUILDER_OPTIONS },
});
if (values.detail && !values.out) throw new Error('--detail needs --out: the corpus keeps only the plain answers.');
if (values.out) fs.mkdirSync(values.out, { recursive: true });
const builder = await installChosenBuilder(values);

for (const subject of positionals.length > 0 ? positionals : corpusNames(builder.graalvm)) {
  const source = subject.endsWith('.txt') ? subject : caseFileOf(subject);
  const { name, folder, args } = await buildCaseFile(source);
  const answer = values.out ? path.join(values.out, `${name}.tsv`) : answerBeside(source, builder.graalvm);
  await recordFacts(answer, { args, cwd: folder, detail: values.detail, builder });
  console.log(answer);
}
