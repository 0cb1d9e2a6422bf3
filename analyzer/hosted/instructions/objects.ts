/** Allocation, fields, casts and monitors. */
import { Access } from '../../input/classfile/access.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import type { JavaField, JavaType } from '../../jvm/types.ts';
import type { Frame } from '../frame.ts';
import { slotOf, widthOf } from '../layout.ts';
import type { Machine } from '../machine.ts';
import { Stuck } from '../signals.ts';
import { stringField } from '../strings.ts';
import {
  JavaObject,
  join,
  type Option,
  oneOf,
  optionsOf,
  SOME_NUMBER,
  someValue,
  Uncertain,
  Vague,
  type Value,
} from '../values.ts';
import type { InstructionTable } from './table.ts';

/** What a reference can be, given that using it throws no NullPointerException. */
export function dereference(machine: Machine, value: Value): NonNullable<Option>[] {
  if (value === null) machine.raise('java.lang.NullPointerException');
  if (value instanceof Uncertain) machine.doubt();
  const options = optionsOf(value).filter((option) => option !== null);
  if (options.length === 0) throw new Stuck('a number is used as an object');
  return options;
}

/** A store through a reference that is not known keeps the value among the things that may be found there. */
export function lose(value: Value, { pool }: Vague): void {
  for (const option of optionsOf(value)) if (option instanceof JavaObject) pool?.objects.add(option);
}

function fieldOf({ machine, links, operand, bytes, bci }: Frame): JavaField {
  const field = machine.resolved(links.field(operand));
  const isStatic = bytes[bci] <= Opcode.putstatic;
  return field.isStatic === isStatic ? field : machine.raise('java.lang.IncompatibleClassChangeError');
}

function getStatic(frame: Frame): void {
  const { machine } = frame;
  const field = fieldOf(frame);
  if (field.flags & Access.Synthetic && field.name.startsWith('$assertionsDisabled')) {
    frame.push(Number(!machine.assertsIn(field.owner)));
    return;
  }
  machine.initialize(field.owner);
  // Kotlin reads the instance of an object only to initialize its class.
  frame.push(frame.bytes[frame.next] === Opcode.pop ? null : machine.getStatic(field), widthOf(field.descriptor));
}

function putStatic(frame: Frame): void {
  const field = fieldOf(frame);
  frame.machine.initialize(field.owner);
  frame.machine.putStatic(field, frame.pop(widthOf(field.descriptor)));
}

function getField(frame: Frame): void {
  const field = fieldOf(frame);
  frame.push(loadField(frame.machine, frame.pop(), field), widthOf(field.descriptor));
}

function putField(frame: Frame): void {
  const field = fieldOf(frame);
  const value = frame.pop(widthOf(field.descriptor));
  storeField(frame.machine, frame.pop(), field, value);
}

export function loadField(machine: Machine, object: Value, field: JavaField): Value {
  if (object instanceof JavaObject) return fieldIn(machine, object, field);
  return dereference(machine, object)
    .map((option) => fieldIn(machine, option, field))
    .reduce(join);
}

function fieldIn(machine: Machine, object: Option, field: JavaField): Value {
  const slot = slotOf(field);
  if (object instanceof JavaObject && slot < object.slots.length) return machine.read(object, slot, field);
  if (typeof object === 'string') return stringField(machine, object, field);
  machine.doubt();
  return someValue(
    machine.hierarchy.findByDescriptor(field.descriptor),
    object instanceof Vague ? object.pool : undefined,
  );
}

export function storeField(machine: Machine, target: Value, field: JavaField, value: Value): void {
  const slot = slotOf(field);
  const objects = dereference(machine, target);
  for (const object of objects) {
    if (object instanceof JavaObject && slot < object.slots.length) {
      machine.write(object, slot, objects.length === 1 ? value : join(object.slots[slot], value));
    } else if (object instanceof Vague) lose(value, object);
    else machine.doubt();
  }
}

/** Undefined where it may be, and may not. */
function isInstance(machine: Machine, option: Option, type: JavaType): boolean | undefined {
  if (option === null) return false;
  if (!(option instanceof Vague)) return machine.typeOf(option).isSubtypeOf(type);
  if (option.type.isSubtypeOf(type)) return true;
  const mayImplement = (a: JavaType, b: JavaType): boolean => a.isInterface && !(b.flags & Access.Final);
  const overlap = type.isSubtypeOf(option.type) || mayImplement(type, option.type) || mayImplement(option.type, type);
  return overlap ? undefined : false;
}

export function instanceTest(machine: Machine, value: Value, type: JavaType): Value {
  const [first, ...others] = optionsOf(value).map((option) => isInstance(machine, option, type));
  return first !== undefined && others.every((answer) => answer === first) ? Number(first) : SOME_NUMBER;
}

export function cast(machine: Machine, value: Value, type: JavaType): Value {
  if (value instanceof JavaObject && value.type.isSubtypeOf(type)) return value;
  const passing = optionsOf(value).flatMap((option) => {
    const passes = option === null || isInstance(machine, option, type);
    if (passes === undefined && option instanceof Vague) return [new Vague(type, option.pool)];
    return passes ? [option] : [];
  });
  return passing.length > 0 ? oneOf(passing) : machine.raise('java.lang.ClassCastException', type.name);
}

function allocate(frame: Frame): void {
  const type = frame.operandType;
  frame.machine.initialize(type);
  frame.push(frame.machine.allocate(type));
}

export const OBJECTS: InstructionTable = [
  [Opcode.getstatic, getStatic],
  [Opcode.putstatic, putStatic],
  [Opcode.getfield, getField],
  [Opcode.putfield, putField],
  [Opcode.new, allocate],
  // Null passes both tests without the class being loaded.
  [Opcode.checkcast, (frame) => frame.push(unlessNull(frame, null, cast))],
  [Opcode.instanceof, (frame) => frame.push(unlessNull(frame, 0, instanceTest))],
  [Opcode.monitorenter, (frame) => frame.machine.lock(frame.pop())],
  [Opcode.monitorexit, (frame) => void frame.pop()],
];

function unlessNull(frame: Frame, forNull: Value, test: typeof cast): Value {
  const value = frame.pop();
  return value === null ? forNull : test(frame.machine, value, frame.operandType);
}
