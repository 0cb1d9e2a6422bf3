import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyze } from '../../analyzer/analyze.ts';
import { buildInline, jdkHome } from '../support/cases.ts';
import { fuzz } from '../support/fuzz.ts';
import { temporaryFolder } from '../support/temporary.ts';

const version = (limit, call, shape) =>
  buildInline(`args: -cp out/classes Main
-- src/Main.java --
public class Main { public static void main(String[] args) { if (Limits.get() > 1) new Shape().${call}(); } }
class Limits { static final int LIMIT = Integer.parseInt("1") + ${limit}; static int get() { return ${limit}; } }
class Shape { void draw() { ${shape} } void fill() { Runnable later = this::draw; later.run(); } }`);

const versions = [
  await version(1, 'draw', 'new java.util.BitSet();'),
  await version(2, 'fill', 'new java.util.Random();'),
];
const CLASSES = ['Main', 'Limits', 'Shape'];

test('after any edit, an analysis that reuses parsed classes gives the Image of one that does not', async () => {
  const cwd = temporaryFolder();
  const options = { cwd, env: {}, jdk: jdkHome() };
  const parsedClasses = new Map();
  const edit = (choices) => {
    for (const [i, name] of CLASSES.entries()) {
      const file = path.join(versions[choices[i]]?.folder ?? '', 'out/classes', `${name}.class`);
      if (choices[i] < versions.length) fs.copyFileSync(file, path.join(cwd, `${name}.class`));
      else fs.rmSync(path.join(cwd, `${name}.class`), { force: true });
    }
  };
  edit([0, 0, 0]);
  await analyze(['-cp', '.', 'Main'], { ...options, parsedClasses });
  const object = parsedClasses.get('java.lang.Object');

  // The third choice deletes a class.
  const edits = fc.tuple(fc.nat(1), fc.nat(2), fc.nat(2));
  const property = fc.asyncProperty(edits, async (choices) => {
    edit(choices);
    const warm = await analyze(['-cp', '.', 'Main'], { ...options, parsedClasses });
    const cold = await analyze(['-cp', '.', 'Main'], options);
    expect(JSON.stringify(warm) === JSON.stringify(cold)).toBe(true);
  });
  await fc.assert(property, { ...fuzz(2), examples: [[[1, 1, 1]]] });
  expect(parsedClasses.get('java.lang.Object')).toBe(object);
});
