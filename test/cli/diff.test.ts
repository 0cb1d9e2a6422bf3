import { beforeAll, describe, expect, test } from 'vitest';
import { diff, type Image } from '../../analyzer/index.ts';
import { stableName } from '../../analyzer/queries/stable-name.ts';
import { jdkHome } from '../support/cases.ts';
import { runCli } from './run-cli.ts';
import { analyzeShop, buildShop, workspace } from './shop.ts';

let plain: Image;
let grown: Image;
beforeAll(async () => {
  [plain, grown] = [await analyzeShop('plain'), await analyzeShop('grown')];
});

const own = (names: readonly string[]) => names.filter((name) => /^(web|core|store)\b/.test(name));

describe('two Images', () => {
  test('one new call is the first cause of all that it brings', () => {
    const { came, went } = diff(plain, grown);
    expect(went.groups).toEqual([]);
    expect(came.groups[0].cause).toEqual({ description: 'web.Main#main (Main.java:5) calls store.Orders#save' });
    expect(came.groups[0].modules).toEqual(expect.arrayContaining(['java.sql', 'java.xml', 'store']));
    expect(came.groups[0].classes).toContain('java.sql.Date');
    expect(own(came.groups[0].methods)).toEqual(['store.Clock#now()Ljava/lang/Object;', 'store.Orders#save()V']);
    expect(came.groups.flatMap(({ methods }) => methods).sort()).toEqual(came.methods);
    expect(diff(grown, plain)).toMatchObject({ changed: true, came: went, went: came });
  });

  test('an added module is the cause of those that it requires', async () => {
    const [{ cause, modules }] = diff(plain, await analyzeShop('plain', ['--add-modules=store'])).came.groups;
    expect([cause.description, modules]).toEqual(['--add-modules names store', expect.arrayContaining(['java.sql'])]);
  });

  test('lambda numbers and line shifts are no change', async () => {
    const shifted = await analyzeShop('shifted');
    expect(shifted.methods.map(({ name }) => name)).toContain('lambda$greet$1');
    const { run } = await workspace({ plain, shifted });
    expect(await run('diff plain.json shifted.json --exit-code')).toEqual({
      status: 0,
      stdout: 'No change.\n',
      stderr: '',
    });
  });

  test('prints text, JSON and Markdown, and exits 1 only when asked to', async () => {
    const finding = { id: 'x', severity: 'note', message: 'in `a` | <b>\n```', subject: 'y\n```' } as const;
    const { run } = await workspace({ plain, grown: { ...grown, findings: [...grown.findings, finding] } });
    const text = await run('diff plain.json grown.json');
    expect(text.status).toBe(0);
    expect(text.stdout).toMatch(
      /^Added \+\S+ kB, because web\.Main#main \(Main\.java:5\) calls store\.Orders#save\n {2}\+ module/,
    );
    const json = await run('diff grown.json plain.json --format json --exit-code');
    expect([json.status, JSON.parse(json.stdout).went.findings]).toEqual([1, expect.arrayContaining(['x y\n```'])]);
    const markdown = (await run('diff plain.json grown.json --format markdown')).stdout.split('\n');
    expect(markdown).toContain('+ module store');
    expect(markdown).toContain('+ finding x y\\u000a```');
    expect(markdown).toContain('Cause: ```` in `a` | <b>\\u000a``` ````');
  });

  test.each([
    ['diff plain.json', 'either a second Image or the arguments'],
    ['diff plain.json plain.json -jar a.jar', 'either a second Image or the arguments'],
    ['diff plain.json .', 'is a saved Image, and . is not'],
    ['diff .', 'name a second set'],
    ['diff . . --from plain.json', 'no metadata can be added'],
  ])('refuses %s', async (line, message) => {
    const { run } = await workspace({ plain });
    expect(await run(line)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  });
});

describe('two sets of metadata', () => {
  const files = {
    'old/reflect-config.json': [{ name: 'core.Money', methods: [{ name: 'format', parameterTypes: ['int'] }] }],
    'old/resource-config.json': {
      resources: { includes: [{ pattern: '\\Qweb/index.html\\E' }, { pattern: '.*draft.*' }] },
    },
    'new/reachability-metadata.json': {
      resources: [{ glob: 'web/index.html' }],
      reflection: [
        {
          type: 'core.Money',
          methods: [
            { name: 'refund', parameterTypes: [] },
            { name: 'format', parameterTypes: ['int'] },
          ],
        },
      ],
    },
  };

  test('differ by their entries, whatever the format', async () => {
    const { run } = await workspace({}, files);
    const { status, stdout } = await run('diff old new --exit-code');
    expect([status, ...stdout.split('\n')]).toEqual([
      1,
      expect.stringMatching(/^\+ reflection {2}core\.Money#refund\(\) {2}new.reachability-metadata\.json:8:5$/),
      expect.stringMatching(/^- resource {4}\.\*draft\.\* \(regex\) {2}old.resource-config\.json:7:7$/),
      '',
      '1 entry added, 1 removed.',
      '',
    ]);
    expect((await run('diff old/reflect-config.json old/reflect-config.json')).stdout).toBe('No change.\n');
  });

  test('leave out what a file of the set denies', async () => {
    const both = [{ name: 'core.Money' }];
    const { run } = await workspace(
      {},
      {
        'a/serialization-config.json': both,
        'a/serialization-deny-config.json': both,
        'b/serialization-config.json': [],
      },
    );
    expect((await run('diff a b')).stdout).toBe('No change.\n');
  });

  test.each(['new', 'new/reachability-metadata.json'])('differ by what they do to a program: %s', async (newer) => {
    const { cwd } = await workspace({}, files);
    const { folder, args } = await buildShop('plain');
    const line = ['diff', `${cwd}/old`, `${cwd}/${newer}`, ...args, '--jdk', jdkHome(), '--format', 'json'];
    const { came, went } = JSON.parse((await runCli(line, { cwd: folder })).stdout);
    expect([own(came.methods), own(went.resources)]).toEqual([['core.Money#refund()V'], ['web:web/draft.html']]);
    const group = came.groups.find((each) => each.methods.includes('core.Money#refund()V'));
    expect(group.cause.place).toMatchObject({ file: expect.stringContaining('reachability-metadata.json'), line: 8 });
  });
});

test.each([
  ['a.B#lambda$run$12(I)V', 'a.B#lambda$run(I)V'],
  ['a.B#lambda$run$6f2a91c3$1()V', 'a.B#lambda$run()V'],
  ['a.B#run$lambda$3$lambda-1()V', 'a.B#run$lambda$lambda()V'],
  ['a.B$#$anonfun$run$2$adapted()V', 'a.B$#$anonfun$run$adapted()V'],
  ['a.B#access$100(La/B$1;)V', 'a.B#access$(La/B$1;)V'],
  ['a.B$1#run$2(La/B$2;)V', 'a.B$1#run$2(La/B$2;)V'],
  ['a.B$1', 'a.B$1'],
])('the stable name of %s', (name, stable) => {
  expect([stableName(name), stableName(stable)]).toEqual([stable, stable]);
});
