/** Runs the property tests longer, from a fresh seed. usage: npm run fuzz -- [--seed N] [--factor N] [FILTER…] */
import { randomInt } from 'node:crypto';
import fs from 'node:fs';
import { parseArgs } from 'node:util';
import { $, glob } from 'zx';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: 'string', default: String(randomInt(2 ** 31)) },
    factor: { type: 'string', default: '50' },
  },
});

const files = (await glob('test/**/*.test.ts'))
  .filter((file) => fs.readFileSync(file, 'utf8').includes('/support/fuzz.ts'))
  .filter((file) => positionals.length === 0 || positionals.some((filter) => file.includes(filter)));
if (files.length === 0) throw new Error(`No property test matches ${positionals.join(' ')}.`);

const env = { ...process.env, FUZZ_SEED: values.seed, FUZZ_FACTOR: values.factor };
const { ok } = await $({
  env,
  stdio: 'inherit',
  nothrow: true,
  preferLocal: true,
})`vitest run --testTimeout=0 ${files}`;
console.log(`To repeat this run: npm run fuzz -- --seed ${values.seed} --factor ${values.factor}`);
process.exitCode = ok ? 0 : 1;
