/**
 * The folder `files` holds what version 0.1.0 wrote for `shop.txt`, and a record of its interface. Never write them
 * again with newer code. Only the JDK's path in the Image was edited.
 */
import fs from 'node:fs';
import path from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import * as library from '../../analyzer/index.ts';
import { createProgram } from '../../cli/run.ts';
import { openTerminal } from '../../cli/terminal.ts';
import { MATCHERS } from '../../cli/vitest/matchers.ts';
import { runCli } from '../cli/run-cli.ts';
import { analyzeCase } from '../support/analyze.ts';
import { buildCaseFile, jdkHome } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';
import released from './files/interface.json' with { type: 'json' };
import { flagsOf, keysOf, QUESTIONS } from './interface.ts';

const fileOf = (name: string) => path.join(import.meta.dirname, 'files', name);
const OLD_IMAGE = brotliDecompressSync(fs.readFileSync(fileOf('image.json.br'))).toString();
const lost = (before: Iterable<string>, now: Iterable<string>) => {
  const kept = new Set(now);
  return [...before].filter((name) => !kept.has(name));
};

let fresh: library.Image;
beforeAll(async () => {
  fresh = await analyzeCase(await buildCaseFile(path.join(import.meta.dirname, 'shop.txt')));
});

async function folderWithImages() {
  const cwd = temporaryFolder({ 'old.json': OLD_IMAGE });
  await library.saveImage(fresh, path.join(cwd, 'fresh.json'));
  return cwd;
}

test('the Image opens whole, and is saved again as it was', async () => {
  const cwd = temporaryFolder({ 'old.json': OLD_IMAGE });
  await library.saveImage(await library.loadImage(path.join(cwd, 'old.json')), path.join(cwd, 'again.json'));
  expect(fs.readFileSync(path.join(cwd, 'again.json'), 'utf8') === OLD_IMAGE).toBe(true);
});

test('a new Image has every key of the old one', () => {
  expect(lost(keysOf(JSON.parse(OLD_IMAGE)), keysOf(fresh))).toEqual([]);
});

test.for(['old.json', 'fresh.json'])('each answer from %s has the released keys, ids and exit code', async (image) => {
  const cwd = await folderWithImages();
  for (const question of QUESTIONS) {
    const { exitCode, keys, status, ids = [] } = Reflect.get(released.answers, question);
    const answer = await runCli([...question.split(' '), '--format', 'json', '--from', image], { cwd });
    const document = JSON.parse(answer.stdout);
    const reasonIds = document.reasons?.map(({ id }: { id: string }) => id) ?? [];
    expect(
      [answer.status, document.status, lost(keys.split(' '), keysOf(document)), lost(ids, reasonIds)],
      question,
    ).toEqual([exitCode, status, [], []]);
  }
});

test('the old Image serves every command that reads one', async () => {
  const cwd = await folderWithImages();
  const run = (line: string) => runCli(line.split(' '), { cwd });
  expect((await run('graph --calls web.Main --format tree --from old.json')).stdout).toContain('core.Money');
  expect((await run('report --out old.html --from old.json')).status).toBe(0);
  expect((await run('why web.Plugin --from old.json')).stdout).toContain('Main.java:8');
  const { came, went } = JSON.parse((await run('diff old.json fresh.json --format json')).stdout);
  const own = [...came.classes, ...went.classes].filter((name) => /^(web|core)\./.test(name));
  expect([own, came.modules, went.modules]).toEqual([[], [], []]);
});

test.for(['old.json', 'fresh.json'])('the rules and the baseline pass %s, and still catch a change', async (file) => {
  const image = await library.loadImage(path.join(await folderWithImages(), file));
  const rules = await library.loadRules(fileOf('preimage.json'));
  const baseline = await library.loadBaseline(fileOf('preimage.baseline.json'));
  expect([rules.rules?.length, rules.baseline]).toEqual([9, fileOf('preimage.baseline.json')]);
  expect(library.check(image, rules, baseline).passed).toBe(true);
  const { core: _core, ...layer } = baseline.layer;
  expect(library.check(image, rules, { ...baseline, layer }).passed).toBe(false);
  expect(library.check(image, rules, { ...baseline, findings: {} }).passed).toBe(false);
});

test('the bundle opens whole', async () => {
  const { status, stdout } = await runCli(['bundle', 'show', fileOf('shop.nib')]);
  expect(status).toBe(0);
  for (const part of ['web/web.Main', 'core.jar', 'idle.jar', 'web.jar']) expect(stdout).toContain(part);
});

describe('the suite that init-tests wrote, which analyses that bundle', async () => {
  vi.stubEnv('GRAALVM_HOME', jdkHome());
  await import('./files/layers.suite.ts');
  vi.unstubAllEnvs();

  test('needs no update', async () => {
    const cwd = await folderWithImages();
    const suite = fs.readFileSync(fileOf('layers.suite.ts'), 'utf8');
    fs.writeFileSync(path.join(cwd, 'preimage.test.ts'), suite);
    const image = {
      ...fresh,
      build: { ...fresh.build, arguments: ['--bundle-apply=shop.nib'], workingDirectory: cwd },
    };
    await library.saveImage(image, path.join(cwd, 'fresh.json'));
    expect((await runCli(['init-tests', '--from', 'fresh.json'], { cwd })).stdout).toContain('is up to date');
  });
});

test('no export, matcher, command, flag or finding id is gone', () => {
  const silent = { write: () => {} };
  const program = createProgram(openTerminal({ cwd: '.', env: {}, stdout: silent, stderr: silent }));
  const folder = path.join(import.meta.dirname, '..', '..', 'analyzer');
  const literals = fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => fs.readFileSync(path.join(folder, file), 'utf8').match(/(?<=')[a-z-]+(?=')/g) ?? []);
  expect([
    ...lost(released.exports, Object.keys(library)),
    ...lost(released.matchers, Object.keys(MATCHERS)),
    ...lost(released.flags, flagsOf(program)),
    ...lost(released.findingIds, literals),
  ]).toEqual([]);
});
