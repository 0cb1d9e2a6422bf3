import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { type Image, loadImage } from '../../analyzer/index.ts';
import { formatFacts } from '../../cli/formats/facts.ts';
import { formatSummary, summaryDocument } from '../../cli/formats/summary.ts';
import { analyzeCorpusCase } from '../support/analyze.ts';
import { jdkHome } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { runCli } from './run-cli.ts';
import { analyzeShop, buildShop, workspace } from './shop.ts';

let shop: Image;
let edges: Image;
beforeAll(async () => {
  [shop, edges] = [await analyzeShop('plain'), await analyzeCorpusCase('layer-edges')];
});

describe('analyze', () => {
  test('prints the same from the arguments as from the Image that it saved', async () => {
    const { folder, args } = await buildShop('plain');
    const file = path.join(temporaryFolder(), 'new folder', 'image.json');
    const fresh = await runCli(['analyze', ...args, '--jdk', jdkHome(), '--save', file], { cwd: folder });
    expect(fresh).toEqual({ status: 0, stderr: '', stdout: expect.stringMatching(/^Entry point +web\.Main#main$/m) });
    expect(fresh.stdout).toMatch(/application: core and web\n.*JDK: java\.base.*\n.*left out: store\n/s);
    expect(fresh.stdout).not.toContain('--add-modules');
    expect(await runCli(['analyze', '--from', file])).toEqual(fresh);
    expect(fs.readdirSync(path.dirname(file))).toEqual(['image.json']);
  });

  test('fits one screen, and names the flag for the modules that GraalVM omits', async () => {
    const { stdout } = await (await workspace({ edges })).run('analyze --from edges.json');
    expect(stdout.split('\n').length).toBeLessThanOrEqual(36);
    expect(stdout).toContain('codec.made and codec.zip are used, but GraalVM will leave them out of the boot layer.');
    const [flag] = /--add-modules=\S+/.exec(stdout) ?? [''];
    const fixed = await analyzeCorpusCase('layer-edges', { args: [flag] });
    expect(summaryDocument(fixed, 'closure')).not.toHaveProperty('layer.omittedByGraalvm');
  });

  test('reports gaps and counts findings', async () => {
    const gap = { id: 'feature', severity: 'warning', message: 'The Feature a.B is not run.' } as const;
    const findings = [gap, gap, { ...gap, severity: 'error' as const }].map((each) => ({ ...each, subject: 'x' }));
    const { run } = await workspace({ image: { ...shop, gaps: [gap], findings } });
    expect((await run('analyze --from image.json')).stdout).toMatch(
      /Findings +1 error, 2 warnings .*\nNot covered +The Feature a\.B is not run\./,
    );
  });

  test('prints facts without generated classes, and JSON', async () => {
    const { run } = await workspace({ shop });
    const facts = (await run('analyze --from shop.json --format facts --layer jvm')).stdout.split('\n');
    expect(facts.filter((line) => /^\w+\tweb\b/.test(line))).toEqual([
      'type\tweb.Main\tweb\t-\tsimulated',
      'type\tweb.Page\tweb\tinstantiated\tsimulated',
      'method\tweb.Main#greet()V',
      'method\tweb.Main#lambda$greet$0()V',
      'method\tweb.Main#main([Ljava/lang/String;)V',
      'method\tweb.Page#<init>()V',
      'method\tweb.Page#heard()V',
      'resource\tweb/index.html\tweb\tfile',
      'layer\tweb',
    ]);
    expect(JSON.parse((await run('analyze --from shop.json --format json')).stdout)).toMatchObject({
      application: { classes: 5, methods: 8, resources: 1, resourceBytes: 12 },
      layer: { policy: 'closure', application: ['core', 'web'], out: ['store'] },
    });
  });

  test('leaves alone the parts of the Image that are worked out on first access', () => {
    const used = new Set<PropertyKey>();
    const watched = new Proxy(shop, { get: (image, name) => used.add(name) && Reflect.get(image, name) });
    formatSummary(watched, 'closure', 100);
    summaryDocument(watched, 'closure');
    formatFacts(watched, 'closure');
    expect(['registrations', 'derivations', 'misses'].filter((name) => used.has(name))).toEqual([]);
  });
});

test('layer gives each module with its reason', async () => {
  const { run } = await workspace({ edges });
  const { stdout } = await run('layer --from edges.json');
  expect(stdout).toMatch(/^ {2}app +app\.jar +the main module$/m);
  expect(stdout).toMatch(/^ {2}leaf +leaf\.jar +required by middle$/m);
  expect(stdout).toMatch(/^ {2}idle\.optional .* only `requires static` in app$/m);
  expect(stdout).toMatch(/^ {2}stray .* required by added, which is out$/m);
  expect((await run('layer --from edges.json --full')).stdout).toContain('spi.Codec (from codec.made codec.zip)');
  const { modules, out } = JSON.parse((await run('layer --from edges.json --layer graalvm --format json')).stdout);
  expect(out).toContain('codec.zip');
  expect(modules).toContainEqual(
    expect.objectContaining({ name: 'direct', group: 'application', loader: 'application' }),
  );
});

test('resources gives sizes, origins, and what each rule matched', async () => {
  const idle = {
    kind: 'regex',
    pattern: '/x',
    active: true,
    place: { argument: '-H:IncludeResources=/x' },
    matches: [],
  } as const;
  const { run } = await workspace({ shop: { ...shop, resourceRules: [...shop.resourceRules, idle] } });
  const { stdout } = await run('resources --from shop.json');
  expect(stdout).toContain('web.jar (module web)\n  12 B  web/index.html  -H:IncludeResources=web/index.html\n');
  expect(stdout).toMatch(/Rules on the command line\n +regex +\/x +matches nothing/);
  expect(stdout).not.toContain('draft.html');
  expect(JSON.parse((await run('resources --from shop.json --format json')).stdout).resources).toContainEqual(
    expect.objectContaining({
      name: 'web/index.html',
      copies: [{ origin: expect.stringMatching(/web\.jar$/), bytes: 12 }],
    }),
  );
});

describe('a saved Image', () => {
  test('is plain JSON, and reads back the same however it is formatted', async () => {
    const { cwd } = await workspace({ shop });
    const expected = JSON.stringify(shop);
    const file = path.join(cwd, 'shop.json');
    expect(JSON.stringify(await loadImage(file))).toBe(expected);
    const document = JSON.parse(fs.readFileSync(file, 'utf8'));
    for (const text of [
      JSON.stringify(document),
      `\ufeff${JSON.stringify(document, null, 1).replaceAll('\n', '\r\n')}`,
    ]) {
      fs.writeFileSync(file, text);
      expect(JSON.stringify(await loadImage(file))).toBe(expected);
    }
  });

  test.each<[string, (text: string) => string]>([
    ['cut short', (text) => text.slice(0, 5000)],
    ['not a saved Image', () => '{ "version": 1, "rules": [] }'],
    ['not a saved Image', () => 'null'],
    ['has format version 3', (text) => text.replace('"version":2', '"version":3')],
    ['has no "methods"', (text) => text.replace('\n"methods":', '\n"others":')],
    ['classes[0].name is not a string', (text) => text.replace(/\n"classes":\[\{/, '$&"source":0},{')],
    ['"methods" points at nothing', (text) => text.replace(/"owner":\d+/, '"owner":9999999')],
    ['"derivations" points at nothing', (text) => text.replace(/"facts":\[\d+/, '"facts":[99999999')],
  ])('is refused: %s', async (message, damage) => {
    const { cwd, run } = await workspace({ shop });
    fs.writeFileSync(path.join(cwd, 'bad.json'), damage(fs.readFileSync(path.join(cwd, 'shop.json'), 'utf8')));
    const { status, stderr } = await run('why class:web.Page --from bad.json');
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(stderr).toContain('at bad.json');
  });
});
