import { expect, test } from 'vitest';
import { runCli } from '../cli/run-cli.ts';
import { workspace } from './support.ts';

const FILES = {
  'build.args': '-cp a.jar\n--exclude-config a.jar jni\n-Dk=args -g\na.Main',
  'a.jar': {
    'META-INF/native-image/native-image.properties': 'Args = -Dk=jar',
    'META-INF/native-image/jni-config.json': '[{"name": "a.Native"}]',
    'META-INF/native-image/reflect-config.json':
      '[\n{"name": "a.B", "condition": {"typeReachable": "a.C"}, "methods": [{"name": "m", "parameterTypes": []}]}]',
  },
};

test('config lists each item with its origin, and what was excluded or overridden', async () => {
  const { cwd } = await workspace(FILES);
  const { status, stdout, stderr } = await runCli(['config', '@build.args'], { cwd });
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatchInlineSnapshot(`
    "Image
      an executable
      main class a.Main  build.args:4

    Class path
      a.jar  build.args:1

    Options, in the order in which they apply
      --exclude-config a.jar jni          build.args:2
      -cp a.jar                           build.args:1
      -Dk=jar (overridden: build.args:3)  a.jar!/META-INF/native-image/native-image.properties:1
      -Dk=args                            build.args:3
      -g (no effect on reachability)      build.args:3
      -H:Class=a.Main                     build.args:4

    Files
      build.args                                               5 items
      a.jar!/META-INF/native-image/jni-config.json (excluded)  by --exclude-config, build.args:2
      a.jar!/META-INF/native-image/native-image.properties     1 item
      a.jar!/META-INF/native-image/reflect-config.json         1 item

    Reflection
      a.B: m() if a.C  a.jar!/META-INF/native-image/reflect-config.json:2
    "
  `);
});

test('config has a JSON form, which leaves out the values of variables', async () => {
  const { cwd } = await workspace(FILES);
  const args = ['config', '@build.args', '-ETOKEN', '--format', 'json', '--verbose'];
  const { stdout, stderr } = await runCli(args, { cwd, env: { TOKEN: 'secret' } });
  expect(JSON.parse(stdout).metadata.reflection).toMatchObject([{ type: { name: 'a.B' }, place: { line: 2 } }]);
  expect(stdout).not.toContain('secret');
  expect(stderr.match(/^\w+/gm)).toEqual(['Apply', 'Exclude', 'Apply', 'Apply']);
});
