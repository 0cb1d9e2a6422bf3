import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { methodNameOf } from '../../model/image.ts';
import { analyzeCase } from '../support/analyze.ts';
import { buildInline } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';

const built = await buildInline(`args: -cp out/classes Main
-- src/Main.java --
public class Main { public static void main(String[] args) { Helper.work(args.length); } }
-- src/Helper.java --
public class Helper {
    static void work(int n) { System.out.println(n * 0x1234); other(); }
    static void other() { System.out.flush(); System.err.flush(); }
}`);
const bytesOf = (name) => fs.readFileSync(path.join(built.folder, 'out/classes', `${name}.class`));

async function analyzeWith(helper) {
  const folder = temporaryFolder({ 'Main.class': bytesOf('Main'), 'Helper.class': helper });
  const image = await analyzeCase({ folder, args: ['-cp', '.', 'Main'] });
  return {
    warnings: image.warnings.map(({ id, message, place }) => [id, place.entry, message]),
    methods: image.methods.map((method) => methodNameOf(image, method)).filter((name) => name.startsWith('Helper')),
  };
}

test('a truncated class is named, and counts as missing', async () => {
  expect(await analyzeWith(bytesOf('Helper').subarray(0, 200))).toEqual({
    warnings: [['corrupt-class', 'Helper.class', expect.stringContaining('it ends too early')]],
    methods: [],
  });
});

test('corrupt code costs only its own method', async () => {
  const bytes = bytesOf('Helper');
  bytes[bytes.indexOf(Buffer.from([0x11, 0x12, 0x34]))] = 0xf0;
  expect(await analyzeWith(bytes)).toEqual({
    warnings: [['corrupt-class', 'Helper.class', expect.stringContaining('The code of Helper#work(I)V')]],
    methods: ['Helper#work(I)V'],
  });
});

test('a class for a newer Java is read, with a warning', async () => {
  const bytes = bytesOf('Helper');
  bytes.writeUInt16BE(44 + 27, 6);
  expect(await analyzeWith(bytes)).toEqual({
    warnings: [['newer-class-file', undefined, expect.stringContaining('newer than 25')]],
    methods: ['Helper#other()V', 'Helper#work(I)V'],
  });
});

test('a file that holds another class is named', async () => {
  expect((await analyzeWith(bytesOf('Main'))).warnings).toEqual([
    ['misplaced-class', 'Helper.class', 'The file holds the class Main, so it cannot be loaded as Helper.'],
  ]);
});
