/** Shows how time and memory grow with the size of a generated program. usage: npm run bench:scale -- [METHODS…] */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { $ } from 'zx';
import { analyzeCommandOf } from './command-line.ts';
import { startTable } from './markdown-table.ts';
import { formatCost, machine, measure } from './measure.ts';
import { MAIN_CLASS, METHODS_PER_WORKER, writeProgram } from './scale/generated-program.ts';

const DEFAULT_SIZES = [80_000, 800_000];
const DEPTH = 500;

const given = process.argv.slice(2).map(Number);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'preimage-scale-'));
const command = analyzeCommandOf({ name: 'generated', folder, args: ['-cp', 'generated.jar', MAIN_CLASS] });

const rows: string[][] = [];
try {
  for (const methods of given.length > 0 ? given : DEFAULT_SIZES) {
    const workers = Math.ceil(methods / METHODS_PER_WORKER);
    await writeProgram(path.join(folder, 'generated.jar'), { workers, depth: DEPTH });
    const cost = await measure((wrapper) => $({ cwd: folder, quiet: true })`${wrapper} ${command}`);
    rows.push([methods.toLocaleString('en'), formatCost(cost), `${Math.round((1e6 * cost.seconds) / methods)} µs`]);
  }
} finally {
  fs.rmSync(folder, { recursive: true });
}

console.log(`\n${machine()}\n`);
rows.forEach(startTable(['methods', 'preimage', 'a method'], rows));
