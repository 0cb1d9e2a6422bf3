import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { cachedFolder } from '../../corpus/cache.ts';
import { buildInline } from '../support/cases.ts';

test('a case becomes JARs and classes, and its class path is spelt out', async () => {
  const { folder, args } = await buildInline(`
    args: -cp out/classes:out/jars/* Main
    -- jars/b/B.java --
    public class B {}
    -- jars/a/A.java --
    public class A extends B {}
    -- absent/gone/Gone.java --
    public class Gone {}
    -- src/Main.java --
    class Main extends A { Gone gone; }
    -- src/data/note.txt --
    text`);

  expect(args).toEqual(['-cp', 'out/classes:out/jars/a.jar:out/jars/b.jar', 'Main']);
  expect(fs.readdirSync(path.join(folder, 'out/classes'), { recursive: true }).sort()).toEqual([
    'Main.class',
    'data',
    path.join('data', 'note.txt'),
  ]);
});

test('a case that does not compile fails with the words of javac, every time', async () => {
  const broken = '-- src/Main.java --\nclass Main { Missing field; }';
  await expect(buildInline(broken)).rejects.toThrow(/Main\.java:1.*cannot find symbol/);
  await expect(buildInline(broken)).rejects.toThrow(/cannot find symbol/);
});

test('of two builds at once, one fills the folder and the other leaves no trace', async () => {
  const content = randomUUID();
  const build = (name) => cachedFolder('race', content, (draft) => fs.promises.writeFile(path.join(draft, name), ''));
  const [first, second] = await Promise.all([build('first'), build('second')]);
  onTestFinished(() => fs.rmSync(first, { recursive: true }));

  expect(second).toBe(first);
  expect(fs.readdirSync(first)).toHaveLength(1);
  expect(fs.readdirSync(path.dirname(first)).filter((name) => name.startsWith(path.basename(first)))).toHaveLength(1);
});
