/** A real Maven build of several modules, taken as its user would. */
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { runCli } from '../cli/run-cli.ts';
import { buildCaseFile, jdkHome } from '../support/cases.ts';

const built = () => buildCaseFile(fileURLToPath(new URL('shop.txt', import.meta.url)));
const env = { JAVA_HOME: jdkHome(), GRAALVM_HOME: undefined };

async function layerOf(cwd: string, ...args: string[]) {
  const { stdout } = await runCli(['layer', '--format', 'json', ...args], { cwd, env });
  const { modules, out, onClassPath } = JSON.parse(stdout);
  const application = modules.filter(({ group }: { group: string }) => group === 'application');
  return { application: application.map(({ name }: { name: string }) => name), out, onClassPath };
}

const APPLICATION = ['com.google.gson', 'shop.app', 'shop.core', 'shop.store'];

test('--project puts the modules on the class path, and layer says how to analyse them as modules', async () => {
  const { folder: cwd } = await built();
  const { stdout } = await runCli(['layer', '--project', '.'], { cwd, env });
  expect(stdout).toMatch(/Modules on the class path\n {2}shop\.app +shop-app-1\.0\.jar\n/);
  expect(stdout).not.toContain('shop.report');
  const advice = /add\s+(-m)\s+(\S+)/.exec(stdout)?.slice(1) ?? [];
  expect(advice).toEqual(['-m', 'shop.app/shop.app.Main']);
  expect(await layerOf(cwd, '--project', '.', ...advice)).toMatchObject({ application: APPLICATION, onClassPath: [] });
});

test('-p . finds every module of the build, and the library that one requires', async () => {
  const { application, out } = await layerOf((await built()).folder, '-p', '.', '-m', 'shop.app/shop.app.Main');
  expect([application, out]).toEqual([APPLICATION, ['com.google.errorprone.annotations', 'shop.report']]);
});
