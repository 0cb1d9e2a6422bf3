/** How a run ends early. Neither is an `Error`: they are frequent, and a JavaScript stack trace would be wasted. */
import { ClassFormatError } from '../input/classfile/byte-reader.ts';
import type { JavaObject } from './values.ts';

/** The interpreter cannot go on with the current call. */
export class Stuck {
  constructor(readonly why: string) {}
}

/** A Java exception on its way to a handler. */
export class Thrown {
  constructor(readonly exception: JavaObject) {}
}

/** Damaged code counts too. A `RangeError` comes from unverifiable code that uses a float as a long. */
export function isStuck(signal: unknown): boolean {
  return signal instanceof Stuck || signal instanceof ClassFormatError || signal instanceof RangeError;
}
