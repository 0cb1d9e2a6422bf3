/** A scenario is a case with a last section `-- expect --`. docs/development.md gives its lines. */
import fs from 'node:fs';
import path from 'node:path';
import { buildCase } from '../../corpus/build-case.ts';
import { parseCase } from '../../corpus/case-file.ts';
import { analyzeCase } from './analyze.ts';
import { parseExpectations, unmetExpectations } from './expectations.ts';

/** What is wrong with the analysis of a scenario, one line a fault. */
export async function runScenario(file: string): Promise<string[]> {
  const [text, expected = ''] = fs.readFileSync(file, 'utf8').split(/^-- expect --\n/m);
  const expectations = parseExpectations(expected);
  const [jdk] = parseCase(text).header('jdk').map(Number);
  const image = await analyzeCase(await buildCase(path.basename(file, '.txt'), text), { jdk });
  return unmetExpectations(image, expectations);
}
