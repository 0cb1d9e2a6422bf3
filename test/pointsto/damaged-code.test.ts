import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { passesFor } from '../../analyzer/graal/passes/passes.ts';
import { createArchives } from '../../analyzer/input/archive/archives.ts';
import { ClassFormatError } from '../../analyzer/input/classfile/byte-reader.ts';
import { ClassFile } from '../../analyzer/input/classfile/class-file.ts';
import { openProgram } from '../../analyzer/input/modules/open-program.ts';
import { readRequest } from '../../analyzer/input/request/read-request.ts';
import { Hierarchy } from '../../analyzer/jvm/hierarchy.ts';
import { createEngine } from '../../analyzer/pointsto/fixed-point.ts';
import { classFileOf } from '../../model/names.ts';
import { buildInline, jdkHome } from '../support/cases.ts';
import { fuzz } from '../support/fuzz.ts';

const built = await buildInline(`args: -cp out/classes Sample
-- src/Sample.java --
public record Sample(long count, String[] names) {
    static int seen;
    public static void main(String[] args) {
        Object value = new Sample(args.length * 3L, new String[] {"a", null});
        for (int i = 0; i < args.length; i++) {
            try { seen += switch (value) { case Sample s when s.count > 1 -> 1; case String s -> 2; default -> i; }; }
            catch (IllegalStateException e) { value = "at " + i + e; }
            finally { Runnable later = () -> seen = args[0].length(); later.run(); }
            switch (seen) { case 1, 2, 3 -> value = new int[2][i]; case 900 -> value = null; default -> {} }
        }
    }
}`);
const original = fs.readFileSync(path.join(built.folder, 'out/classes/Sample.class'));
const archives = createArchives();
const request = await readRequest(built.args, { cwd: built.folder, env: {}, archives });
const program = openProgram(request, { archives, jdk: jdkHome(), warn: () => {} });

/** Only the sample's own code is followed, which keeps each run short. */
function solve(bytes) {
  const hierarchy = new Hierarchy((name) => {
    const found = name === 'Sample' ? bytes : program.sourceOf(name)?.container.read(classFileOf(name));
    try {
      const file = found && new ClassFile(found);
      return file?.name === name ? file : undefined;
    } catch (error) {
      if (error instanceof ClassFormatError) return undefined;
      throw error;
    }
  });
  const listener = {
    start: () => (hierarchy.find('Sample')?.methods ?? []).map((method) => ({ kind: 'invoked', method, reason: {} })),
    replacementOf: (method) => (method.owner.name.startsWith('Sample') ? undefined : (body) => body.returns()),
  };
  return createEngine(hierarchy, { passes: passesFor(request), onMalformed: () => {} }).solve([listener]);
}

test('the whole sample is translated', () => {
  expect(solve(original).methods.map(({ name }) => name)).toContain('lambda$main$0');
});

test('damaged bytes never crash or hang the engine', () => {
  const changes = fc.array(fc.tuple(fc.nat(original.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 });
  const property = fc.property(changes, (pairs) => {
    const bytes = Buffer.from(original);
    for (const [at, value] of pairs) bytes[at] = value;
    expect(() => solve(bytes).forEachStep(() => {})).not.toThrow();
  });
  fc.assert(property, fuzz(500));
});
