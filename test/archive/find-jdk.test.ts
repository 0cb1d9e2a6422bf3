import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { findJdk, type JdkSearch } from '../../analyzer/input/archive/find-jdk.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { faultsOf, testArchives } from './support.ts';

function machine() {
  const jdk = (home: string, version: string) => ({
    [`${home}/release`]: `IMPLEMENTOR="x"\r\nJAVA_VERSION="${version}"\r\n`,
    [`${home}/lib/modules`]: '',
    [`${home}/bin/java`]: '',
  });
  const cwd = temporaryFolder({
    ...jdk('jvm/a', '17.0.2'),
    ...jdk('jvm/b', '25.0.9'),
    ...jdk('jvm/c', '25.0.10'),
    ...jdk('jvm/d.jdk/Contents/Home', '21'),
    ...jdk('other', '11.0.1'),
    'jvm/eight/jre/lib/rt.jar': '',
  });
  const find = (search: Partial<JdkSearch>) =>
    findJdk(testArchives(), { cwd, env: {}, preferredFeature: 25, installFolders: [path.join(cwd, 'jvm')], ...search });
  return { cwd, find };
}

test('--jdk comes first, then GRAALVM_HOME, then JAVA_HOME', () => {
  const { cwd, find } = machine();
  const env = { GRAALVM_HOME: 'jvm/a', JAVA_HOME: '"other"' };
  expect(find({ jdk: 'jvm/d.jdk', env })).toEqual({
    home: path.join(cwd, 'jvm/d.jdk/Contents/Home'),
    version: '21',
    feature: 21,
  });
  expect(find({ env }).version).toBe('17.0.2');
  expect(find({ env: { ...env, GRAALVM_HOME: '' } }).version).toBe('11.0.1');
});

test('of the installed JDKs the nearest is taken, and of two as near the newer', () => {
  const { find } = machine();
  const versions = [25, 30, 19, 9].map((preferredFeature) => find({ preferredFeature }).version);
  expect(versions).toEqual(['25.0.10', '25.0.10', '21', '17.0.2']);
});

test('the JDK behind `java` on the PATH counts as installed', () => {
  const { cwd, find } = machine();
  fs.symlinkSync(path.join(cwd, 'other/bin/java'), path.join(cwd, 'java'));
  expect(find({ env: { PATH: cwd }, installFolders: [] }).version).toBe('11.0.1');
});

test('a named folder that is no JDK is refused with the cause, and no other stands in', () => {
  const { cwd, find } = machine();
  const faultOf = (search: Partial<JdkSearch>) => faultsOf(() => find(search))[0];
  expect(faultOf({ env: { JAVA_HOME: 'gone' } })).toMatchObject({
    message: `${path.join(cwd, 'gone')} does not exist`,
    place: { file: '$JAVA_HOME' },
  });
  expect(faultOf({ jdk: 'jvm/eight' }).message).toMatch(/is Java 8 or older/);
  expect(faultOf({ jdk: 'jvm' }).message).toMatch(/is not a JDK: it has no lib\/modules/);
  expect(faultOf({ installFolders: [] })).toMatchObject({ id: 'no-jdk', fix: expect.stringContaining('--jdk') });
});
