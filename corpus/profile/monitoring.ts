/**
 * Records what each feature of `--enable-monitoring` adds to the builder's answer for an empty program.
 * usage: npm run profile:monitoring -- [FEATURE …] [--graalvm 21|25] [--builder VERSION] [--out FOLDER]
 */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { gunzipSync, gzipSync } from 'node:zlib';
import { type Holdings, MONITORING, type Monitoring } from '../../analyzer/graal/profile/format.ts';
import { groupBy } from '../../model/collections.ts';
import { compareText } from '../../model/names.ts';
import { BUILDER_OPTIONS, installChosenBuilder } from '../oracle/install.ts';
import { recordFacts } from '../oracle/record-facts.ts';
import { parseFacts } from '../score.ts';
import { buildEmptyProgram } from './ask.ts';
import { folderOf, formatHoldings } from './files.ts';
import { memberOf, ownerOf } from './knowledge.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { ...BUILDER_OPTIONS, out: { type: 'string' } },
});
const builder = await installChosenBuilder(values);
const out = values.out ?? folderOf(builder.graalvm);
const fileOf = (feature: Monitoring): string => path.join(out, `monitoring-${feature}.json.gz`);

const baseImage = new Set(await factsWith([]));
for (const feature of MONITORING.filter((it) => positionals.length === 0 || positionals.includes(it))) {
  const facts = await factsWith([`--enable-monitoring=${feature}`]);
  const holdings = holdingsOf(facts.filter((fact) => !baseImage.has(fact)));
  const parts = feature === 'all' ? MONITORING.filter((other) => other !== feature) : [];
  const others = parts.map((other): Holdings => JSON.parse(gunzipSync(fs.readFileSync(fileOf(other))).toString()));
  fs.writeFileSync(fileOf(feature), gzipSync(formatHoldings(others.reduce(without, holdings))));
}

async function factsWith(options: readonly string[]): Promise<string[]> {
  const { folder, args } = await buildEmptyProgram();
  const file = path.join(os.tmpdir(), `facts-${process.pid}.tsv`);
  await recordFacts(file, { args: [...options, ...args], cwd: folder, builder });
  const facts = fs.readFileSync(file, 'utf8').split('\n');
  fs.rmSync(file);
  return facts;
}

function holdingsOf(facts: readonly string[]): Holdings {
  const { types, methods, resources } = parseFacts(facts.join('\n'));
  const rows = facts.map((fact) => fact.split('\t'));
  const instantiated = new Set(
    rows.filter((row) => row[0] === 'type' && row[3] === 'instantiated').map((row) => row[1]),
  );
  const byOwner = groupBy([...methods].sort(compareText), ownerOf);
  const names = [...new Set([...types.keys(), ...byOwner.keys()])].sort(compareText);
  return {
    resources: [...resources].sort(compareText).map((resource) => {
      const [module, name] = resource.split(':');
      return { name, module };
    }),
    classes: Object.fromEntries(
      names.map((name) => [name, [instantiated.has(name), ...(byOwner.get(name) ?? []).map(memberOf)]]),
    ),
  };
}

function without({ resources, classes }: Holdings, other: Holdings): Holdings {
  const rest = Object.entries(classes).flatMap(([name, [instantiated, ...methods]]) => {
    const known = other.classes[name];
    const own = methods.filter((method) => !known?.includes(method));
    const isCovered = known && own.length === 0 && (known[0] || !instantiated);
    return isCovered ? [] : [[name, [instantiated, ...own]] as const];
  });
  return {
    resources: resources.filter((resource) => !other.resources.some((it) => isDeepStrictEqual(it, resource))),
    classes: Object.fromEntries(rest),
  };
}
