import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runScenario } from '../support/scenario.ts';

const files = fs.readdirSync(import.meta.dirname, { recursive: true, encoding: 'utf8' });

for (const file of files.filter((name) => name.endsWith('.txt')).sort()) {
  test(file.slice(0, -'.txt'.length), async () => {
    const text = fs.readFileSync(path.join(import.meta.dirname, file), 'utf8');
    expect(await runScenario(path.basename(file, '.txt'), text)).toEqual([]);
  });
}
