import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import type { Image } from '../../analyzer/index.ts';
import { analyzeShop, workspace } from './shop.ts';

let plain: Image;
let grown: Image;
beforeAll(async () => {
  [plain, grown] = [await analyzeShop('plain'), await analyzeShop('grown')];
});

test("an update changes the expectations, and keeps the user's tests and comments", async () => {
  const { cwd, run } = await workspace({ plain, grown });
  const file = path.join(cwd, 'test', 'layers.test.ts');
  const read = () => fs.readFileSync(file, 'utf8');
  const initTests = async (name: string) =>
    (await run(`init-tests --from ${name}.json --out test/layers.test.ts`)).stdout;
  expect(await initTests('plain')).toContain('Wrote');
  expect(read()).toContain("const READS: [from: string, to: string][] = [\n  ['web', 'core'],\n];");

  const own = '\n// Ours.\ntest(  \'odd layout\',()=>{ expect(image).toReachClass("web.Page") })\n';
  const list = "[ // the parts\n  // the domain\n  'core', /* a */ 'web', // the edge\n  ...EXTRA,\n  // the end\n]";
  fs.writeFileSync(file, read().replace("[\n  'core',\n  'web',\n]", list) + own);
  const edited = read();
  expect([await initTests('plain'), read()]).toEqual([expect.stringContaining('is up to date'), edited]);

  expect(await initTests('grown')).toContain('Updated');
  expect(read()).toContain(
    "[\n  // the parts\n  // the domain\n  'core', /* a */\n  'store',\n  'web', // the edge\n  ...EXTRA,\n  // the end\n];",
  );
  expect(read()).toContain("  ['store', 'core'],\n  ['web', 'core'],\n  ['web', 'store'],\n");
  expect(read().slice(read().indexOf('const image'))).toBe(edited.slice(edited.indexOf('const image')));

  fs.writeFileSync(file, read().replace("  'store',\n", "  'store', // for now\n").replaceAll('\n', '\r\n'));
  await initTests('plain');
  expect(read()).not.toContain("'store'");
  expect(read()).toContain('// for now\r\n');
});

test('arguments stay text', async () => {
  const args = ["-Da='b'", '-Dc=C:\\d\n"e"'];
  const { cwd, run } = await workspace({ image: { ...plain, build: { ...plain.build, arguments: args } } });
  await run('init-tests --from image.json');
  const [, list] =
    /ARGUMENTS: string\[\] = (\[.*?),\n\];/s.exec(fs.readFileSync(path.join(cwd, 'preimage.test.ts'), 'utf8')) ?? [];
  expect(JSON.parse(`${list}]`)).toEqual(args);
});

test('the project of a saved Image goes into the suite', async () => {
  const configuration = { ...plain.configuration, project: 'shop' };
  const { cwd, run } = await workspace({ image: { ...plain, configuration } });
  await run('init-tests --from image.json');
  expect(fs.readFileSync(path.join(cwd, 'preimage.test.ts'), 'utf8')).toContain("project: 'shop'");
});

test.each([
  ["test('mine', () => {});\n", 'none of the constants'],
  ['const READS = [;\n', 'syntax error'],
])('leaves %j alone', async (text, message) => {
  const { cwd, run } = await workspace({ plain }, { 'preimage.test.ts': text });
  expect(await run('init-tests --from plain.json')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(fs.readFileSync(path.join(cwd, 'preimage.test.ts'), 'utf8')).toBe(text);
});
