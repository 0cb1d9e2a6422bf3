import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runScenario } from '../support/scenario.ts';

const files = fs.readdirSync(import.meta.dirname, { recursive: true, encoding: 'utf8' });

for (const file of files.filter((name) => name.endsWith('.txt')).sort()) {
  test(file.slice(0, -'.txt'.length), async () => {
    expect(await runScenario(path.join(import.meta.dirname, file))).toEqual([]);
  });
}
