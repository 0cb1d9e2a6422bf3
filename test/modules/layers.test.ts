import fs from 'node:fs';
import zlib from 'node:zlib';
import { expect, test } from 'vitest';
import { answerFileOf } from '../../corpus/cases.ts';
import { LAYER_POLICIES } from '../../model/module.ts';
import { zipOf } from '../archive/zip-writer.ts';
import { buildCorpusCase, TESTED_CASES } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { classesIn, modulePath } from './module-jar.ts';
import { isApplication, layersOf, open } from './support.ts';

const CODEC = { service: 'spi.C' };
const MODULES = modulePath(
  {
    name: 'app',
    requires: ['middle', 'static optional', 'static idle'],
    uses: ['spi.C'],
    opens: ['app to middle idle'],
  },
  {
    name: 'middle',
    requires: ['transitive spi', 'leaf'],
    exports: ['middle to app idle'],
    packages: ['middle', 'middle.impl'],
  },
  { name: 'spi', open: true, exports: ['spi'] },
  { name: 'leaf', exports: ['leaf to idle'] },
  { name: 'optional' },
  { name: 'idle' },
  { name: 'data' },
  { name: 'codec', requires: ['spi'], provides: [{ ...CODEC, providers: ['codec.C'] }] },
  { name: 'spare', requires: ['spi'], provides: [{ ...CODEC, providers: ['spare.C'] }] },
);
const REACHABLE = ['app.C', 'optional.C', 'codec.C', 'java.lang.Object'];
const TABLE = { name: 'data/table.csv', module: 'data', kind: 'file', causes: [] } as const;

async function layers(options = '') {
  const { program } = await open(temporaryFolder(MODULES), `-p mods -m app/app.C ${options}`.trim());
  return layersOf(program, REACHABLE, { resources: [TABLE] });
}

test('each policy has its modules, each with its reason', async () => {
  const { layers: all } = await layers();
  const described = LAYER_POLICIES.map((policy) => {
    const modules = all[policy].filter(isApplication);
    return [
      policy,
      modules.map(({ name, reason }) => `${name} ${reason.kind}${'by' in reason ? ` ${reason.by}` : ''}`),
    ];
  });
  const required = ['leaf required middle', 'middle required app'];
  expect(Object.fromEntries(described)).toEqual({
    reachable: ['app used', 'codec used', 'data used', 'optional used'],
    closure: ['app used', 'codec used', 'data used', ...required, 'optional used', 'spi required codec'],
    jvm: ['app root', 'codec provider app', ...required, 'spare provider app', 'spi required middle'],
    graalvm: ['app root', 'data root', ...required, 'spi required middle'],
  });
});

test("the builder's modules are in the closure, and bring nothing with them", async () => {
  const { layers: all, modules } = await layers();
  const builder = new Set(modules.filter((module) => module.builder).map(({ descriptor }) => descriptor.name));
  const others = all.closure.filter((module) => !isApplication(module) && !builder.has(module.name));
  expect(others.map(({ name }) => name)).toEqual(['java.base']);
  expect(all.closure.map(({ name }) => name)).toContain('org.graalvm.nativeimage.builder');
});

test('a layer has what each module reads, exports, opens and is bound to', async () => {
  const grants = '--add-reads leaf=app --add-exports middle/middle.impl=ALL-UNNAMED --add-opens app/app=leaf';
  const layer = (await layers(grants)).layers.closure;
  const member = (name: string) => layer.find((module) => module.name === name);
  expect(member('app')).toEqual({
    name: 'app',
    reason: { kind: 'used' },
    reads: ['java.base', 'middle', 'optional', 'spi'],
    exports: [],
    opens: [{ package: 'app', to: ['leaf', 'middle'] }],
    bindings: [{ ...CODEC, modules: ['codec'] }],
  });
  expect(member('middle')?.exports).toEqual([
    { package: 'middle', to: ['app'] },
    { package: 'middle.impl', to: ['ALL-UNNAMED'] },
  ]);
  expect(member('leaf')).toMatchObject({ reads: ['app', 'java.base'], exports: [] });
  expect(member('spi')?.opens).toEqual([{ package: 'spi', to: [] }]);
});

test('an automatic module reads, exports and opens everything, and only `java` and the builder bring in the others', async () => {
  const automatic = { 'mods/text.jar': zipOf(classesIn('text')), 'mods/spare.jar': zipOf(classesIn('spare')) };
  const cwd = temporaryFolder({ ...modulePath({ name: 'app', requires: ['text'] }), ...automatic });
  const { closure, graalvm } = layersOf((await open(cwd, '-p mods -m app/app.C')).program).layers;
  const everything = [{ package: 'text', to: [] }];
  expect(closure.filter(isApplication)).toMatchObject([
    { name: 'app', reads: ['java.base', 'text'] },
    {
      name: 'text',
      reads: closure.map(({ name }) => name).filter((name) => name !== 'text'),
      exports: everything,
      opens: everything,
    },
  ]);
  expect(graalvm.filter(isApplication)).toMatchObject([
    { name: 'app', reads: ['java.base', 'spare', 'text'] },
    { name: 'spare', reason: { kind: 'automatic', by: 'text' } },
    { name: 'text' },
  ]);
});

test('a module tells what uses it, whatever the order of discovery', async () => {
  const { program } = await open(
    temporaryFolder(MODULES),
    '-p mods -m app/app.C --add-modules idle --limit-modules app',
  );
  const reflected = [{ name: 'module-info', source: program.modules.get('leaf')?.index ?? -1 }];
  const resources = [TABLE, { ...TABLE, module: 'spare', kind: 'absent' } as const];
  const classes = ['middle.impl.C', 'middle.C', 'app.C'];
  const { modules } = layersOf(program, classes, { reflected, resources });
  const described = modules
    .filter(({ descriptor }) => isApplication(descriptor))
    .map(({ descriptor, observable, uses, reachablePackages }) => [
      descriptor.name,
      [observable, uses.map(({ kind, name = '' }) => `${kind} ${name}`.trim()), reachablePackages],
    ]);

  expect(Object.fromEntries(described)).toEqual({
    app: [true, ['main', 'class app.C'], ['app']],
    codec: [false, [], []],
    data: [false, ['resource data/table.csv'], []],
    idle: [true, ['added'], []],
    leaf: [true, ['reflection module-info'], []],
    middle: [true, ['class middle.C'], ['middle', 'middle.impl']],
    optional: [false, [], []],
    spare: [false, [], []],
    spi: [true, [], []],
  });
  expect(layersOf(program, classes.toReversed(), { reflected, resources }).modules).toEqual(modules);
});

test.for(TESTED_CASES)("given the builder's classes and resources for %s, graalvm gives its layer", async (name) => {
  const { folder, args } = await buildCorpusCase(name);
  const { program } = await open(folder, args);
  const facts = zlib
    .gunzipSync(fs.readFileSync(answerFileOf(name)))
    .toString()
    .split('\n')
    .map((line) => line.split('\t'));
  const rows = (kind: string) => facts.filter((fact) => fact[0] === kind).map((fact) => fact.slice(1));
  const classes = rows('type').map(([className]) => className);
  const resources = rows('resource')
    .filter(([, module]) => module !== '-')
    .map(([resource, module]) => ({ ...TABLE, name: resource, module }));

  const { graalvm } = layersOf(program, classes, { resources }).layers;
  expect(graalvm.map((module) => module.name)).toEqual(rows('layer').flat().sort());
});
