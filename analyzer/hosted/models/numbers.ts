import { descriptorOf } from '../../../model/descriptors.ts';
import { BOXES, box } from '../boxes.ts';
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
