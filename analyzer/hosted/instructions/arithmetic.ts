/** Arithmetic, conversions and comparisons, with Java's overflow and rounding. An unknown operand gives an unknown result. */
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import type { Instruction } from '../frame.ts';
import { type JavaValue, SOME_NUMBER, SOME_TIME } from '../values.ts';
import { type InstructionTable, series } from './table.ts';

interface Kind<T extends JavaValue> {
  readonly width: number;
  is(value: JavaValue): value is T;
  wrap(value: T): T;
}

const isNumber = (value: JavaValue): value is number => typeof value === 'number';
const INT: Kind<number> = { width: 1, is: isNumber, wrap: (value) => value | 0 };
const FLOAT: Kind<number> = { width: 1, is: isNumber, wrap: Math.fround };
const DOUBLE: Kind<number> = { width: 2, is: isNumber, wrap: (value) => value };
const LONG: Kind<bigint> = {
  width: 2,
  is: (value) => typeof value === 'bigint',
  wrap: (value) => BigInt.asIntN(64, value),
};

function unary<A extends JavaValue, R extends JavaValue>(
  from: Kind<A>,
  to: Kind<R>,
  operation: (a: A) => R,
): Instruction {
  return (frame) => {
    const a = frame.pop(from.width);
    frame.push(from.is(a) ? to.wrap(operation(a)) : SOME_NUMBER, to.width);
  };
}

function mixed<A extends JavaValue, B extends JavaValue, R extends JavaValue>(
  [left, right, result]: readonly [Kind<A>, Kind<B>, Kind<R>],
  operation: (a: A, b: B) => R,
): Instruction {
  return (frame) => {
    const b = frame.pop(right.width);
    const a = frame.pop(left.width);
    frame.push(left.is(a) && right.is(b) ? result.wrap(operation(a, b)) : SOME_NUMBER, result.width);
  };
}

function binary<T extends JavaValue>(kind: Kind<T>, operation: (a: T, b: T) => T): Instruction {
  return mixed([kind, kind, kind], operation);
}

function comparingTime(compareLongs: Instruction): Instruction {
  const isNever = (value: JavaValue): boolean => typeof value === 'bigint' && value <= 0n;
  return (frame) => {
    const [a, , b] = frame.stack.slice(-2 * LONG.width);
    compareLongs(frame);
    if ((a === SOME_TIME && isNever(b)) || (b === SOME_TIME && isNever(a)))
      frame.stack.splice(-1, 1, a === SOME_TIME ? 1 : -1);
  };
}

function dividing<T extends JavaValue>(kind: Kind<T>, operation: (a: T, b: T) => T): Instruction {
  const divide = binary(kind, operation);
  return (frame) => {
    const divisor = frame.stack[frame.stack.length - kind.width];
    if (divisor === 0 || divisor === 0n) frame.machine.raise('java.lang.ArithmeticException', '/ by zero');
    divide(frame);
  };
}

function shiftLong(operation: (a: bigint, distance: bigint) => bigint): Instruction {
  return mixed([LONG, INT, LONG], (a, distance) => operation(a, BigInt(distance & 63)));
}

function compare<T extends number | bigint>(kind: Kind<T>, unordered: number): Instruction {
  return mixed([kind, kind, INT], (a, b) => (a === b ? 0 : a < b ? -1 : a > b ? 1 : unordered));
}

function toInt(value: number): number {
  return Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, value));
}

function toLong(value: number): bigint {
  if (Number.isNaN(value)) return 0n;
  return value >= 2 ** 63 ? 2n ** 63n - 1n : BigInt(Math.trunc(Math.max(-(2 ** 63), value)));
}

const add = (a: number, b: number): number => a + b;
const subtract = (a: number, b: number): number => a - b;
const multiply = (a: number, b: number): number => a * b;
const divide = (a: number, b: number): number => a / b;
const remainder = (a: number, b: number): number => a % b;
const negate = (a: number): number => -a;
const floating = (operation: typeof add): Instruction[] => [binary(FLOAT, operation), binary(DOUBLE, operation)];
const from = (first: Opcode, ...instructions: Instruction[]): InstructionTable =>
  series(first, instructions, (it) => it);

// biome-ignore format: a line for each family of opcodes
export const ARITHMETIC: InstructionTable = [
  ...from(Opcode.iadd, binary(INT, add), binary(LONG, (a, b) => a + b), ...floating(add)),
  ...from(Opcode.isub, binary(INT, subtract), binary(LONG, (a, b) => a - b), ...floating(subtract)),
  ...from(Opcode.imul, binary(INT, Math.imul), binary(LONG, (a, b) => a * b), ...floating(multiply)),
  ...from(Opcode.idiv, dividing(INT, divide), dividing(LONG, (a, b) => a / b), ...floating(divide)),
  ...from(Opcode.irem, dividing(INT, remainder), dividing(LONG, (a, b) => a % b), ...floating(remainder)),
  ...from(Opcode.ineg, unary(INT, INT, negate), unary(LONG, LONG, (a) => -a)),
  ...from(Opcode.fneg, unary(FLOAT, FLOAT, negate), unary(DOUBLE, DOUBLE, negate)),
  ...from(Opcode.ishl, binary(INT, (a, b) => a << b), shiftLong((a, b) => a << b)),
  ...from(Opcode.ishr, binary(INT, (a, b) => a >> b), shiftLong((a, b) => a >> b)),
  ...from(Opcode.iushr, binary(INT, (a, b) => a >>> b), shiftLong((a, b) => BigInt.asUintN(64, a) >> b)),
  ...from(Opcode.iand, binary(INT, (a, b) => a & b), binary(LONG, (a, b) => a & b)),
  ...from(Opcode.ior, binary(INT, (a, b) => a | b), binary(LONG, (a, b) => a | b)),
  ...from(Opcode.ixor, binary(INT, (a, b) => a ^ b), binary(LONG, (a, b) => a ^ b)),
  ...from(Opcode.i2l, unary(INT, LONG, BigInt), unary(INT, FLOAT, Number), unary(INT, DOUBLE, Number)),
  ...from(Opcode.l2i, unary(LONG, INT, (a) => Number(BigInt.asIntN(32, a)))),
  ...from(Opcode.l2f, unary(LONG, FLOAT, Number), unary(LONG, DOUBLE, Number)),
  ...from(Opcode.f2i, unary(FLOAT, INT, toInt), unary(FLOAT, LONG, toLong), unary(FLOAT, DOUBLE, Number)),
  ...from(Opcode.d2i, unary(DOUBLE, INT, toInt), unary(DOUBLE, LONG, toLong), unary(DOUBLE, FLOAT, Number)),
  ...from(Opcode.i2b, unary(INT, INT, (a) => (a << 24) >> 24), unary(INT, INT, (a) => a & 0xffff)),
  ...from(Opcode.i2s, unary(INT, INT, (a) => (a << 16) >> 16)),
  ...from(Opcode.lcmp, comparingTime(compare(LONG, 0)), compare(FLOAT, -1), compare(FLOAT, 1), compare(DOUBLE, -1), compare(DOUBLE, 1)),
];
