/** Primitives as objects. */
import type { Machine } from './machine.ts';
import { JavaObject, type JavaValue, SOME_NUMBER, ValueSet } from './values.ts';

export const BOXES: Readonly<Record<string, string>> = {
  Z: 'java.lang.Boolean',
  B: 'java.lang.Byte',
  C: 'java.lang.Character',
  S: 'java.lang.Short',
  I: 'java.lang.Integer',
  J: 'java.lang.Long',
  F: 'java.lang.Float',
  D: 'java.lang.Double',
};

/** Equal values share a box. */
export function box(machine: Machine, value: JavaValue, descriptor: string): JavaValue {
  const className = BOXES[descriptor];
  if (value instanceof ValueSet) return machine.make(className, { value });
  const constant = descriptor === 'Z' && machine.type(className).field(value ? 'TRUE' : 'FALSE');
  if (constant) {
    machine.initialize(constant.owner);
    return machine.getStatic(constant);
  }
  const key = descriptor + (Object.is(value, -0) ? '-0' : value);
  return machine.canonical(key, () => machine.make(className, { value }, machine.sharedJournal));
}

function unbox(machine: Machine, value: JavaValue): JavaValue {
  if (value === null) machine.raise('java.lang.NullPointerException');
  return value instanceof JavaObject ? machine.get(value, 'value') : SOME_NUMBER;
}

/** Boxes, unboxes and widens, from one descriptor to another. */
export function convert(machine: Machine, value: JavaValue, from: string, to: string): JavaValue {
  if (from === 'V' || to === 'V') return null;
  if (to.length > 1) return from.length > 1 ? value : box(machine, value, from);
  const primitive = from.length > 1 ? unbox(machine, value) : value;
  if (typeof primitive !== 'number' && typeof primitive !== 'bigint') return SOME_NUMBER;
  if (to === 'J') return Number.isInteger(Number(primitive)) ? BigInt(primitive) : SOME_NUMBER;
  return to === 'F' ? Math.fround(Number(primitive)) : Number(primitive);
}
