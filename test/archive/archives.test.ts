import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { multiReleaseView } from '../../analyzer/input/archive/multi-release.ts';
import { OLDER_JDK } from '../../corpus/jdks.ts';
import { jdkHome } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { contentsOf, faultsOf, testArchives } from './support.ts';
import { type Files, zipOf } from './zip-writer.ts';

function fileWith(content: Buffer, name = 'a.jar') {
  return path.join(temporaryFolder({ [name]: content }), name);
}

describe('a location', () => {
  const library = zipOf({ 'lib/L.class': 'L' });
  const fat = { 'loader/X.class': 'X', 'BOOT-INF/classes/a/B.class': 'B', 'BOOT-INF/lib/l.jar': library };

  test.for([true, false])('reaches JARs and folders within a JAR (stored: %s)', (stored) => {
    const file = fileWith(zipOf({ 'fat.jar': zipOf(fat, { stored }) }, { stored }));
    const archives = testArchives();
    const jar = archives.open({ path: file, inner: 'fat.jar!/BOOT-INF/lib/l.jar' });
    const folder = archives.open({ path: file, inner: 'fat.jar!/BOOT-INF/classes/' });

    expect([jar.path, contentsOf(jar)]).toEqual([`${file}!/fat.jar!/BOOT-INF/lib/l.jar`, { 'lib/L.class': 'L' }]);
    expect([folder.path, contentsOf(folder)]).toEqual([`${file}!/fat.jar!/BOOT-INF/classes`, { 'a/B.class': 'B' }]);
  });

  test('reaches the same in an unpacked JAR', () => {
    const [archives, folder] = [testArchives(), temporaryFolder(fat)];
    expect(contentsOf(archives.open({ path: folder, inner: 'BOOT-INF/lib/l.jar' }))).toEqual({ 'lib/L.class': 'L' });
    expect(contentsOf(archives.open({ path: folder, inner: 'BOOT-INF/classes/' }))).toEqual({ 'a/B.class': 'B' });
  });

  test('may hide prefixes', () => {
    const view = testArchives().open({ path: fileWith(zipOf(fat)), without: ['BOOT-INF/'] });
    expect(contentsOf(view)).toEqual({ 'loader/X.class': 'X' });
    expect([view.has('BOOT-INF/lib/l.jar'), view.read('BOOT-INF/lib/l.jar')]).toEqual([false, undefined]);
  });

  test('is refused when it is missing or nests too deep', () => {
    const [archives, file] = [testArchives(), fileWith(zipOf(fat))];
    const faultAt = (location: { path: string; inner?: string }) => faultsOf(() => archives.open(location))[0].message;
    expect(faultAt({ path: `${file}.gone` })).toBe('a.jar.gone cannot be read: there is no such file or folder');
    expect(faultAt({ path: file, inner: 'b.jar' })).toBe('The archive has no entry b.jar.');
    expect(faultAt({ path: file, inner: 'a!/b!/c!/d!/e' })).toBe('a.jar nests archives 5 deep, and the limit is 4');
  });

  test('of a jmod has its classes, as the jimage does', ({ skip }) => {
    const home = jdkHome(OLDER_JDK);
    const file = path.join(home, 'jmods', 'java.sql.jmod');
    skip(!fs.existsSync(file), 'this JDK comes without jmods');
    const archives = testArchives();
    const linked = archives.openJimage(path.join(home, 'lib', 'modules')).get('java.sql');
    const jmod = archives.open({ path: file });
    expect(jmod.names().toSorted()).toEqual(linked?.names());
    expect(jmod.read('java/sql/Date.class')).toEqual(linked?.read('java/sql/Date.class'));
  });
});

describe('a folder', () => {
  test('has its files by their exact names, and nothing outside it', () => {
    const root = temporaryFolder({ 'in/a/B.class': 'B', 'in/é ü.txt': 'text', secret: 'outside' });
    const folder = testArchives().open({ path: path.join(root, 'in') });
    expect(contentsOf(folder)).toStrictEqual({ 'a/': undefined, 'a/B.class': 'B', 'é ü.txt': 'text' });
    expect(['../secret', 'a/b.class', 'a', '/a/B.class'].filter((name) => folder.has(name))).toEqual([]);
    expect(folder.sizeOf('é ü.txt')).toBe(4);
  });

  test('follows links, but for those that dangle or loop', () => {
    const root = temporaryFolder({ 'in/own': '', 'elsewhere/linked': '' });
    fs.symlinkSync(path.join(root, 'elsewhere'), path.join(root, 'in/link'));
    fs.symlinkSync(path.join(root, 'in'), path.join(root, 'elsewhere/back'));
    fs.symlinkSync(path.join(root, 'gone'), path.join(root, 'in/dangling'));
    expect(
      testArchives()
        .open({ path: path.join(root, 'in') })
        .names(),
    ).toEqual(['link/', 'link/linked', 'own']);
  });
});

describe('a multi-release JAR', () => {
  const versions = {
    'a/A.class': 'base',
    'META-INF/versions/11/a/A.class': '11',
    'META-INF/versions/21/a/A.class': '21',
    'META-INF/versions/9/a/A.class': '9',
    'META-INF/versions/21/a/New.class': 'new',
    'META-INF/versions/11/META-INF/services/a.A': 'never versioned',
    'META-INF/versions/next/a/A.class': 'no version',
  };
  const manifest = { 'META-INF/MANIFEST.MF': 'multi-release: TRUE\r\n' };
  const view = (files: Files, feature: number) =>
    multiReleaseView(testArchives().open({ path: fileWith(zipOf(files)) }), feature);

  test('shows each Java version the newest file that it may use', () => {
    expect(contentsOf(view({ ...manifest, ...versions }, 17))).toEqual({ ...manifest, 'a/A.class': '11' });
    expect(contentsOf(view({ ...manifest, ...versions }, 25))).toEqual({
      ...manifest,
      'a/A.class': '21',
      'a/New.class': 'new',
    });
  });

  test('is none unless its manifest says so', () => {
    expect(contentsOf(view(versions, 25))).toEqual(versions);
  });
});

describe('a run', () => {
  test('opens an archive once, and lists what it depends on', () => {
    const root = temporaryFolder({ 'a.jar': zipOf({ x: '' }), 'classes/x': '', 'lib/x': '', args: '' });
    const at = (name: string) => path.join(root, name);
    const archives = testArchives();
    expect(archives.open({ path: at('a.jar') })).toBe(archives.open({ path: at('a.jar') }));
    archives.open({ path: at('classes') });
    archives.list(at('lib'));
    archives.readText(at('args'));
    archives.kindOf(at('absent'));

    expect(archives.inputs().map((input) => `${input.seen} ${path.relative(root, input.path)}`)).toEqual([
      'kind a.jar',
      'content a.jar',
      'kind classes',
      'tree classes',
      'children lib',
      'content args',
      'kind absent',
    ]);
  });

  test.runIf(fs.existsSync('/proc/self/fd'))('holds few descriptors, none once closed, and can still read', () => {
    const names = Array.from({ length: 300 }, (_, index) => `${index}.jar`);
    const root = temporaryFolder(Object.fromEntries(names.map((name) => [name, zipOf({ name })])));
    const held = () =>
      fs.readdirSync('/proc/self/fd').filter((descriptor) => {
        const link = `/proc/self/fd/${descriptor}`;
        return fs.existsSync(link) && fs.readlinkSync(link).startsWith(root);
      }).length;
    const archives = testArchives();
    const jars = names.map((name) => archives.open({ path: path.join(root, name) }));

    expect(held()).toBe(200);
    archives.close();
    expect(jars.map((jar) => jar.read('name')?.toString())).toEqual(names);
    expect(held()).toBe(0);
  });

  test('tells of an archive that shrinks under it', () => {
    const file = fileWith(zipOf({ x: 'content' }));
    const jar = testArchives().open({ path: file });
    fs.truncateSync(file, 10);
    expect(faultsOf(() => jar.read('x'))).toMatchObject([{ message: 'a.jar became shorter while it was being read' }]);
  });
});
