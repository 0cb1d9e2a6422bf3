import { win32 } from 'node:path';
import { describe, expect, test } from 'vitest';
import { type Archives, createArchives } from '../../analyzer/input/archive/archives.ts';
import { readRequest } from '../../analyzer/input/request/read-request.ts';
import { CONFIG, manifest, reflectedBy, workspace } from './support.ts';

const JAR = { 'A.class': '' };
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');

/** native-image refuses the args file and the JSON file, and ignores the settings of both properties files. */
const REFUSED = ['error', 'warning', 'warning', 'error'];

test.each([
  ['UTF-8', (text: string) => Buffer.from(text), ['warning', 'warning']],
  ['CRLF', (text: string) => Buffer.from(text.replaceAll('\n', '\r\n')), ['warning', 'warning']],
  ['UTF-8 with a byte-order mark', (text: string) => Buffer.from(`\ufeff${text}`), REFUSED],
  ['UTF-16 from PowerShell', (text: string) => utf16(text.replaceAll('\n', '\r\n')), REFUSED],
  ['big-endian UTF-16', (text: string) => utf16(text).swap16(), REFUSED],
  ['Latin-1', (text: string) => Buffer.from(text, 'latin1'), ['warning', 'warning']],
])('text files saved as %s give the same request', async (_, save, severities) => {
  const { read, at } = await workspace({
    'build.args': save('-cp\nclasses\ncafé.Main\n'),
    'defaults.properties': save('NativeImageArgs = -Da=é\n'),
    [`classes/${CONFIG}/native-image.properties`]: save('Args = -Db=é \\\n  -Dc=ü\n'),
    [`classes/${CONFIG}/reflect-config.json`]: save('[\n  {"name": "café.Menu"}\n]\n'),
  });
  const request = await read('@build.args', { env: { NATIVE_IMAGE_CONFIG_FILE: 'defaults.properties' } });
  expect([request.mainClass?.value, reflectedBy(request)]).toEqual(['café.Main', ['café.Menu']]);
  expect(request.findings.map(({ id, severity }) => [id, severity])).toEqual(
    severities.map((each) => ['wrong-encoding', each]),
  );
  expect(request.properties).toEqual({ a: 'é', b: 'é', c: 'ü' });
  expect(at(request.metadata.reflection[0].place)).toBe(`classes!/${CONFIG}/reflect-config.json:2:3`);
});

describe('an args file from Windows', () => {
  test('is read on Windows', async () => {
    const { cwd } = await workspace({
      'C/shop/build.args':
        '-cp\r\n"C:\\\\Program Files\\\\a.jar;lib\\\\*"\r\n-p D:\\\\mods;..\\\\one.jar\r\n-H:ConfigurationFileDirectories=conf\\\\agent',
      'C/Program Files/a.jar': manifest('Class-Path: file:/D:/listed.jar'),
      'C/shop/lib/b.jar': JAR,
      'C/shop/conf/agent/reflect-config.json': '[{"name": "A"}]',
      'C/one.jar': JAR,
      'D/listed.jar': JAR,
      'D/mods/m.jar': JAR,
    });
    const disk = createArchives();
    const local = (path: string) => `${cwd}/${path.replace(':', '').replaceAll('\\', '/')}`;
    const archives: Archives = {
      ...disk,
      open: (location) => disk.open({ ...location, path: local(location.path) }),
      kindOf: (path) => disk.kindOf(local(path)),
      list: (path) => disk.list(local(path)),
      readFile: (path) => disk.readFile(local(path)),
    };
    const request = await readRequest(['@build.args'], { cwd: 'C:\\shop', env: {}, platform: win32, archives });
    disk.close();
    expect(request.classPath.map(({ path }) => path)).toEqual([
      'C:\\Program Files\\a.jar',
      'D:\\listed.jar',
      'C:\\shop\\lib\\b.jar',
    ]);
    expect(request.modulePath.map(({ path }) => path)).toEqual(['D:\\mods\\m.jar', 'C:\\one.jar']);
    expect([reflectedBy(request), request.warnings]).toEqual([['A'], []]);
  });

  test('is read elsewhere when its paths are relative', async () => {
    const { read, paths } = await workspace({
      args: '-cp out\\\\classes;lib\\* -cp odd;name',
      'out/classes/A.class': '',
      'lib/a.jar': JAR,
      'odd;name/A.class': '',
    });
    expect(paths((await read('@args')).classPath)).toEqual(['out/classes', 'lib/a.jar', 'odd;name']);
  });

  test.each([
    '-cp "C:\\work\\target\\app.jar"',
    '-cp "C:\\work\\a.jar;C:\\work\\b.jar"',
    '-jar "build\\release\\app.jar"',
    '"-H:ConfigurationFileDirectories=D:\\agent"',
  ])('is told that the backslashes of %s are escapes', async (args) => {
    const { faults } = await workspace({ args });
    expect(await faults('@args')).toEqual([
      expect.stringMatching(/^windows-path at args:1:1: .* read as escapes\. Double each/),
    ]);
  });

  test('gets the cause and the fix when they have drive letters', async () => {
    const { faults } = await workspace({ args: '-cp\nC:\\\\shop\\\\a.jar\nMain' });
    expect(await faults('@args')).toEqual([
      expect.stringMatching(/^windows-path at args:1:1: C:\/shop\/a\.jar is a path of Windows.* use relative paths/),
    ]);
  });
});
