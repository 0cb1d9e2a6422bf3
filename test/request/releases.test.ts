import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { compileGlob } from '../../analyzer/input/resources/glob.ts';
import { compileRegex } from '../../analyzer/input/resources/regex.ts';
import { addMetadataFor } from '../../analyzer/store/legacy-metadata-folder.ts';
import { legacyFilesOf } from '../../model/legacy-metadata.ts';
import { versionOf } from '../../model/release.ts';
import { runCli } from '../cli/run-cli.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { CONFIG, reflectedBy, withoutPlaces, workspace } from './support.ts';

describe('the release', () => {
  test.for([
    ['17.0.9', undefined, '21.0.2'],
    ['21', undefined, '21.0.2'],
    ['21.0.8', undefined, '21.0.8'],
    ['22.0.1', undefined, '21.0.2'],
    ['23.0.1', undefined, '25.0.2'],
    ['26', undefined, '25.0.2'],
    ['25.0.1', '21', '21.0.2'],
    ['21.0.8', '21', '21.0.8'],
    ['21.0.8', '21.0.2', '21.0.2'],
    ['21.0.8', '25', '25.0.2'],
  ] as const)('for JDK %s and --graalvm %s is %s', async ([version, graalvm, expected]) => {
    const { read } = await workspace({ 'jdk/release': `JAVA_VERSION="${version}"`, 'jdk/lib/modules': '' });
    expect(versionOf((await read('Main', { jdk: 'jdk', graalvm })).release)).toBe(expected);
  });

  test.for(['17', '215', '21.x', ''])('%j has no profile', async (graalvm) => {
    const { faults } = await workspace();
    expect(await faults('Main', { graalvm })).toEqual([expect.stringContaining('Name 21 or 25')]);
  });
});

describe('metadata for a later release', () => {
  const files = {
    [`lib/${CONFIG}/reachability-metadata.json`]: JSON.stringify({
      reflection: [{ type: 'a.New', condition: { typeReached: 'a.Guard' }, serializable: true }],
    }),
    [`lib/${CONFIG}/reflect-config.json`]: JSON.stringify([{ name: 'a.Old', condition: { typeReachable: 'a.Guard' } }]),
    [`lib/${CONFIG}/resource-config.json`]: JSON.stringify({
      resources: { includes: [{ pattern: '\\Qa.txt\\E' }] },
      globs: [{ glob: '*.csv' }],
    }),
  };
  const readWith = async (graalvm: string) => (await workspace(files)).read('-cp lib Main', { graalvm });

  test('is not read by 21.0.2, which takes a quotation as a regex', async () => {
    const request = await readWith('21.0.2');
    expect(reflectedBy(request)).toEqual(['a.Old']);
    expect(withoutPlaces(request.metadata.includedResources)).toEqual([{ syntax: 'regex', pattern: '\\Qa.txt\\E' }]);
    expect(request.unreadMetadata).toMatchObject({
      reflection: [{ type: { name: 'a.New' } }],
      includedResources: [{ pattern: '*.csv' }],
    });
    expect(request.files.filter(({ unread }) => unread).map(({ format }) => format)).toEqual(['reachability']);
  });

  test('is read by 21.0.5, without its conditions and the keys of later schemas', async () => {
    const { metadata, unreadMetadata } = await readWith('21.0.5');
    expect(metadata.reflection.map(({ condition }) => condition)).toEqual([undefined, 'a.Guard']);
    expect([metadata.includedResources.length, metadata.serialization]).toEqual([2, []]);
    expect(unreadMetadata).toMatchObject({ reflection: [], serialization: [{ type: { name: 'a.New' } }] });
  });

  test('is marked by `config` where --graalvm names a release that skips it', async () => {
    const { cwd } = await workspace(files);
    const listing = async (graalvm: string) =>
      (await runCli(['config', '--graalvm', graalvm, '-cp', 'lib'], { cwd })).stdout;
    expect(await listing('21.0.2')).toMatch(/reachability-metadata\.json \(not read\)/);
    expect(await listing('25')).not.toContain('not read');
  });

  test('is read in full by 25', async () => {
    const { metadata, unreadMetadata } = await readWith('25');
    expect(metadata.reflection.map(({ condition }) => condition)).toEqual(['a.Guard', 'a.Guard']);
    expect(Object.values(unreadMetadata).flat()).toEqual([]);
  });

  test('fails only a build that opens it', async () => {
    const file = `lib/${CONFIG}/reachability-metadata.json`;
    const broken = await workspace({ [file]: '{' });
    expect(await broken.faults('-cp lib Main', { graalvm: '21.0.2' })).toEqual([]);
    expect(await broken.faults('-cp lib Main', { graalvm: '21.0.5' })).toHaveLength(1);

    const { read, findings } = await workspace({ [file]: '{"resources": [{"bundle": "a.Texts"}]}' });
    expect(findings(await read('-cp lib Main', { graalvm: '21.0.5' }))).toEqual([
      expect.stringContaining('GraalVM 21.0.5 refuses a bundle under "resources".'),
    ]);
    expect(findings(await read('-cp lib Main', { graalvm: '25' }))).toEqual([]);
  });
});

describe('the files for 21', () => {
  const NAMES = ['a.txt', 'aatxt', 'd/a.txt', 'd/e/a.txt', 'd/b+(1).txt', 'd/[x]*.txt', 'c:d.txt', 'dx/a.txt', 'é.txt'];

  test.for([
    'a.txt',
    '*.txt',
    'd/**',
    '**/a.txt',
    'd/**/*.txt',
    'd**/a.txt',
    'd/b+(1).txt',
    'd/\\[x\\]\\*.txt',
    'c:d.txt',
    '**',
  ])('have a regex that matches what the glob %s does', (glob) => {
    const [{ content }] = legacyFilesOf({ resources: [{ glob }] });
    const [{ pattern }] = JSON.parse(JSON.stringify(content)).resources.includes;
    const matches = NAMES.filter(compileGlob(glob).matches);
    expect(matches).not.toEqual([]);
    expect(NAMES.filter(compileRegex(pattern).matches)).toEqual(matches);
    expect(pattern).not.toContain(':');
  });

  test('keep what they hold, in whichever form, and get nothing twice', async () => {
    const folder = temporaryFolder({
      'proxy-config.json': '[["a.Old"]]',
      'serialization-config.json': '[{"name": "a.Old"}]',
      'resource-config.json': '{"resources": [{"pattern": "old"}]}',
    });
    const metadata = {
      reflection: [{ type: { proxy: ['a.New'] } }, { type: 'a.New', serializable: true, jniAccessible: true }],
      resources: [{ module: 'm', glob: 'new' }, { bundle: 'a.Texts' }],
    } as const;
    const edits = await addMetadataFor(21, folder, metadata);
    for (const { file, content } of edits) fs.writeFileSync(file, content);

    expect(
      Object.fromEntries(edits.map(({ file, content }) => [path.basename(file), JSON.parse(`${content}`)])),
    ).toEqual({
      'reflect-config.json': [expect.objectContaining({ name: 'a.New', queryAllDeclaredMethods: true })],
      'jni-config.json': [{ name: 'a.New' }],
      'proxy-config.json': [{ interfaces: ['a.Old'] }, { interfaces: ['a.New'] }],
      'serialization-config.json': {
        types: [{ name: 'a.Old' }, { name: 'a.New' }],
        lambdaCapturingTypes: [],
        proxies: [],
      },
      'resource-config.json': {
        resources: { includes: [{ pattern: 'old' }, { pattern: 'm:new' }] },
        bundles: [{ name: 'a.Texts' }],
      },
    });
    expect((await addMetadataFor(21, folder, metadata)).flatMap(({ added }) => added)).toEqual([]);
  });

  test('of another form are refused', async () => {
    const folder = temporaryFolder({ 'reflect-config.json': '{"reflection": []}' });
    await expect(addMetadataFor(21, folder, { reflection: [{ type: 'a.B' }] })).rejects.toThrow(
      'the form of a reflect',
    );
  });
});
