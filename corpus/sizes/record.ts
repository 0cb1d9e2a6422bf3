/**
 * Builds cases as they are with the real builder, and keeps their sizes.
 * usage: npm run corpus:sizes:record -- CASE|FILE.txt …
 */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { buildCaseFile } from '../build-case.ts';
import { caseFileOf } from '../cases.ts';
import { buildExecutable } from '../oracle/executable.ts';
import { keepBuild } from './kept-builds.ts';

for (const subject of process.argv.slice(2)) {
  const file = subject.endsWith('.txt') ? subject : caseFileOf(subject);
  const program = await buildCaseFile(file);
  const work = fs.mkdtempSync(path.join(os.tmpdir(), 'sizes-'));
  const { executable, log } = await buildExecutable(program, work);
  if (!executable) throw new Error(`The builder refused ${program.name}:\n${log}`);
  keepBuild(file, program, work);
  console.log(`${program.name}: ${fs.statSync(executable).size} bytes`);
  fs.rmSync(work, { recursive: true });
}
