import { descriptorOf } from '../../../model/descriptors.ts';
import { BOXES, box } from '../boxes.ts';
import type { Machine } from '../machine.ts';
import { JavaObject, type JavaValue } from '../values.ts';
import { long, type Model, type Models, number } from './model.ts';

const bits = new DataView(new ArrayBuffer(8));

function mathematical(operation: (...operands: number[]) => number): Model {
  return (_, args) => operation(...args.map(number));
}

const ELEMENTARY = Object.fromEntries(
  (['sqrt', 'log', 'log10', 'exp', 'pow', 'sin', 'cos', 'tan'] as const).map((name) => [
    name,
    mathematical(Math[name]),
  ]),
);

export const BOXING: Models = Object.fromEntries(
  Object.entries(BOXES).map(([descriptor, className]): [string, Record<string, Model>] => [
    className,
    { [`valueOf(${descriptor})${descriptorOf(className)}`]: (machine, [value]) => box(machine, value, descriptor) },
  ]),
);

export const NUMBERS: Models = {
  'java.lang.Float': {
    floatToRawIntBits: (_, [value]) => {
      bits.setFloat32(0, number(value));
      return bits.getInt32(0);
    },
    intBitsToFloat: (_, [value]) => {
      bits.setInt32(0, number(value));
      return bits.getFloat32(0);
    },
  },
  'java.lang.Double': {
    doubleToRawLongBits: (_, [value]) => {
      bits.setFloat64(0, number(value));
      return bits.getBigInt64(0);
    },
    longBitsToDouble: (_, [value]) => {
      bits.setBigInt64(0, long(value));
      return bits.getFloat64(0);
    },
  },
  'java.lang.Math': ELEMENTARY,
  'java.lang.StrictMath': ELEMENTARY,
};

/** Undefined unless the `BigInteger` is known. */
function bigIntegerOf(machine: Machine, value: JavaValue): bigint | undefined {
  if (!(value instanceof JavaObject) || value.opaque) return undefined;
  const signum = machine.get(value, 'signum');
  const magnitude = machine.get(value, 'mag');
  const words = magnitude instanceof JavaObject && !magnitude.hasUnknownLength ? magnitude.slots : undefined;
  if (typeof signum !== 'number' || !words?.every((word) => typeof word === 'number')) return undefined;
  const bytes = Buffer.alloc(4 * words.length);
  for (const [index, word] of words.entries()) bytes.writeInt32BE(word | 0, 4 * index);
  return BigInt(signum) * BigInt(`0x0${bytes.toString('hex')}`);
}

/** The initializer of `BigDecimal` squares numbers of thousands of digits, which is slow to interpret. */
const multiplyBig: Model = (machine, args) => {
  const [a, b] = args.map((value) => bigIntegerOf(machine, value));
  // The JDK's code returns its constant for zero.
  if (!a || !b) return undefined;
  const product = a * b;
  const digits = (product < 0n ? -product : product).toString(16);
  const bytes = Buffer.from(digits.padStart(8 * Math.ceil(digits.length / 8), '0'), 'hex');
  machine.spend(bytes.length);
  const words = Array.from({ length: bytes.length / 4 }, (_, index) => bytes.readInt32BE(4 * index));
  return machine.make('java.math.BigInteger', { signum: product < 0n ? -1 : 1, mag: machine.makeArray('int', words) });
};

export const BIG_NUMBERS: Models = { 'java.math.BigInteger': { 'multiply(Ljava/math/BigInteger;)': multiplyBig } };
