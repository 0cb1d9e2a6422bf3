import { ARRAY_ELEMENTS } from '../../jvm/bytecode/instructions.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import type { JavaType } from '../../jvm/types.ts';
import type { Instruction, StackFrame } from '../frame.ts';
import type { Machine } from '../machine.ts';
import { Stuck } from '../signals.ts';
import {
  type Alternative,
  JavaObject,
  type JavaValue,
  join,
  SOME_NUMBER,
  someValue,
  UnknownInstance,
} from '../values.ts';
import { dereference, escapeInto } from './objects.ts';
import { type InstructionTable, series } from './table.ts';

/** A longer array gets one slot, which holds the join of its elements. */
const LONGEST_KEPT = 1 << 17;

interface Element {
  readonly width: number;
  readonly narrow?: (value: number) => number;
}

const ELEMENTS: readonly Element[] = [
  ...[1, 2, 1, 2, 1].map((width) => ({ width })),
  { width: 1, narrow: (value) => (value << 24) >> 24 },
  { width: 1, narrow: (value) => value & 0xffff },
  { width: 1, narrow: (value) => (value << 16) >> 16 },
];

export function newArray(machine: Machine, type: JavaType, [length, ...inner]: readonly JavaValue[]): JavaObject {
  if (typeof length === 'number' && length < 0) machine.raise('java.lang.NegativeArraySizeException');
  const sized = typeof length === 'number' && length <= LONGEST_KEPT;
  if (!sized) machine.useUnknown();
  const array = machine.allocateArray(type, sized ? length : 1);
  array.hasUnknownLength = !sized;
  const { component } = type;
  if (inner.length === 0 || !component) return array;
  machine.spend(array.slots.length);
  for (const slot of array.slots.keys()) array.slots[slot] = newArray(machine, component, inner);
  return array;
}

export function lengthOf(machine: Machine, value: JavaValue): JavaValue {
  return dereference(machine, value)
    .map(
      (array): JavaValue => (array instanceof JavaObject && !array.hasUnknownLength ? array.slots.length : SOME_NUMBER),
    )
    .reduce(join);
}

/** The slots that an index may mean. */
function slotsAt(machine: Machine, array: JavaObject, index: JavaValue): number[] {
  if (typeof index === 'number' && !array.hasUnknownLength)
    return index >= 0 && index < array.slots.length ? [index] : [];
  machine.useUnknown();
  machine.spend(array.slots.length);
  return [...array.slots.keys()];
}

function elementsAt(machine: Machine, array: Alternative, index: JavaValue): JavaValue[] {
  if (array instanceof UnknownInstance) return [someValue(array.type.component, array.escaped)];
  if (!(array instanceof JavaObject)) throw new Stuck('what is no array is used as one');
  return slotsAt(machine, array, index).map((slot) => machine.read(array, slot));
}

function isExact(array: JavaValue, index: JavaValue): array is JavaObject {
  return (
    array instanceof JavaObject &&
    !array.hasUnknownLength &&
    typeof index === 'number' &&
    index >= 0 &&
    index < array.slots.length
  );
}

export function loadElement(machine: Machine, array: JavaValue, index: JavaValue): JavaValue {
  if (isExact(array, index)) return machine.read(array, Number(index));
  const values = dereference(machine, array).flatMap((alternative) => elementsAt(machine, alternative, index));
  return values.length > 0 ? values.reduce(join) : machine.raise('java.lang.ArrayIndexOutOfBoundsException');
}

export function storeElement(machine: Machine, array: JavaValue, index: JavaValue, value: JavaValue): void {
  if (isExact(array, index)) {
    machine.write(array, Number(index), value);
    return;
  }
  const arrays = dereference(machine, array);
  for (const alternative of arrays) {
    if (alternative instanceof UnknownInstance) escapeInto(value, alternative);
    if (!(alternative instanceof JavaObject)) continue;
    const slots = slotsAt(machine, alternative, index);
    if (slots.length === 0 && arrays.length === 1) machine.raise('java.lang.ArrayIndexOutOfBoundsException');
    for (const slot of slots) machine.write(alternative, slot, join(alternative.slots[slot], value));
  }
}

function loading({ width }: Element): Instruction {
  return (frame) => {
    const index = frame.pop();
    frame.push(loadElement(frame.machine, frame.pop(), index), width);
  };
}

function storing({ width, narrow }: Element): Instruction {
  return (frame) => {
    const value = frame.pop(width);
    const index = frame.pop();
    storeElement(frame.machine, frame.pop(), index, narrow && typeof value === 'number' ? narrow(value) : value);
  };
}

function allocate(frame: StackFrame, component: JavaType): void {
  frame.push(newArray(frame.machine, frame.machine.hierarchy.arrayOf(component), [frame.pop()]));
}

function allocateNested(frame: StackFrame): void {
  const lengths = Array.from({ length: frame.bytes[frame.bci + 3] }, () => frame.pop()).reverse();
  frame.push(newArray(frame.machine, frame.operandType, lengths));
}

export const ARRAYS: InstructionTable = [
  ...series(Opcode.iaload, ELEMENTS, loading),
  ...series(Opcode.iastore, ELEMENTS, storing),
  [Opcode.newarray, (frame) => allocate(frame, frame.machine.type(ARRAY_ELEMENTS[frame.bytes[frame.bci + 1]] ?? ''))],
  [Opcode.anewarray, (frame) => allocate(frame, frame.operandType)],
  [Opcode.multianewarray, allocateNested],
  [Opcode.arraylength, (frame) => frame.push(lengthOf(frame.machine, frame.pop()))],
];
