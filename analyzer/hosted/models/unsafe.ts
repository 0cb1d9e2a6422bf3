/** `Unsafe`, on the interpreter's own heap. An offset names a slot. Memory outside the heap holds unknown numbers. */
import type { JavaField } from '../../jvm/types.ts';
import type { BuildTimeJvm } from '../build-time-jvm.ts';
import { areSame } from '../instructions/control.ts';
import { sizeOf, slotOf } from '../layout.ts';
import { Stuck } from '../signals.ts';
import { type JavaObject, type JavaValue, join, SOME_NUMBER } from '../values.ts';
import { fieldNamed, fieldOf } from './members.ts';
import { classOf, long, type Model, type Models, NOTHING, number, object, returning } from './model.ts';

const BASE_OFFSET = 16;
const SLOT_BYTES = 8;
/** What `allocateMemory` gives. All that matters is that it is not zero. */
const SOME_ADDRESS = 1n << 40n;

const ACCESS =
  /^(?:get|put|compareAndSet|compareAndExchange)(Reference|Boolean|Byte|Short|Char|Int|Long|Float|Double)(?:Volatile)?$/;
const ACCESS_BYTES: Readonly<Record<string, number>> = { Boolean: 1, Byte: 1, Short: 2, Char: 2, Int: 4, Float: 4 };

export interface Variable {
  get(): JavaValue;
  set(value: JavaValue): void;
}

export function offsetOf(field: JavaField): bigint {
  return BigInt(BASE_OFFSET + SLOT_BYTES * slotOf(field));
}

/** By the name of an access mode of `VarHandle`, or of a method of `Unsafe`. */
export function accessVariable(variable: Variable, mode: string, [first, second]: readonly JavaValue[]): JavaValue {
  const current = variable.get();
  if (first === undefined) return current;
  if (second !== undefined) {
    const same = areSame(current, first);
    if (same !== false) variable.set(same ? second : join(current, second));
    return mode.includes('Exchange') ? current : same === undefined ? SOME_NUMBER : Number(same);
  }
  variable.set(/Add|Bitwise/.test(mode) ? SOME_NUMBER : first);
  return current;
}

/** An integer that spans several elements of a byte array, least significant first. */
function packedVariable(jvm: BuildTimeJvm, array: JavaObject, first: number, kind: string): Variable {
  if (kind === 'Float' || kind === 'Double') throw new Stuck('it packs a floating-point number');
  const slots = Array.from({ length: ACCESS_BYTES[kind] ?? SLOT_BYTES }, (_, index) => first + index);
  return {
    get() {
      const bits = slots.reduceRight((high, slot) => (high << 8n) | BigInt(number(array.slots[slot]) & 0xff), 0n);
      const value = kind === 'Char' ? bits : BigInt.asIntN(8 * slots.length, bits);
      return kind === 'Long' ? value : Number(value);
    },
    set(value) {
      const bits = typeof value === 'bigint' ? value : BigInt(number(value));
      for (const slot of slots) jvm.write(array, slot, Number(BigInt.asIntN(8, bits >> BigInt(8 * (slot - first)))));
    },
  };
}

function variableAt(jvm: BuildTimeJvm, base: JavaValue, offset: JavaValue, kind: string): Variable {
  const bytes = ACCESS_BYTES[kind] ?? SLOT_BYTES;
  const target = object(base);
  const stride = target.type.component ? sizeOf(target.type.descriptor.slice(1)) : SLOT_BYTES;
  const slot = (Number(long(offset)) - BASE_OFFSET) / stride;
  if (target.type.name === 'byte[]' && bytes > 1 && slot in target.slots && slot + bytes <= target.slots.length) {
    return packedVariable(jvm, target, slot, kind);
  }
  if (target.opaque || !(slot in target.slots) || (target.type.component && stride !== bytes)) {
    throw new Stuck('it reads memory across slots');
  }
  return { get: () => target.slots[slot], set: (value) => jvm.write(target, slot, value) };
}

const access: Model<BuildTimeJvm> = (jvm, [, base, offset, ...operands], { name, parts, definition }) => {
  const kind = ACCESS.exec(name)?.[1];
  if (!kind || definition.code || parts[0] !== 'Ljava/lang/Object;') return undefined;
  if (base === null) return SOME_NUMBER;
  return accessVariable(variableAt(jvm, base, offset, kind), name, operands);
};

const fieldOffset: Model<BuildTimeJvm> = (jvm, [, owner, name]) =>
  offsetOf(name === undefined ? fieldOf(owner) : fieldNamed(jvm, owner, name, false));

const ANY_UNSAFE: Readonly<Record<string, Model<BuildTimeJvm>>> = {
  'objectFieldOffset staticFieldOffset': fieldOffset,
  staticFieldBase: (jvm, [, field]) => jvm.staticsOf(fieldOf(field).owner),
  arrayBaseOffset: (_, _args, { returnType }) => (returnType === 'J' ? BigInt(BASE_OFFSET) : BASE_OFFSET),
  arrayIndexScale: (_, [, type]) => sizeOf(classOf(type).descriptor.slice(1)),
  'allocateMemory reallocateMemory': returning(SOME_ADDRESS),
  freeMemory: NOTHING,
  allocateInstance: (jvm, [, type]) => jvm.allocate(classOf(type)),
  ensureClassInitialized: (jvm, [, type]) => {
    jvm.initialize(classOf(type));
    return null;
  },
};

export const UNSAFE: Models<BuildTimeJvm> = {
  'jdk.internal.misc.Unsafe': {
    ...ANY_UNSAFE,
    addressSize: returning(SLOT_BYTES),
    'storeFence loadFence fullFence registerNatives': NOTHING,
    pageSize: returning(4096),
    isBigEndian: returning(0),
    unalignedAccess: returning(1),
    '*': access,
  },
  'sun.misc.Unsafe': { ...ANY_UNSAFE, beforeMemoryAccess: NOTHING },
  'jdk.internal.util.ArraysSupport': {
    // "No mismatch found, and all elements remain": the caller then compares them one by one.
    vectorizedMismatch: (_, args) => (typeof args[4] === 'number' ? ~args[4] : SOME_NUMBER),
  },
  'java.nio.ByteBuffer': {
    allocateDirect: (jvm, [capacity]) =>
      jvm.make('java.nio.DirectByteBuffer', {
        address: SOME_ADDRESS,
        capacity,
        limit: capacity,
        mark: -1,
        bigEndian: 1,
      }),
  },
};
