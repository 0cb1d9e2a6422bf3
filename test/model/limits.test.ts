import fs from 'node:fs';
import { expect, test } from 'vitest';
import { LIMITS } from '../../model/limits.ts';

const UNITS: Record<string, number> = { '': 1, MiB: 2 ** 20, GiB: 2 ** 30 };

test('docs/limits.md states every limit, with its value', () => {
  const page = fs.readFileSync(new URL('../../docs/limits.md', import.meta.url), 'utf8');
  const rows = [...page.matchAll(/^\| `(\w+)` \| ([\d,]+) ?(\w*) \|/gm)];
  const stated = rows.map(([, name, number, unit]) => [name, Number(number.replaceAll(',', '')) * UNITS[unit]]);
  expect(Object.fromEntries(stated)).toEqual(LIMITS);
});
