/** The runs that a user makes, in the order in which a user makes them, on a copy of a case with a cache of its own. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { $ } from 'zx/core';
import { type BuiltCase, buildCase } from '../build-case.ts';
import { buildCorpusCase, caseFileOf } from '../cases.ts';
import { CLI } from '../command-line.ts';
import { jdkHome } from '../jdks.ts';
import { type Cost, measure, medianOf } from '../measure.ts';

export const KINDS_OF_RUN = ['first run', 'second question', 'after an edit', 'check', 'fix'] as const;

/** A program with no code of its own has no run after an edit. */
export type Costs = Partial<Record<(typeof KINDS_OF_RUN)[number], Cost>>;

const START_OF_MAIN = /void main\(String(\[\]|\.\.\.) \w+\)[^{;]*\{/;
const NEW_STATEMENT = 'System.out.println(new java.util.BitSet());';
const OWN_CODE = ['out', 'target/classes'];

/** The case with one more statement in `main`. */
async function buildEdited(name: string): Promise<BuiltCase | undefined> {
  const text = fs.readFileSync(caseFileOf(name), 'utf8');
  return START_OF_MAIN.test(text) ? buildCase(name, text.replace(START_OF_MAIN, `$& ${NEW_STATEMENT}`)) : undefined;
}

async function measureOnce(
  { folder, args }: BuiltCase,
  edited: BuiltCase | undefined,
  scratch: string,
): Promise<Costs> {
  const cwd = path.join(scratch, 'case');
  fs.cpSync(folder, cwd, { recursive: true });
  const env = { ...process.env, GRAALVM_HOME: jdkHome(), PREIMAGE_CACHE: path.join(scratch, 'cache') };
  const preimage = (...command: string[]): Promise<Cost> =>
    measure(async (wrapper) => {
      const shell = $({ cwd, env, quiet: true, nothrow: true });
      const { exitCode, stderr } = await shell`${wrapper} ${process.execPath} ${CLI} ${command} -- ${args}`;
      if (exitCode !== 0 && exitCode !== 1) throw new Error(stderr);
    });

  const costs: Costs = {};
  costs['first run'] = await preimage('analyze');
  costs['second question'] = await preimage('why', 'module:java.logging');
  costs.check = await preimage('check', '--no-cache');
  costs.fix = await preimage('fix', '--dry-run', '--out', scratch);
  if (!edited) return costs;

  for (const own of OWN_CODE.filter((it) => fs.existsSync(path.join(cwd, it)))) {
    fs.cpSync(path.join(edited.folder, own), path.join(cwd, own), { recursive: true });
  }
  return { ...costs, 'after an edit': await preimage('analyze') };
}

export async function benchmark(name: string, runs: number): Promise<Costs> {
  const [built, edited] = [await buildCorpusCase(name), await buildEdited(name)];
  const rounds: Costs[] = [];
  while (rounds.length < runs) {
    const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'bench-'));
    rounds.push(await measureOnce(built, edited, scratch).finally(() => fs.rmSync(scratch, { recursive: true })));
  }
  const measured = KINDS_OF_RUN.filter((kind) => rounds[0][kind]);
  return Object.fromEntries(measured.map((kind) => [kind, medianOf(rounds.flatMap((costs) => costs[kind] ?? []))]));
}
