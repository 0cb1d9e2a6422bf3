/** Allocation, fields, casts and monitors. */
import { Access } from '../../input/classfile/access.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import type { JavaField, JavaType } from '../../jvm/types.ts';
import type { StackFrame } from '../frame.ts';
import { slotOf, widthOf } from '../layout.ts';
import type { Machine } from '../machine.ts';
import { Stuck } from '../signals.ts';
import { bytesOf, coderOf } from '../strings.ts';
import {
  type Alternative,
  alternativesOf,
  JavaObject,
  type JavaValue,
  join,
  oneOf,
  SOME_NUMBER,
  someValue,
  UnknownInstance,
  ValueSet,
} from '../values.ts';
import type { InstructionTable } from './table.ts';

/** What a reference can be, given that using it throws no NullPointerException. */
export function dereference(machine: Machine, value: JavaValue): NonNullable<Alternative>[] {
  if (value === null) machine.raise('java.lang.NullPointerException');
  if (value instanceof ValueSet) machine.useUnknown();
  const alternatives = alternativesOf(value).filter((alternative) => alternative !== null);
  if (alternatives.length === 0) throw new Stuck('a number is used as an object');
  return alternatives;
}

/** A value that is stored through an unknown reference joins the objects that have escaped. */
export function escapeInto(value: JavaValue, { escaped }: UnknownInstance): void {
  for (const alternative of alternativesOf(value))
    if (alternative instanceof JavaObject) escaped?.objects.add(alternative);
}

function fieldOf({ machine, links, operand, bytes, bci }: StackFrame): JavaField {
  const field = machine.resolved(links.field(operand));
  const isStatic = bytes[bci] <= Opcode.putstatic;
  return field.isStatic === isStatic ? field : machine.raise('java.lang.IncompatibleClassChangeError');
}

function getStatic(frame: StackFrame): void {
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

function putStatic(frame: StackFrame): void {
  const field = fieldOf(frame);
  frame.machine.initialize(field.owner);
  frame.machine.putStatic(field, frame.pop(widthOf(field.descriptor)));
}

function getField(frame: StackFrame): void {
  const field = fieldOf(frame);
  frame.push(loadField(frame.machine, frame.pop(), field), widthOf(field.descriptor));
}

function putField(frame: StackFrame): void {
  const field = fieldOf(frame);
  const value = frame.pop(widthOf(field.descriptor));
  storeField(frame.machine, frame.pop(), field, value);
}

export function loadField(machine: Machine, object: JavaValue, field: JavaField): JavaValue {
  if (object instanceof JavaObject) return fieldIn(machine, object, field);
  return dereference(machine, object)
    .map((alternative) => fieldIn(machine, alternative, field))
    .reduce(join);
}

function fieldIn(machine: Machine, object: Alternative, field: JavaField): JavaValue {
  const slot = slotOf(field);
  if (object instanceof JavaObject && slot < object.slots.length) return machine.read(object, slot, field);
  if (typeof object === 'string') return stringField(machine, object, field);
  machine.useUnknown();
  return someValue(
    machine.hierarchy.findByDescriptor(field.descriptor),
    object instanceof UnknownInstance ? object.escaped : undefined,
  );
}

function stringField(machine: Machine, text: string, { name }: JavaField): JavaValue {
  if (name === 'coder') return coderOf(text);
  if (name !== 'value') {
    // The cached hash, which may or may not have been computed.
    machine.useUnknown();
    return 0;
  }
  const encode = (): JavaObject => machine.makeArray('byte', bytesOf(text), machine.sharedJournal);
  return machine.canonical(`"${text}`, () => Object.assign(encode(), { stable: true }));
}

export function storeField(machine: Machine, target: JavaValue, field: JavaField, value: JavaValue): void {
  const slot = slotOf(field);
  const objects = dereference(machine, target);
  for (const object of objects) {
    if (object instanceof JavaObject && slot < object.slots.length) {
      machine.write(object, slot, objects.length === 1 ? value : join(object.slots[slot], value));
    } else if (object instanceof UnknownInstance) escapeInto(value, object);
    else machine.useUnknown();
  }
}

/** Undefined if that is not known. */
function isInstance(machine: Machine, alternative: Alternative, type: JavaType): boolean | undefined {
  if (alternative === null) return false;
  if (!(alternative instanceof UnknownInstance)) return machine.typeOf(alternative).isSubtypeOf(type);
  if (alternative.type.isSubtypeOf(type)) return true;
  const mayImplement = (a: JavaType, b: JavaType): boolean => a.isInterface && !(b.flags & Access.Final);
  const overlap =
    type.isSubtypeOf(alternative.type) || mayImplement(type, alternative.type) || mayImplement(alternative.type, type);
  return overlap ? undefined : false;
}

export function instanceTest(machine: Machine, value: JavaValue, type: JavaType): JavaValue {
  const [first, ...others] = alternativesOf(value).map((alternative) => isInstance(machine, alternative, type));
  return first !== undefined && others.every((answer) => answer === first) ? Number(first) : SOME_NUMBER;
}

export function cast(machine: Machine, value: JavaValue, type: JavaType): JavaValue {
  if (value instanceof JavaObject && value.type.isSubtypeOf(type)) return value;
  const passing = alternativesOf(value).flatMap((alternative) => {
    const passes = alternative === null || isInstance(machine, alternative, type);
    if (passes === undefined && alternative instanceof UnknownInstance)
      return [new UnknownInstance(type, alternative.escaped)];
    return passes ? [alternative] : [];
  });
  return passing.length > 0 ? oneOf(passing) : machine.raise('java.lang.ClassCastException', type.name);
}

function allocate(frame: StackFrame): void {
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

function unlessNull(frame: StackFrame, forNull: JavaValue, test: typeof cast): JavaValue {
  const value = frame.pop();
  return value === null ? forNull : test(frame.machine, value, frame.operandType);
}
