import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Journal } from '../../analyzer/hosted/journal.ts';
import { alternativesOf, JavaObject } from '../../analyzer/hosted/values.ts';
import { ClassFile } from '../../analyzer/input/classfile/class-file.ts';
import { buildCaseFile, jdkHome } from '../support/cases.ts';
import { fuzz } from '../support/fuzz.ts';
import { openCase } from './support.ts';

const computations = () => buildCaseFile(fileURLToPath(new URL('computations.txt', import.meta.url)));

test.each([25, 17])('an initializer gives the values that the JVM gives, on JDK %i', async (jdk) => {
  const built = await computations();
  const java = path.join(jdkHome(jdk), 'bin', 'java');
  const printed = execFileSync(java, built.args, { cwd: built.folder, encoding: 'utf8' });
  const expected = Object.fromEntries(
    printed
      .trim()
      .split('\n')
      .map((line) => line.split('\t')),
  );
  const jvm = (await openCase(built, jdk)).jvmOn();
  const held = (name) => jvm.getStatic(jvm.type('Values').field(name));

  expect(Object.keys(expected).length).toBeGreaterThan(10);
  const found = Object.keys(expected).map((name) => [name, typeof held(name) === 'string' ? held(name) : 'unknown']);
  expect(Object.fromEntries(found)).toEqual(expected);
});

test('damaged code ends, and throws nothing of ours', async () => {
  const { files, jvmOn } = await openCase(await computations());
  const intact = files.read('Values');
  const codes = intact.methods.flatMap(({ code }) => code?.bytes ?? []);
  const offsets = codes.flatMap((bytes) =>
    Array.from(bytes, (_, bci) => bytes.byteOffset - intact.bytes.byteOffset + bci),
  );
  const jdk = new Map();
  const read = (name) => jdk.get(name) ?? jdk.set(name, files.read(name)).get(name);
  const damage = fc.array(fc.tuple(fc.constantFrom(...offsets), fc.nat(255)), { minLength: 1, maxLength: 4 });

  fc.assert(
    fc.property(damage, (changes) => {
      const bytes = Buffer.from(intact.bytes);
      for (const [offset, byte] of changes) bytes[offset] = byte;
      const jvm = jvmOn((name) => (name === 'Values' ? new ClassFile(bytes) : read(name)));
      expect(() => jvm.initializes(jvm.type('Values'))).not.toThrow();
    }),
    fuzz(25),
  );
});

test('the journal moves between versions of the heap, and joins them', () => {
  const slot = fc.nat(2);
  const step = fc.oneof(
    fc.record({ write: slot, value: fc.constantFrom('a', 'b', 'c') }),
    fc.record({ restore: fc.nat() }),
    fc.record({ absorb: fc.nat() }),
    fc.constant({}),
  );
  fc.assert(
    fc.property(fc.array(step, { maxLength: 40 }), (steps) => {
      const journal = new Journal();
      const object = new JavaObject(undefined, ['a', 'a', 'a'], journal);
      let slots = [['a'], ['a'], ['a']];
      const versions = [{ version: journal.version(), slots }];
      for (const { write, value, restore, absorb } of steps) {
        const other = versions[(restore ?? absorb ?? 0) % versions.length];
        if (value) {
          journal.write(object, write, value);
          slots = slots.with(write, [value]);
        } else if (restore !== undefined) {
          journal.restore(other.version);
          slots = other.slots;
        } else if (absorb !== undefined) {
          journal.absorb(other.version);
          slots = slots.map((values, index) => [...new Set([...values, ...other.slots[index]])].sort());
        } else versions.push({ version: journal.version(), slots });
        expect(object.slots.map((held) => alternativesOf(held).toSorted())).toEqual(slots);
      }
    }),
    fuzz(300),
  );
});
