/** What an instruction can still throw once it is decoded. A handler of code that has folded away is dead. */
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import type { JavaType } from '../../jvm/types.ts';

export enum Throws {
  Nothing,
  /** An allocation, which counts only for a handler of `OutOfMemoryError`. */
  Memory,
  /** What the JVM's own checks throw. */
  Check,
  Anything,
  /** Anything, from an initializer. The builder takes that to happen even where control never comes. */
  Initialization,
}

const CATCHERS_OF_CHECKS: ReadonlySet<string> = new Set(
  `Throwable Exception RuntimeException NullPointerException ClassCastException ArithmeticException ArrayStoreException
  IndexOutOfBoundsException ArrayIndexOutOfBoundsException NegativeArraySizeException`
    .split(/\s+/)
    .map((name) => `java.lang.${name}`),
);

/** Without a type, the handler is a `finally`. */
export function catches(type: JavaType | undefined, thrown: Throws): boolean {
  if (thrown >= Throws.Anything || type?.name === 'java.lang.OutOfMemoryError') return true;
  return thrown === Throws.Check && (!type || CATCHERS_OF_CHECKS.has(type.name));
}

/** The least that an instruction throws, to which its decoding may add. Undefined if it never does. */
export function thrownBy(opcode: Opcode): Throws | undefined {
  if (opcode === Opcode.athrow || opcode === Opcode.invokedynamic) return Throws.Anything;
  const checks =
    (opcode >= Opcode.iaload && opcode <= Opcode.saload) || (opcode >= Opcode.idiv && opcode <= Opcode.lrem);
  if (checks) return Throws.Check;
  const mayFold =
    (opcode >= Opcode.ldc && opcode <= Opcode.ldc_w) ||
    (opcode >= Opcode.iastore && opcode <= Opcode.sastore) ||
    (opcode >= Opcode.getstatic && opcode < Opcode.ifnull);
  return mayFold ? Throws.Nothing : undefined;
}
