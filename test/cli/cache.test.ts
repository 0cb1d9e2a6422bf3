import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { solve } from '../../analyzer/analyze.ts';
import type { Input } from '../../analyzer/input/archive/archives.ts';
import { cacheFolder, openCache, type Run } from '../../analyzer/store/cache.ts';
import { SECTIONS } from '../../analyzer/store/image-shape.ts';
import { run } from '../../cli/run.ts';
import type { Image } from '../../model/image.ts';
import { jdkHome } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { runCli } from './run-cli.ts';
import { buildShop } from './shop.ts';

vi.mock('../../analyzer/analyze.ts', { spy: true });

/** The cache refuses inputs that changed just before a run, as it cannot tell them from those that changed during it. */
const settle = () => setTimeout(50);

describe('an entry', () => {
  const image = { version: 1, ...Object.fromEntries(SECTIONS.map((name) => [name, [name]])) } as unknown as Image;

  async function setUp(env = {}) {
    const home = temporaryFolder({ 'a.jar': 'one', 'classes/a/B.class': 'two', 'lib/b.jar': '' });
    const folder = temporaryFolder();
    const seen = { 'a.jar': 'content', classes: 'tree', lib: 'children', 'absent.jar': 'kind' } as const;
    const inputs = Object.entries(seen).map(([name, seen]): Input => ({ path: path.join(home, name), seen }));
    await settle();
    const result: Run = { image, inputs: () => inputs, variables: () => ['OPTIONS'], startedAt: Date.now() };
    const write = (name: string, text: string) => fs.writeFileSync(path.join(home, name), text);
    return { home, folder, result, write, cache: openCache(folder, env) };
  }

  test('answers its own question only, also after a build that wrote the same bytes', async () => {
    const { cache, result, write } = await setUp();
    await cache.write('question', result);
    write('a.jar', 'one');
    write('classes/a/B.class', 'two');
    write('lib/b.jar', 'never read');
    expect(JSON.stringify(await cache.read('question'))).toBe(JSON.stringify(image));
    expect(await cache.read('another')).toBeUndefined();
  });

  test.each(['a.jar', 'classes/a/B.class', 'classes/a/New.class', 'lib/c.jar', 'absent.jar'])(
    'is void after a write to %s that keeps its size and its time',
    async (name) => {
      const { cache, result, write, home } = await setUp();
      const file = path.join(home, name);
      if (fs.existsSync(file)) fs.utimesSync(file, 1, 1);
      await settle();
      await cache.write('question', { ...result, startedAt: Date.now() });
      expect(await cache.read('question')).toBeDefined();
      write(name, 'six');
      fs.utimesSync(file, 1, 1);
      expect(await cache.read('question')).toBeUndefined();
    },
  );

  test('depends on the variables that were read, and does not store their values', async () => {
    const { cache, result, folder } = await setUp({ OPTIONS: 'a secret' });
    await cache.write('question', result);
    expect(await openCache(folder, { OPTIONS: 'a secret', OTHER: 'x' }).read('question')).toBeDefined();
    expect(await openCache(folder, {}).read('question')).toBeUndefined();
    expect(fs.readFileSync(path.join(folder, fs.readdirSync(folder)[0]), 'utf8')).not.toContain('a secret');
  });

  test('is not written when an input changed during the run', async () => {
    const { cache, result, write, folder } = await setUp();
    write('classes/a/B.class', 'new');
    await cache.write('question', result);
    expect(fs.readdirSync(folder)).toEqual([]);
  });

  test('is whole after two writes at once, and is ignored when damaged', async () => {
    const { cache, result, folder } = await setUp();
    await Promise.all([cache.write('question', result), cache.write('question', result), cache.read('question')]);
    const [name, ...others] = fs.readdirSync(folder);
    expect([others, await cache.read('question')]).toEqual([[], expect.anything()]);
    const text = fs.readFileSync(path.join(folder, name), 'utf8');
    for (const damaged of ['', text.slice(0, -9), text.replace('["classes"]', '["glasses"]')]) {
      fs.writeFileSync(path.join(folder, name), damaged);
      expect(await cache.read('question')).toBeUndefined();
    }
  });

  test("makes room by dropping what was used longest ago, and none of the user's files", async () => {
    const { cache, result, folder } = await setUp();
    await cache.write('first', result);
    const { size } = fs.statSync(path.join(folder, fs.readdirSync(folder)[0]));
    fs.writeFileSync(path.join(folder, `${'0'.repeat(64)}.image.7-0.tmp`), Buffer.alloc(size));
    fs.writeFileSync(path.join(folder, 'notes.txt'), Buffer.alloc(size));
    const small = openCache(folder, {}, size * 2.5);
    for (const step of [
      () => cache.write('second', result),
      () => cache.read('first'),
      () => small.write('third', result),
    ]) {
      await settle();
      await step();
    }
    const kept = await Promise.all(['first', 'second', 'third'].map(async (name) => Boolean(await cache.read(name))));
    expect(kept).toEqual([true, false, true]);
    expect(fs.readdirSync(folder).filter((name) => !name.endsWith('.image'))).toEqual(['notes.txt']);
  });

  test('that cannot be written is no fault', async () => {
    const { result, home } = await setUp();
    await expect(openCache(path.join(home, 'a.jar'), {}).write('question', result)).resolves.toBeUndefined();
  });
});

test("lies in the user's cache folder", () => {
  const under = (...parts: string[]) => path.join(...parts, 'preimage', 'images');
  expect(cacheFolder({ HOME: '/h' }, 'linux')).toBe(under('/h', '.cache'));
  expect(cacheFolder({ HOME: '/h' }, 'darwin')).toBe(under('/h', 'Library', 'Caches'));
  expect(cacheFolder({ HOME: '/h', XDG_CACHE_HOME: '/x' }, 'linux')).toBe(under('/x'));
  expect(cacheFolder({ LOCALAPPDATA: '/l' }, 'win32')).toBe(under('/l'));
  expect([cacheFolder({}, 'linux'), cacheFolder({ HOME: '/h', PREIMAGE_CACHE: 'off' })]).toEqual([
    undefined,
    undefined,
  ]);
});

async function copyOfShop() {
  const { folder, args } = await buildShop('plain');
  const cwd = temporaryFolder();
  fs.cpSync(path.join(folder, 'out'), path.join(cwd, 'out'), { recursive: true });
  const grown = path.join((await buildShop('grown')).folder, 'out/mods/web.jar');
  await settle();
  return { cwd, grown, jar: path.join(cwd, 'out/mods/web.jar'), args: [...args, '--jdk', jdkHome()] };
}

test('a second question is answered without analysing, until a JAR changes', async () => {
  const { cwd, args, jar, grown } = await copyOfShop();
  const env = { PREIMAGE_CACHE: temporaryFolder() };
  const ask = async (...line: string[]) => {
    vi.mocked(solve).mockClear();
    const { stdout } = await runCli([...line, ...args], { cwd, env });
    return [stdout.split('\n')[0], vi.mocked(solve).mock.calls.length];
  };
  expect(await ask('analyze')).toEqual([expect.stringMatching(/^Size /), 1]);
  expect(await ask('layer')).toEqual([expect.stringContaining('boot layer'), 0]);
  expect(await ask('check')).toEqual([expect.any(String), 0]);
  expect(await ask('why', 'class:web.Page')).toEqual([expect.stringContaining('is in the image'), 0]);
  expect(await ask('why', 'class:store.Orders')).toEqual([expect.stringContaining('is not in the image'), 0]);
  expect(await ask('layer', '--no-cache')).toEqual([expect.stringContaining('boot layer'), 1]);
  fs.copyFileSync(grown, jar);
  expect(await ask('why', 'class:store.Orders')).toEqual([expect.stringContaining('is in the image'), 1]);
});

test('the summary does not wait for the cache', async () => {
  const { cwd, args } = await copyOfShop();
  const env = { PREIMAGE_CACHE: temporaryFolder() };
  const entriesAtAnswer: number[] = [];
  const stdout = { isTTY: true, write: () => entriesAtAnswer.push(fs.readdirSync(env.PREIMAGE_CACHE).length) };
  await run(['analyze', ...args], { cwd, env, stdout, stderr: { write: () => {} } });
  vi.mocked(solve).mockClear();
  expect((await runCli(['why', 'class:store.Orders', ...args], { cwd, env })).stdout).toContain('is not in the image');
  expect([entriesAtAnswer, vi.mocked(solve).mock.calls]).toEqual([[0], []]);
});

test('--watch outlasts a broken JAR, and prints the diff', async () => {
  const { cwd, args, jar, grown } = await copyOfShop();
  const stop = new AbortController();
  let output = '';
  const stream = { write: (text: string) => (output += text) };
  const running = run(['analyze', '--watch', ...args], {
    cwd,
    env: {},
    stdout: stream,
    stderr: stream,
    signal: stop.signal,
  });
  const round = async (expected: RegExp) => {
    await vi.waitFor(() => expect(output).toContain('Watching for changes'), { timeout: 240_000, interval: 200 });
    expect(output).toMatch(expected);
    output = '';
  };
  try {
    await round(/Entry point/);
    fs.writeFileSync(jar, 'half a JAR');
    await round(/error: .*web\.jar/s);
    fs.copyFileSync(grown, jar);
    await round(/Added \+\S+ kB, because web\.Main#main .* calls store\.Orders#save/);
  } finally {
    stop.abort();
  }
  expect(await running).toBe(0);
});
