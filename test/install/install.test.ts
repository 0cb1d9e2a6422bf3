/** The package as users get it: built from a clean copy of the source, and installed in an empty folder. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { $ } from 'zx';
import manifest from '../../package.json' with { type: 'json' };
import { isSkipped, NODE_24 } from '../../scripts/system-tools.ts';
import { buildCorpusCase, buildInline, jdkHome } from '../support/cases.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];
const ARGS = ['-p', 'out/mods', '-m', 'main.app/app.Main'];

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'preimage install ')));
const source = path.join(scratch, 'source');
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

function shellIn(cwd: string) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(VITEST|FORCE_COLOR|npm_(package|lifecycle))/.test(name),
  );
  const env = {
    ...Object.fromEntries(inherited),
    GRAALVM_HOME: jdkHome(),
    PREIMAGE_CACHE: path.join(scratch, 'cache'),
    NO_COLOR: '1',
  };
  return $({ cwd, env, quiet: true });
}

async function userProject(name: string, ...packages: string[]) {
  const cwd = path.join(scratch, name);
  fs.cpSync(path.join((await buildCorpusCase('layer-required')).folder, 'out'), path.join(cwd, 'out'), {
    recursive: true,
  });
  fs.writeFileSync(path.join(cwd, 'package.json'), '{ "private": true, "type": "module" }');
  await shellIn(cwd)`npm ${INSTALL} ${packages}`;
  return cwd;
}

/** The command, the profile, the page and the library. */
async function expectToWork(cwd: string) {
  const sh = shellIn(cwd);
  expect((await sh`npx --no preimage analyze ${ARGS} --save image.json`).stdout).toContain(
    'application: core.app and main.app',
  );
  await sh`npx --no preimage report --from image.json --out report.html`;
  expect(fs.readFileSync(path.join(cwd, 'report.html'), 'utf8')).toContain('<script');
  const script =
    "import { loadImage, why } from 'preimage'; console.log(why(await loadImage('image.json'), 'module:core.second').status)";
  expect((await sh`node --input-type=module --eval ${script}`).stdout).toBe('out\n');
  for (const file of ['dist/index.d.ts', 'preimage.schema.json']) {
    expect(fs.existsSync(path.join(cwd, 'node_modules/preimage', file)), file).toBe(true);
  }
}

beforeAll(async () => {
  const skipped = ['.git', 'node_modules', 'dist', 'test', 'corpus'].map((name) => path.join(ROOT, name));
  fs.cpSync(ROOT, source, { recursive: true, filter: (file) => !skipped.includes(file) });
  const settings = ['user.name=test', 'user.email=test@example.com', 'commit.gpgsign=false'].flatMap((it) => [
    '-c',
    it,
  ]);
  await shellIn(source)`git init && git add --all && git ${settings} commit --no-verify --message source`;
});

describe('from npm pack', () => {
  const tarball = path.join(scratch, `${manifest.name}-${manifest.version}.tgz`);
  let cwd: string;
  beforeAll(async () => {
    fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(source, 'node_modules'), 'junction');
    await shellIn(source)`npm pack --pack-destination ${scratch}`;
    const { vitest, typescript, '@types/node': types } = manifest.devDependencies;
    cwd = await userProject('packed', tarball, `vitest@${vitest}`, `typescript@${typescript}`, `@types/node@${types}`);
  });

  test('publint has no complaint', async () => {
    expect((await shellIn(ROOT)`npx --no publint run ${tarball} --strict`).stdout).toContain('All good');
  });

  test('it works', () => expectToWork(cwd));

  test.skipIf(isSkipped(NODE_24))(
    'Node 24 gives the same Image, says nothing, and fills its compile cache',
    async () => {
      const temporary = fs.mkdtempSync(path.join(scratch, 'tmp-'));
      const cli = 'node_modules/preimage/dist/cli.js';
      const command = [NODE_24.find(), cli, 'analyze', '--no-cache', ...ARGS, '--save', 'newer.json'];
      const { stderr } = await shellIn(cwd)`env -u NODE_COMPILE_CACHE TMPDIR=${temporary} ${command}`;
      await shellIn(cwd)`node ${cli} analyze ${ARGS} --save image.json`;

      expect(stderr).toBe('');
      const [newer, older] = ['newer.json', 'image.json'].map((file) => fs.readFileSync(path.join(cwd, file)));
      expect(newer.equals(older)).toBe(true);
      expect(fs.readdirSync(path.join(temporary, 'node-compile-cache'), { recursive: true }).length).toBeGreaterThan(5);
    },
  );

  test('a closed pipe ends it quietly', async () => {
    const { stdout, stderr, exitCode } = await shellIn(
      cwd,
    )`npx --no preimage analyze ${ARGS} --format facts | head -n 1`;
    expect([stdout, stderr, exitCode]).toEqual([expect.stringMatching(/^type\t.*\n$/), '', 0]);
  });

  test('a generated suite has types, passes, and fails with a chain once `requires core.app` is gone', async () => {
    const sh = shellIn(cwd);
    await sh`npx --no preimage init-tests ${ARGS} --out test/layers.test.ts`;
    fs.appendFileSync(
      path.join(cwd, 'test/layers.test.ts'),
      '// @ts-expect-error\n() => expect(image).toHaveModule(1);\n',
    );
    await sh`npx --no -- tsc --noEmit --strict --skipLibCheck --module nodenext --types node test/layers.test.ts`;
    expect((await sh`npx --no vitest run`).stdout).toMatch(/Tests +4 passed/);

    const { folder } = await buildInline(`
      args: -p out/mods -m main.app/app.Main
      -- mods/main.app/module-info.java --
      module main.app { }
      -- mods/main.app/app/Main.java --
      package app;
      public class Main { public static void main(String[] args) { } }`);
    fs.cpSync(path.join(folder, 'out'), path.join(cwd, 'out'), { recursive: true });
    const { exitCode, stderr } = await sh({ nothrow: true })`npx --no vitest run`;
    expect(exitCode).toBe(1);
    expect(stderr).toMatch(/core\.app is not in the boot layer\..*module path.*requires.*--add-modules.core\.app/s);
  });
});

test('from a git URL, it builds itself and works', { timeout: 900_000 }, async () => {
  await expectToWork(await userProject('cloned', `git+${pathToFileURL(source)}`));
});
