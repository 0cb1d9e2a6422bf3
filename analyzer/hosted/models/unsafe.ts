/** `Unsafe`, on the interpreter's own heap. An offset names a slot. Memory outside the heap holds unknown numbers. */
import type { JavaField } from '../../jvm/types.ts';
import type { Host } from '../host.ts';
import { areSame } from '../instructions/control.ts';
import { sizeOf, slotOf } from '../layout.ts';
import { Stuck } from '../signals.ts';
import { type JavaObject, join, SOME_NUMBER, type Value } from '../values.ts';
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
  get(): Value;
  set(value: Value): void;
}

export function offsetOf(field: JavaField): bigint {
  return BigInt(BASE_OFFSET + SLOT_BYTES * slotOf(field));
}

/** By the name of an access mode of `VarHandle`, or of a method of `Unsafe`. */
export function accessVariable(variable: Variable, mode: string, [first, second]: readonly Value[]): Value {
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
function packedVariable(host: Host, array: JavaObject, first: number, kind: string): Variable {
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
      for (const slot of slots) host.write(array, slot, Number(BigInt.asIntN(8, bits >> BigInt(8 * (slot - first)))));
    },
  };
}

function variableAt(host: Host, base: Value, offset: Value, kind: string): Variable {
  const bytes = ACCESS_BYTES[kind] ?? SLOT_BYTES;
  const target = object(base);
  const stride = target.type.component ? sizeOf(target.type.descriptor.slice(1)) : SLOT_BYTES;
  const slot = (Number(long(offset)) - BASE_OFFSET) / stride;
  if (target.type.name === 'byte[]' && bytes > 1 && slot in target.slots && slot + bytes <= target.slots.length) {
    return packedVariable(host, target, slot, kind);
  }
  if (target.opaque || !(slot in target.slots) || (target.type.component && stride !== bytes)) {
    throw new Stuck('it reads memory across slots');
  }
  return { get: () => target.slots[slot], set: (value) => host.write(target, slot, value) };
}

const access: Model<Host> = (host, [, base, offset, ...operands], { name, parts, definition }) => {
  const kind = ACCESS.exec(name)?.[1];
  if (!kind || definition.code || parts[0] !== 'Ljava/lang/Object;') return undefined;
  if (base === null) return SOME_NUMBER;
  return accessVariable(variableAt(host, base, offset, kind), name, operands);
};

const fieldOffset: Model<Host> = (host, [, owner, name]) =>
  offsetOf(name === undefined ? fieldOf(owner) : fieldNamed(host, owner, name, false));

const ANY_UNSAFE: Readonly<Record<string, Model<Host>>> = {
  'objectFieldOffset staticFieldOffset': fieldOffset,
  staticFieldBase: (host, [, field]) => host.staticsOf(fieldOf(field).owner),
  arrayBaseOffset: (_, _args, { parts }) => (parts[1] === 'J' ? BigInt(BASE_OFFSET) : BASE_OFFSET),
  arrayIndexScale: (_, [, type]) => sizeOf(classOf(type).descriptor.slice(1)),
  'allocateMemory reallocateMemory': returning(SOME_ADDRESS),
  freeMemory: NOTHING,
  allocateInstance: (host, [, type]) => host.allocate(classOf(type)),
  ensureClassInitialized: (host, [, type]) => {
    host.initialize(classOf(type));
    return null;
  },
};

export const UNSAFE: Models<Host> = {
  'jdk.internal.misc.Unsafe': {
    ...ANY_UNSAFE,
    addressSize: returning(SLOT_BYTES),
    'storeFence loadFence fullFence': NOTHING,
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
    allocateDirect: (host, [capacity]) =>
      host.make('java.nio.DirectByteBuffer', {
        address: SOME_ADDRESS,
        capacity,
        limit: capacity,
        mark: -1,
        bigEndian: 1,
      }),
  },
};
