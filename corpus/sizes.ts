/**
 * Fits the size model to the stored builds, and prints its errors with each program left out of the fit in turn.
 * usage: npm run corpus:sizes -- [--import] [--update] [--counts FOLDER]
 * `--import` first stores the builds that this machine has made, and `--update` writes the fit into the profile.
 * `--counts` keeps what each analysis counted, and uses it again.
 */
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { FIT_FILE, type SizeFit } from '../analyzer/graal/profile/size-profile.ts';
import { type Coefficients, sum } from '../analyzer/graal/size/model.ts';
import { groupBy } from '../model/collections.ts';
import { NEWEST_GRAALVM } from '../model/release.ts';
import { startTable } from './markdown-table.ts';
import { BUILDERS } from './oracle/builders.ts';
import { type Observation, observe } from './sizes/observation.ts';
import { codeOf, fit, totalsOf } from './sizes/regression.ts';
import { readStoredBuilds, type StoredBuild, storeKeptBuilds } from './sizes/stored-builds.ts';

const LARGE_SOURCE = 500_000;
const DIGITS = 4;

const { values } = parseArgs({
  options: { import: { type: 'boolean' }, update: { type: 'boolean' }, counts: { type: 'string' } },
});
if (values.import) storeKeptBuilds();
const observations: Observation[] = [];
for (const build of readStoredBuilds()) observations.push(await observeOnce(build));
observations.sort((a, b) => a.real.fileBytes - b.real.fileBytes);

const printRow = startTable(
  ['program', 'real MB', 'code', 'heap', 'code + heap', 'file', 'worst JAR or module'],
  observations.map(({ name }) => [name]),
);
const errors: number[] = [];
const sourceErrors: number[] = [];
for (const observation of observations) {
  const { name, real } = observation;
  const coefficients = fit(observations.filter((other) => other !== observation));
  const { codeBytes, heapBytes, fileBytes } = totalsOf(observation, coefficients);
  const error = (codeBytes + heapBytes) / (real.codeBytes + real.heapBytes) - 1;
  const sources = errorsOfSources(observation, coefficients);
  errors.push(error);
  sourceErrors.push(...sources.map((each) => each.error));
  const figures = [
    codeBytes / real.codeBytes - 1,
    heapBytes / real.heapBytes - 1,
    error,
    fileBytes / real.fileBytes - 1,
  ];
  printRow([
    name,
    (real.fileBytes / 1e6).toFixed(1),
    ...figures.map(percent),
    `${sources[0].name} ${percent(sources[0].error)}`,
  ]);
}
console.log(`\nCode + heap of ${errors.length} programs: ${describe(errors, 0.03)}`);
console.log(`Code of ${sourceErrors.length} JARs and modules above 500 kB: ${describe(sourceErrors, 0.2)}`);

if (values.update) {
  const result: SizeFit = {
    builder: BUILDERS[NEWEST_GRAALVM].version,
    error: rootMeanSquare(errors),
    coefficients: fit(observations),
  };
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === 'number' ? Number(value.toPrecision(DIGITS)) : value;
  fs.writeFileSync(FIT_FILE, `${JSON.stringify(result, rounded, 2)}\n`);
}

async function observeOnce(build: StoredBuild): Promise<Observation> {
  if (values.counts === undefined) return observe(build);
  const file = path.join(values.counts, `${build.name}-${build.real.fileBytes}.json`);
  fs.mkdirSync(values.counts, { recursive: true });
  if (!fs.existsSync(file)) fs.writeFileSync(file, JSON.stringify(await observe(build)));
  return JSON.parse(fs.readFileSync(file, 'utf8'));
}

/** The worst first. */
function errorsOfSources(observation: Observation, { code }: Coefficients): { name: string; error: number }[] {
  const { classes, real } = observation;
  return [...groupBy(Object.keys(classes), (name) => classes[name].source)]
    .flatMap(([name, members]) => {
      const bytes = sum(members.map((member) => real.codeByClass[member] ?? 0));
      if (name === undefined || bytes < LARGE_SOURCE) return [];
      return [{ name, error: codeOf(observation, code, (source) => source === name) / bytes - 1 }];
    })
    .sort((a, b) => Math.abs(b.error) - Math.abs(a.error));
}

function percent(share: number): string {
  return `${share < 0 ? '' : '+'}${(100 * share).toFixed(1)}%`;
}

function rootMeanSquare(shares: readonly number[]): number {
  return Math.sqrt(sum(shares.map((share) => share ** 2)) / shares.length);
}

function describe(shares: readonly number[], limit: number): string {
  const within = shares.filter((share) => Math.abs(share) <= limit).length;
  const [typical, worst] = [rootMeanSquare(shares), Math.max(...shares.map(Math.abs))].map((share) =>
    (100 * share).toFixed(1),
  );
  return `${within} within ${100 * limit}%, root mean square ${typical}%, worst ${worst}%.`;
}
