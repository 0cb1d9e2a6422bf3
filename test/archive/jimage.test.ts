import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type Bytes, bytesInMemory } from '../../analyzer/input/archive/bytes.ts';
import { jimagePathOf } from '../../analyzer/input/archive/find-jdk.ts';
import { openJimage } from '../../analyzer/input/archive/jimage.ts';
import { decompressResource } from '../../analyzer/input/archive/jimage-compression.ts';
import { readJimageIndex } from '../../analyzer/input/archive/jimage-index.ts';
import { cachedFolder } from '../../corpus/cache.ts';
import { BUILDER_JDK, OLDER_JDK } from '../../corpus/jdks.ts';
import { jdkHome } from '../support/cases.ts';
import { fuzz } from '../support/fuzz.ts';
import { damaged, faultsOf, testArchives } from './support.ts';

const SAMPLE = ['module-info.class', 'java/lang/Object.class', 'java/util/HashMap.class'];

/** The path of a jimage of java.base and java.logging, as `jlink --compress` makes it. */
async function compressedJimage(level: string) {
  const home = jdkHome(OLDER_JDK);
  const folder = await cachedFolder('jimage', level + fs.readFileSync(path.join(home, 'release')), async (draft) => {
    const output = path.join(draft, 'runtime');
    execFileSync(path.join(home, 'bin', 'jlink'), [
      '--add-modules=java.logging',
      `--compress=${level}`,
      '--output',
      output,
    ]);
    fs.renameSync(jimagePathOf(output), path.join(draft, 'modules'));
    fs.rmSync(output, { recursive: true });
  });
  return path.join(folder, 'modules');
}

test.for([OLDER_JDK, BUILDER_JDK])(
  'the jimage of JDK %i has the files and sizes that `jimage list` shows',
  (version) => {
    const file = jimagePathOf(jdkHome(version));
    const tool = path.join(jdkHome(version), 'bin', 'jimage');
    const listing = execFileSync(tool, ['list', '--verbose', file], { encoding: 'utf8', maxBuffer: 1 << 26 });
    const expected = listing
      .split('\nModule: ')
      .slice(1)
      .flatMap((section) => {
        const module = section.slice(0, section.indexOf('\n')).trim();
        return [...section.matchAll(/^ *\d+ +(\d+) +\d+ (.+)$/gm)].map(([, size, name]) => `${module}/${name} ${size}`);
      });
    const jimage = testArchives().openJimage(file);
    const actual = [...jimage].flatMap(([module, files]) =>
      files.names().map((name) => `${module}/${name} ${files.sizeOf(name)}`),
    );

    expect(actual.length).toBeGreaterThan(20_000);
    expect(actual.sort()).toEqual(expected.sort());
    const strangers = ['java/sql/Date.class', 'java/lang', 'java/lang/object.class', 'java/lang/Öbject.class', ''];
    expect(strangers.filter((name) => jimage.get('java.base')?.has(name))).toEqual([]);
  },
);

describe.for([
  ['shared strings', '1'],
  ['zip', '2'],
])('a jimage that is compressed by %s', ([, level]) => {
  test('has the same classes as a plain one', async () => {
    const archives = testArchives();
    const plain = archives.openJimage(jimagePathOf(jdkHome(OLDER_JDK)));
    const compressed = archives.openJimage(await compressedJimage(level));
    expect([...compressed.keys()]).toEqual(['java.base', 'java.logging']);
    for (const [module, files] of compressed) {
      const names = files.names().filter((name) => /^java\/(util|io)\/.*\.class$/.test(name));
      const differs = (name: string) => !files.read(name)?.equals(plain.get(module)?.read(name) ?? Buffer.alloc(0));
      expect(names.length).toBeGreaterThan(40);
      expect(names.filter(differs)).toEqual([]);
    }
  });

  test('gives a result or an error that names it, whatever the damage to a class', async () => {
    const file = fs.readFileSync(await compressedJimage(level));
    const index = readJimageIndex(bytesInMemory(file), '/modules');
    const { position = 0, compressedSize = 0 } = index.find('/java.base/java/lang/Object.class') ?? {};
    const property = fc.property(damaged(file.subarray(position, position + compressedSize), 300), (stored) => {
      const faults = faultsOf(() => decompressResource(stored, index, { file: '/modules' }));
      for (const { place } of faults) expect(place?.file).toBe('/modules');
    });
    fc.assert(property, fuzz(500));
  });
});

test('a jimage gives a result or an error that names it, whatever the damage to the index', async () => {
  const file = fs.readFileSync(await compressedJimage('2'));
  const indexSize = 28 + file.readUInt32LE(16) * 8 + file.readUInt32LE(20) + file.readUInt32LE(24);
  const index = file.subarray(0, indexSize);
  // Few bytes of an index matter to one look-up, so whole stretches are overwritten.
  const stretch = fc.tuple(
    fc.noBias(fc.nat(indexSize)),
    fc.noBias(fc.nat(indexSize >> 2)),
    fc.uint8Array({ minLength: 1 }),
  );
  const overwritten = stretch.map(([at, length, noise]) =>
    Buffer.from(index).fill(noise, at, Math.min(indexSize, at + length)),
  );
  const property = fc.property(fc.oneof(damaged(index, 28), overwritten), (head) => {
    const bytes: Bytes = {
      size: head.length < indexSize ? head.length : file.length,
      read: (position, length) =>
        (position + length <= head.length ? head : file).subarray(position, position + length),
    };
    const faults = faultsOf(() => {
      const jimage = openJimage(bytes, '/modules');
      for (const name of SAMPLE) jimage.get('java.base')?.read(name);
      jimage.get('java.logging')?.names();
    });
    for (const { place } of faults) expect(place?.file).toBe('/modules');
  });
  fc.assert(property, fuzz(100));
});

test('a truncated jimage, and a file that is none, are refused', () => {
  const messageOf = (bytes: Buffer) => faultsOf(() => openJimage(bytesInMemory(bytes), '/modules'))[0].message;
  const header = Buffer.from(
    'dadafeca 00000100 00000000 01000000 01000000 00100000 00100000'.replaceAll(' ', ''),
    'hex',
  );
  expect(messageOf(header)).toBe('modules is truncated: its index is incomplete');
  expect(messageOf(Buffer.alloc(100))).toBe('modules is not a jimage');
});
