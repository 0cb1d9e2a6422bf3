import fs from 'node:fs';
import { expect, test } from 'vitest';
import { parseArgsFile } from '../../analyzer/input/request/syntax/args-file.ts';
import { jdkHome } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { runCli } from './run-cli.ts';

/** A folder whose build is this shell script. */
function project(script: string, files: Record<string, string> = {}) {
  const cwd = temporaryFolder({ 'build.sh': script, ...files });
  const env = { JAVA_HOME: jdkHome(), GRAALVM_HOME: undefined };
  const read = (file: string) => fs.readFileSync(`${cwd}/${file}`, 'utf8');
  return {
    cwd,
    read,
    capture: (...options: string[]) => runCli(['capture', ...options, '--', 'sh', 'build.sh'], { cwd, env }),
    wordsOf: (file: string) => parseArgsFile(read(file), {}).map(({ value }) => value.replaceAll(cwd, '~')),
  };
}

test('inlines args files, makes paths absolute and keeps every word as it is', async () => {
  const { capture, wordsOf, cwd } = project(
    `cd sub; echo '-cp "my classes:../lib/*" -H:ConfigurationFileDirectories=a,/b' > temporary.args
     NATIVE_IMAGE_OPTIONS=-g native-image @temporary.args --exclude-config '\\Qa b\\E' '"#"' '-Dk=é $x' Main >/dev/null
     rm temporary.args`,
    { 'sub/my classes/A.class': '', 'lib/readme': '' },
  );
  expect(await capture()).toEqual({ status: 0, stdout: '', stderr: 'Wrote preimage.args, with 9 arguments.\n' });
  expect(wordsOf('preimage.args')).toEqual([
    '-g',
    '-cp',
    '~/sub/my classes:~/lib/*',
    '-H:ConfigurationFileDirectories=~/sub/a,/b',
    '--exclude-config',
    '\\Qa b\\E',
    '"#"',
    '-Dk=é $x',
    'Main',
  ]);
  expect((await runCli(['config', '--project', '.'], { cwd })).stdout).toContain('sub/my classes');
});

test('the stand-in passes for a GraalVM, and is gone afterwards', async () => {
  const { capture, read, wordsOf } = project(
    `echo "$GRAALVM_HOME" > home; "$GRAALVM_HOME/bin/native-image" --version > version
     test -x "$GRAALVM_HOME/bin/javac" -a -f "$GRAALVM_HOME/lib/modules" && native-image Main >/dev/null`,
  );
  expect((await capture('--out', 'own/a.txt')).status).toBe(0);
  expect([read('version'), wordsOf('own/a.txt')]).toEqual([
    expect.stringMatching(/^native-image 25\./),
    ['-cp', '~', 'Main'],
  ]);
  expect([fs.existsSync(read('home').trim()), fs.existsSync(`${jdkHome()}/bin/javac`)]).toEqual([false, true]);
});

test('several images give several files, which replace those of an earlier capture', async () => {
  const { capture, cwd } = project('native-image -cp a Main -o out/first >/dev/null', {
    'pom.xml': '',
    'target/preimage-mine.args': '-g',
  });
  await capture();
  fs.appendFileSync(`${cwd}/build.sh`, '; native-image -jar second.jar >/dev/null');
  await capture();
  expect(fs.readdirSync(`${cwd}/target`)).toEqual([
    'preimage-first.args',
    'preimage-mine.args',
    'preimage-second.args',
  ]);
});

test.each([
  ['true', 2, /sh ended and never called native-image/, 'old'],
  ['exit 7', 7, /sh failed with status 7 and never called native-image/, 'old'],
  ['native-image -cp /a Main >/dev/null; exit 3', 3, /Wrote preimage\.args.*failed with status 3 after/s, 'Main'],
])('`%s` gives the status %i', async (script, status, message, lastWord) => {
  const { capture, wordsOf } = project(script, { 'preimage.args': 'old' });
  expect(await capture()).toMatchObject({ status, stderr: expect.stringMatching(message) });
  expect(wordsOf('preimage.args').at(-1)).toBe(lastWord);
});

test('there is no shell', async () => {
  const cwd = temporaryFolder();
  const { status, stderr } = await runCli(['capture', '--', 'true && touch made'], { cwd });
  expect([status, fs.readdirSync(cwd)]).toEqual([2, []]);
  expect(stderr).toContain('cannot be started: it is not found');
});
