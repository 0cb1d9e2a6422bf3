import fc from 'fast-check';
import { onTestFinished } from 'vitest';
import { type Archives, createArchives } from '../../analyzer/input/archive/archives.ts';
import type { Container } from '../../analyzer/input/archive/container.ts';
import { InputError } from '../../model/diagnostic.ts';

export function testArchives(): Archives {
  const archives = createArchives();
  onTestFinished(archives.close);
  return archives;
}

/** Every file as text, and every folder as undefined. */
export function contentsOf(container: Container) {
  return Object.fromEntries(container.names().map((name) => [name, container.read(name)?.toString()]));
}

/** The faults of the `InputError` that an action throws, or none. Any other error fails the test. */
export function faultsOf(action: () => unknown) {
  try {
    action();
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.faults;
    throw error;
  }
}

/** The bytes with a few of them overwritten, and now and then cut short. */
export function damaged(original: Buffer, reach = original.length): fc.Arbitrary<Buffer> {
  const byte = fc.oneof(fc.constantFrom(0, 1, 0x7f, 0x80, 0xff), fc.nat(255));
  // Without `noBias`, the ends of the file would get most of the changes.
  const position = fc.noBias(fc.nat(reach - 1));
  const run = fc.tuple(position, fc.array(byte, { minLength: 1, maxLength: 4 }));
  const length = fc.option(fc.nat(original.length), { freq: 2, nil: original.length });
  return fc.tuple(fc.array(run, { minLength: 1, maxLength: 4 }), length).map(([runs, end]) => {
    const copy = Buffer.from(original);
    for (const [at, bytes] of runs) Buffer.from(bytes).copy(copy, at);
    return copy.subarray(0, end);
  });
}
