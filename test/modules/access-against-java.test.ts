/** On generated module graphs, we report an access exactly where `java` throws or finds nothing, and our fixes cure it. */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Finding } from '../../model/finding.ts';
import { classNameOf } from '../../model/names.ts';
import { type Files, zipOf } from '../archive/zip-writer.ts';
import { outlineCase } from '../support/analyze.ts';
import { jdkHome, runJdkTools } from '../support/cases.ts';
import { fuzz } from '../support/fuzz.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { type Access, accesses, type Graph, graphs, NAMED, sourcesOf } from './accesses.ts';
import { moduleInfoOf } from './module-jar.ts';

/** Its fix is a change to the code, which this test cannot make. */
const OTHER_MODULE = 'resource-in-other-module';
const IDS = [
  'unread-module',
  'concealed-class',
  'unopened-package',
  'undeclared-uses',
  'encapsulated-resource',
  OTHER_MODULE,
];

async function compile(all: readonly Access[]): Promise<Files> {
  const sources = sourcesOf(all);
  const folder = temporaryFolder(sources);
  // Compiled without modules, so that javac refuses nothing.
  await runJdkTools([['javac', '-proc:none', '--release', '21', '-d', 'out', ...Object.keys(sources)]], folder);
  const out = path.join(folder, 'out');
  const names = fs.readdirSync(out, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.class'));
  return Object.fromEntries([
    ...names.map((name) => [name.replaceAll(path.sep, '/'), fs.readFileSync(path.join(out, name))]),
    ...all.map(({ target }) => [`${target.replaceAll('.', '/')}/r.txt`, 'text']),
  ]);
}

function assemble(files: Files, all: readonly Access[], { explicit, flags }: Graph) {
  const under = (...prefixes: string[]) =>
    Object.fromEntries(Object.entries(files).filter(([name]) => prefixes.some((prefix) => name.startsWith(prefix))));
  const jars = NAMED.map((name) => {
    const spec = explicit.find((module) => module.name === name);
    const services = all
      .filter(({ kind, to }) => kind === 'service' && to === name)
      .map(({ target }) => [`META-INF/services/${target}.T$I`, `${target}.T$Provider`]);
    const declarations = spec ? { 'module-info.class': moduleInfoOf(spec) } : Object.fromEntries(services);
    return [`mods/${name}.jar`, zipOf({ ...under(`${name}/`), ...declarations })];
  });
  const folder = temporaryFolder({ ...Object.fromEntries(jars), 'loose.jar': zipOf(under('loose/', 'Main')) });
  return { folder, args: ['-p', 'mods', '--add-modules=ALL-MODULE-PATH', '-cp', 'loose.jar', ...flags, 'Main'] };
}

function failingOnJvm({ folder, args }: ReturnType<typeof assemble>): string[] {
  const java = path.join(jdkHome(), 'bin', 'java');
  const output = execFileSync(java, ['-XX:TieredStopAtLevel=1', ...args], { cwd: folder, encoding: 'utf8' });
  return output.split(/\r?\n/).filter(Boolean).sort();
}

/** Does what the text of each fix says, by its lines for `module-info.java` or by its flags, where it offers both. */
function withFixes(graph: Graph, findings: readonly Finding[], prefer: 'descriptors' | 'flags'): Graph {
  const { explicit, flags } = structuredClone(graph);
  for (const { fix = '' } of findings) {
    const [first, second] = fix.split(' Or add ');
    // Fixes for `a` and for `b` may each be right alone, and together make a cycle.
    const [, required = '', by = ''] = /`requires (\w+);` in the module-info.java of (\w+)/.exec(first) ?? [];
    const text = second && (prefer === 'flags' || required < by) ? second : first;
    flags.push(...(text.match(/--add-\S*\w/g) ?? []));
    for (const [, kind, rest, name] of text.matchAll(/`(\w+) (.+?);` in the module-info.java of (\w+)/g)) {
      const module = explicit.find((each) => each.name === name);
      if (!module) throw new Error(`${name} has no descriptor: ${fix}`);
      const list = kind as 'requires' | 'exports' | 'opens' | 'uses';
      const clause = rest.replaceAll(',', '').replace('.T.I', '.T$I');
      module[list] = [...module[list].filter((old) => old.split(' ')[0] !== clause.split(' ')[0]), clause];
    }
  }
  return { explicit, flags };
}

const accessesOf = (findings: readonly Finding[]) =>
  [...new Set(findings.map(({ place }) => classNameOf(place?.entry ?? '')))].sort();

test('a fault is reported exactly where `java` fails, and with the fixes applied it does not', async () => {
  const { seed, numRuns } = fuzz(2);
  const [all] = fc.sample(fc.noBias(accesses), { seed, numRuns: 1 });
  const described = (names: readonly string[]) =>
    names.map((name) => `${name}: ${all.find(({ className }) => className === name)?.kind}`);
  const files = await compile(all);
  const seen = new Set<string>();
  for (const graph of fc.sample(fc.noBias(graphs(all)), { seed, numRuns })) {
    const program = assemble(files, all, graph);
    const findings = (await outlineCase({ ...program, name: 'accesses' })).findings.filter(({ id }) =>
      IDS.includes(id),
    );
    const failing = failingOnJvm(program);
    expect(described(accessesOf(findings))).toEqual(described(failing));
    expect(Math.min(failing.length, all.length - failing.length)).toBeGreaterThan(all.length / 8);

    const incurable = findings.filter(({ id }) => id === OTHER_MODULE);
    const curable = findings.filter(({ id }) => id !== OTHER_MODULE);
    for (const prefer of ['descriptors', 'flags'] as const) {
      const fixed = assemble(files, all, withFixes(graph, curable, prefer));
      expect(described(failingOnJvm(fixed))).toEqual(described(accessesOf(incurable)));
    }
    for (const { id } of findings) seen.add(id);
  }
  expect([...seen].sort()).toEqual(IDS.toSorted());
});
