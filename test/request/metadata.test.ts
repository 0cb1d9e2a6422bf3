// biome-ignore-all lint/suspicious/noTemplateCurlyInString: they are placeholders of native-image.properties.
import { describe, expect, test } from 'vitest';
import {
  CONFIG,
  manifest,
  properties,
  reflectedBy,
  reflecting,
  type Tree,
  withoutPlaces,
  workspace,
} from './support.ts';

const json = (value: unknown) => JSON.stringify(value, null, 1);
const named = (name: string) => ({ kind: 'named', name });
const BARE = { flags: [], methods: [], queriedMethods: [], fields: [] };

async function agentOutput(files: Tree) {
  const space = await workspace(Object.fromEntries(Object.entries(files).map(([name, text]) => [`c/${name}`, text])));
  return { ...space, args: '-cp c -H:ConfigurationFileDirectories=c' };
}

test('reachability-metadata.json, in its three versions', async () => {
  const condition = { typeReached: 'a.When' };
  const { read, args } = await agentOutput({
    'reachability-metadata.json': json({
      comment: ['any'],
      reflection: [
        {
          type: 'a.B',
          condition,
          reason: 'tests',
          allPublicMethods: true,
          allDeclaredFields: false,
          methods: [{ name: 'm', parameterTypes: ['[[I', 'a.C[]'] }, { name: 'any' }],
          fields: [{ name: 'f' }],
        },
        { type: '[La.C;', jniAccessible: true, serializable: true },
        { type: { proxy: ['a.I', 'a.J'] } },
        { type: { lambda: { declaringClass: 'a.B', interfaces: ['a.I'] } } },
      ],
      jni: [{ type: 'a.Native' }],
      serialization: [{ type: 'a.Saved', condition }],
      resources: [
        { glob: 'a/**', module: 'm' },
        { bundle: 'i.Texts', module: 'm' },
      ],
      bundles: [{ name: 'n:i.Old', locales: ['de'] }],
    }),
  });
  const { metadata, warnings } = await read(args);
  const array = { ...BARE, type: named('a.C[]'), complete: true };
  expect(warnings).toEqual([]);
  expect(withoutPlaces(metadata)).toEqual({
    reflection: [
      {
        type: named('a.B'),
        condition: 'a.When',
        complete: true,
        flags: ['allPublicMethods'],
        methods: [{ name: 'm', parameterTypes: ['int[][]', 'a.C[]'] }, { name: 'any' }],
        queriedMethods: [],
        fields: ['f'],
      },
      array,
      { ...BARE, type: { kind: 'proxy', interfaces: ['a.I', 'a.J'] }, complete: true },
      { ...BARE, type: { kind: 'lambda', declaringClass: 'a.B', interfaces: ['a.I'] }, complete: true },
    ],
    jni: [array, { ...BARE, type: named('a.Native'), complete: true }],
    serialization: [{ type: named('a.C[]') }, { type: named('a.Saved'), condition: 'a.When' }],
    includedResources: [{ syntax: 'glob', pattern: 'a/**', module: 'm' }],
    excludedResources: [],
    bundles: [{ name: 'i.Texts' }, { name: 'i.Old', module: 'n', locales: ['de'] }],
  });
});

test('the older files, as the tracing agent writes them', async () => {
  const condition = { typeReachable: 'a.When' };
  const { read, args } = await agentOutput({
    'reflect-config.json': json([
      { name: 'a.B', condition, queryAllPublicMethods: true, queriedMethods: [{ name: 'q' }] },
    ]),
    'jni-config.json': json([{ name: 'a.Native', fields: [{ name: 'f', allowWrite: true }] }]),
    'proxy-config.json': json([{ interfaces: ['a.I'], condition }]),
    'serialization-config.json': json({
      types: [{ name: 'a.Saved' }, { name: 'a.Denied' }],
      lambdaCapturingTypes: [{ name: 'a.Host' }],
      proxies: [['a.J']],
    }),
    'serialization-deny-config.json': json([{ name: 'a.Denied' }]),
    'resource-config.json': json({
      resources: {
        includes: [{ pattern: '\\Qa+b.txt\\E' }, { pattern: 'm:\\Qc\\E', condition }],
        excludes: [{ pattern: 'x.*' }],
      },
      globs: [{ glob: '*.g' }],
      bundles: [{ name: 'i.Texts', classNames: ['i.Texts_de'] }],
    }),
    'predefined-classes-config.json': json([{ type: 'agent-extracted', classes: [] }]),
  });
  const { metadata, warnings } = await read(`${args} -H:IncludeResources=a{1,2} -H:IncludeResourceBundles=i.A,m:i.B`);
  expect(warnings).toEqual([]);
  expect(withoutPlaces(metadata)).toEqual({
    reflection: [
      {
        ...BARE,
        type: named('a.B'),
        condition: 'a.When',
        complete: false,
        flags: ['queryAllPublicMethods'],
        queriedMethods: [{ name: 'q' }],
      },
      { ...BARE, type: { kind: 'proxy', interfaces: ['a.I'] }, condition: 'a.When', complete: false },
    ],
    jni: [{ ...BARE, type: named('a.Native'), complete: false, fields: ['f'] }],
    serialization: [
      { type: named('a.Saved') },
      { type: { kind: 'lambda', declaringClass: 'a.Host' } },
      { type: { kind: 'proxy', interfaces: ['a.J'] } },
    ],
    includedResources: [
      { syntax: 'glob', pattern: 'a+b.txt' },
      { syntax: 'regex', pattern: '\\Qc\\E', module: 'm', condition: 'a.When' },
      { syntax: 'glob', pattern: '*.g' },
      { syntax: 'regex', pattern: 'a{1,2}' },
    ],
    excludedResources: [{ syntax: 'regex', pattern: 'x.*' }],
    bundles: [{ name: 'i.Texts', classNames: ['i.Texts_de'] }, { name: 'i.A' }, { name: 'i.B', module: 'm' }],
  });
  expect((await read(`${args} --future-defaults=all`)).metadata.reflection[0].complete).toBe(true);
});

test('files come from JARs, files and resources, each once, and each entry has its line', async () => {
  const { read, at } = await workspace({
    'a.jar': {
      ...properties('Args = -H:ReflectionConfigurationResources=${.}/reflect-config.json,${.}/../more.json'),
      [`${CONFIG}/reflect-config.json`]: '[\n {"name": "Found"},\n\n  {"name": "Too"}]',
      [`${CONFIG}/unused.json`]: '[{"name": "Unused"}]',
      'META-INF/native-image/g/more.json': '[{"name": "Named"}]',
      'root/reachability-metadata.json': reflecting('Rooted'),
    },
    'own.json': '[{"name": "Own"}]',
  });
  const request = await read('-cp a.jar -H:ReflectionConfigurationFiles=own.json -H:ConfigurationResourceRoots=/root/');
  expect(reflectedBy(request).map((name, i) => `${name} ${at(request.metadata.reflection[i].place)}`)).toEqual([
    `Found a.jar!/${CONFIG}/reflect-config.json:2:2`,
    `Too a.jar!/${CONFIG}/reflect-config.json:4:3`,
    'Own own.json:1:2',
    'Rooted a.jar!/root/reachability-metadata.json:1:16',
    'Named a.jar!/META-INF/native-image/g/more.json:1:2',
  ]);
});

test('null stands for an absent section or list', async () => {
  const { read, args } = await agentOutput({
    'reachability-metadata.json': json({
      reflection: null,
      jni: null,
      serialization: null,
      resources: null,
      bundles: null,
      foreign: null,
    }),
    'resource-config.json': json({
      resources: { includes: [{ pattern: '\\Qa[1].txt\\E' }], excludes: null },
      globs: null,
      bundles: [{ name: 'i.Texts', locales: null, classNames: null }],
    }),
  });
  const { metadata, warnings } = await read(args);
  expect(withoutPlaces([metadata.includedResources, metadata.bundles, warnings])).toEqual([
    [{ syntax: 'regex', pattern: '\\Qa[1].txt\\E' }],
    [{ name: 'i.Texts' }],
    [],
  ]);
});

test('an option allows the older condition in the newer file', async () => {
  const { read, args } = await agentOutput({
    'reachability-metadata.json': json({ reflection: [{ type: 'a.B', condition: { typeReachable: 'a.C' } }] }),
  });
  const { metadata } = await read(`${args} -H:+TreatAllTypeReachableConditionsAsTypeReached`);
  expect(metadata.reflection).toMatchObject([{ condition: 'a.C' }]);
});

describe('broken metadata', () => {
  test('gives every fault of every file, with its position and what was expected', async () => {
    const { faults, args } = await agentOutput({
      'reachability-metadata.json': `{"reflection": [
        {"name": "a.B"},
        {"type": 7, "methods": [{"name": "m", "parameterTypes": "int"}]},
        {"type": {"proxy": [1]}, "condition": {"typeReachable": "a.C"}}]}`,
      'reflect-config.json': '[{"name": "a.B"},]',
      'jni-config.json': '{}',
      'resource-config.json': '{"resources": {"includes": ["a.txt"]}}',
    });
    expect(
      await faults(`${args} -H:JNIConfigurationFiles=gone.json -H:JNIConfigurationResources=/jni-config.json`),
    ).toEqual([
      'missing-file at the command line: There is no metadata file gone.json.',
      'missing-file at the command line: There is no resource /jni-config.json on the paths. The name of a resource has no leading /.',
      'invalid-metadata at c/reachability-metadata.json:2:9: Expected the key "type", with a string or an object.',
      'invalid-metadata at c/reachability-metadata.json:3:10: Expected a string or an object for "type", but found 7.',
      'invalid-metadata at c/reachability-metadata.json:3:47: Expected an array for "parameterTypes", but found "int".',
      'invalid-metadata at c/reachability-metadata.json:4:29: Expected a string, but found 1.',
      'invalid-metadata at c/reachability-metadata.json:4:48: Expected "typeReached": "typeReachable" belongs to the older files.',
      "invalid-json at c/reflect-config.json:1:18: Expected another item after ',', but found ']'. Remove the last comma.",
      'invalid-metadata at c/jni-config.json:1:1: Expected an array, but found an object.',
      'invalid-metadata at c/resource-config.json:1:29: Expected an object, but found "a.txt".',
    ]);
  });

  test('an unknown key warns once, and fails only a strict build', async () => {
    const { read, faults, warnings, args } = await agentOutput({
      'reflect-config.json': '[{"name": "A", "metods": []},\n{"name": "B", "metods": []}]',
    });
    const request = await read(args);
    const remark =
      'unknown-metadata-key at c/reflect-config.json:1:16: The key "metods" means nothing here. Did you mean methods?';
    expect([reflectedBy(request), warnings(request)]).toEqual([['A', 'B'], [remark]]);
    expect(await faults(`${args} -H:+StrictConfiguration`)).toEqual([remark]);
  });

  test('what cannot be predicted, or will not match, is said', async () => {
    const { read, args } = await agentOutput({
      'reachability-metadata.json': json({ foreign: { upcalls: [{}] } }),
      'predefined-classes-config.json': json([{ type: 'agent-extracted', classes: [{ hash: 'ab' }] }]),
      'empty/readme.txt': '',
    });
    const request = await read(`${args},c/empty -H:IncludeResources=(?:a|b)`);
    const ids = ['no-metadata', 'colon-in-pattern', 'metadata-not-modelled', 'metadata-not-modelled'];
    expect([...request.warnings, ...request.gaps].map(({ id }) => id)).toEqual(ids);
  });

  test('a folder that the agent still writes to is refused', async () => {
    const { faults, args } = await agentOutput({ '.lock': '1', 'reflect-config.json': '[' });
    expect(await faults(args)).toEqual([expect.stringMatching(/^locked-metadata/)]);
  });
});

describe('the metadata repository', () => {
  const library = (folder: string, index: Record<string, unknown>[]) => ({
    [`${folder}/index.json`]: json(index),
    ...Object.fromEntries(
      index.map(({ 'metadata-version': v }) => [
        `${folder}/${v}/reachability-metadata.json`,
        reflecting(`${folder} ${v}`),
      ]),
    ),
  });
  const repository = {
    ...library('org.a/lib', [
      { 'metadata-version': 'latest', latest: true },
      { 'metadata-version': 'default', 'default-for': '1\\..*' },
      { 'metadata-version': 'tested', 'tested-versions': ['1.2'], override: true },
    ]),
    ...library('org.b/lib', [
      {
        'metadata-version': '1',
        latest: true,
        'tested-versions': ['7.0'],
        'allowed-packages': ['com.b'],
        requires: ['org.c:extra'],
      },
    ]),
    ...library('org.c/extra', [{ 'metadata-version': '1', latest: true }]),
  };
  const pom = (group: string, artifact: string, version: string) => ({
    [`META-INF/maven/${group}/${artifact}/pom.properties`]: `groupId=${group}\nartifactId=${artifact}\nversion=${version}`,
  });
  const own = { [`${CONFIG}/reachability-metadata.json`]: reflecting('own') };

  test.each([
    [
      'a tested version, which overrides',
      'lib-1.2.jar',
      { ...own, ...pom('org.a', 'lib', '1.2') },
      ['org.a/lib tested'],
    ],
    ['a default', 'lib-1.3.jar', { ...own, ...pom('org.a', 'lib', '1.3') }, ['org.a/lib default', 'own']],
    ['else the latest', 'lib-11.3.jar', { 'org/a/A.class': '' }, ['org.a/lib latest']],
    ['by its packages, with what it requires', 'lib-5.jar', { 'com/b/B.class': '' }, ['org.b/lib 1', 'org.c/extra 1']],
    ['by its folders', 'm2/org/a/lib/1.0/lib-1.0.jar', { 'X.class': '' }, ['org.a/lib default']],
    [
      'a merged JAR',
      'app.jar',
      { ...pom('org.a', 'lib', '3'), ...pom('org.c', 'extra', '3') },
      ['org.a/lib latest', 'org.c/extra 1'],
    ],
    ['by the group in its name', 'org.a.lib-1.0.jar', { 'X.class': '' }, ['org.a/lib default']],
    ['with a classifier', 'lib-1.2-linux.jar', { ...own, ...pom('org.a', 'lib', '1.2') }, ['org.a/lib tested']],
    [
      'by the version in its manifest',
      'lib.jar',
      { ...manifest('Bundle-Version: 1.2'), 'org/a/A.class': '' },
      ['org.a/lib tested'],
    ],
    [
      'the group that has its version',
      'lib-1.2.jar',
      { 'com/b/B.class': '', 'org/a/A.class': '' },
      ['org.a/lib tested'],
    ],
    [
      'the group with the nearest version',
      'lib-8.jar',
      { 'com/b/B.class': '', 'org/a/A.class': '' },
      ['org.b/lib 1', 'org.c/extra 1'],
    ],
    [
      "an override within a merged JAR, which spares the application's files",
      'app-all.jar',
      { ...own, ...pom('org.a', 'lib', '1.2'), 'META-INF/native-image/org.a/lib/jni-config.json': '[' },
      ['org.a/lib tested', 'own'],
    ],
    [
      'not what a library shades',
      'tool-1.jar',
      { ...pom('org.t', 'tool', '1'), ...pom('org.a', 'lib', '3'), 'org/t/org/a/A.class': '' },
      [],
    ],
    ['not a namesake', 'lib-1.2.jar', { 'other/A.class': '' }, []],
  ])('%s', async (_, name, jar, expected) => {
    const unpacked = Object.fromEntries(
      Object.entries(repository).map(([file, text]) => [`clone/metadata/${file}`, text]),
    );
    const { read } = await workspace({ [name]: jar, 'repository.zip': repository, ...unpacked });
    for (const metadataRepository of ['repository.zip', 'clone']) {
      expect(reflectedBy(await read(`-cp ${name}`, { metadataRepository }))).toEqual(expected);
    }
  });

  test('says where it guesses or gives up, and only there', async () => {
    const { read, warnings } = await workspace({
      'lib-1.0.jar': { 'org/a/A.class': '' },
      'extra-1.jar': { 'other/A.class': '' },
      'lib-3.jar': pom('org.a', 'lib', '3'),
      'unknown-1.jar': { 'A.class': '' },
      'repository.zip': repository,
    });
    expect(warnings(await read('-cp *', { metadataRepository: 'repository.zip' }))).toEqual([
      expect.stringMatching(/^unknown-coordinates .* extra-1\.jar gets no entry .* org\.c:extra/),
      expect.stringMatching(/^guessed-coordinates .* took lib-1\.0\.jar for org\.a:lib\./),
    ]);
  });

  test('a required artifact that is on the path goes by its own version, and an entry may have no folder', async () => {
    const entries = {
      ...repository,
      'org.f/front/index.json': json([{ 'metadata-version': 'none', latest: true, requires: ['org.a:lib'] }]),
    };
    const unpacked = Object.fromEntries(Object.entries(entries).map(([file, text]) => [`unpacked/${file}`, text]));
    const { read } = await workspace({
      'front-9.jar': pom('org.f', 'front', '9'),
      'lib-1.3.jar': pom('org.a', 'lib', '1.3'),
      'repository.zip': entries,
      ...unpacked,
    });
    for (const metadataRepository of ['repository.zip', 'unpacked']) {
      const request = await read('-cp front-9.jar:lib-1.3.jar', { metadataRepository });
      expect([reflectedBy(request), request.warnings]).toEqual([['org.a/lib default'], []]);
    }
  });

  test('the older layout has packages and `requires` in an index at its root', async () => {
    const index = {
      'index.json': json([{ module: 'org.a:lib', 'allowed-packages': ['x'], requires: ['org.c:extra'] }]),
    };
    const { read } = await workspace({ 'lib-9.jar': { 'x/A.class': '' }, 'old.zip': { ...repository, ...index } });
    expect(reflectedBy(await read('-cp lib-9.jar', { metadataRepository: 'old.zip' }))).toEqual([
      'org.a/lib latest',
      'org.c/extra 1',
    ]);
  });

  test('another archive is refused', async () => {
    const { faults } = await workspace({ 'a.zip': { 'a.txt': '' } });
    expect(await faults('Main', { metadataRepository: 'a.zip' })).toEqual([expect.stringMatching(/^not-a-repository/)]);
  });
});
