import path from 'node:path';
import { expect, test } from 'vitest';
import { why } from '../../analyzer/queries/why.ts';
import { MAIN_CLASS, METHODS_PER_WORKER, writeProgram } from '../../corpus/scale/generated-program.ts';
import { analyzeCase } from '../support/analyze.ts';
import { temporaryFolder } from '../support/temporary.ts';

test('a call chain and a hierarchy that are deeper than the call stack', async () => {
  const shape = { workers: 6000, depth: 3000 };
  const folder = temporaryFolder();
  await writeProgram(path.join(folder, 'generated.jar'), shape);
  const image = await analyzeCase({ folder, args: ['-cp', 'generated.jar', MAIN_CLASS] });

  const generated = image.methods.filter(({ owner }) => image.classes[owner].name.startsWith('gen.'));
  const mainAndInherited = 2;
  expect(generated).toHaveLength(shape.workers * METHODS_PER_WORKER + shape.depth + mainAndInherited);
  expect(image.warnings).toEqual([]);
  expect(JSON.stringify(why(image, 'class:gen.p46.Worker5999'))).toContain('gen.Main');
});
