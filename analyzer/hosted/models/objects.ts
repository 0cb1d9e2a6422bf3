/** The natives of objects and arrays. */
import { JavaType } from '../../jvm/types.ts';
import { lengthOf, newArray } from '../instructions/arrays.ts';
import { instanceFieldsOf } from '../layout.ts';
import type { Machine } from '../machine.ts';
import { hashOf } from '../strings.ts';
import { JavaObject, type JavaValue } from '../values.ts';
import { classOf, elements, type Model, type Models, NOTHING, number, object, returning } from './model.ts';

const GOLDEN_RATIO = 0x9e3779b1;

/** Any number would do. This one does not depend on the order in which initializers run. */
export const identityHash: Model = (_, [value]) => {
  if (value === null) return 0;
  if (typeof value === 'string') return hashOf(value);
  if (value instanceof JavaType) return hashOf(value.name);
  const { type, serial } = object(value);
  return (hashOf(type.name) + Math.imul(serial, GOLDEN_RATIO)) >>> 1;
};

function clone(machine: Machine, original: JavaObject): JavaValue {
  const { type, slots, stable } = original;
  if (!type.isSubtypeOf(machine.type('java.lang.Cloneable'))) machine.raise('java.lang.CloneNotSupportedException');
  const copy = type.component ? machine.allocateArray(type, slots.length) : machine.allocate(type);
  const fields = instanceFieldsOf(type);
  for (const slot of slots.keys()) copy.slots[slot] = stable ? slots[slot] : machine.read(original, slot, fields[slot]);
  return copy;
}

export const copyArray: Model = (machine, [source, from, target, to, length]) => {
  if (source === null || target === null) machine.raise('java.lang.NullPointerException');
  const [start, destination, count] = [from, to, length].map(number);
  const values = object(source).slots.slice(start, start + count);
  const array = object(target);
  if (Math.min(start, destination, count) < 0 || values.length < count || destination + count > array.slots.length) {
    machine.raise('java.lang.ArrayIndexOutOfBoundsException');
  }
  machine.spend(count >> 2);
  for (let index = 0; index < count; index++) machine.write(array, destination + index, values[index]);
  return null;
};

const makeArray: Model = (machine, [component, length]) => {
  const lengths = length instanceof JavaObject ? elements(length) : [length];
  const type = lengths.reduce<JavaType>((inner) => machine.hierarchy.arrayOf(inner), classOf(component));
  return newArray(machine, type, lengths);
};

export const OBJECTS: Models = {
  'java.lang.Object': {
    getClass: (machine, [self]) =>
      machine.typeOf(typeof self === 'string' || self instanceof JavaType ? self : object(self)),
    hashCode: identityHash,
    clone: (machine, [self]) => clone(machine, object(self)),
  },
  'java.lang.System': { identityHashCode: identityHash, arraycopy: copyArray, getSecurityManager: NOTHING },
  'java.lang.reflect.Array': { newInstance: makeArray, getLength: (machine, [array]) => lengthOf(machine, array) },
  'java.lang.ref.Reference': { reachabilityFence: NOTHING },
  'java.lang.StringUTF16': { isBigEndian: returning(0) },
  'jdk.internal.misc.Unsafe': { storeStoreFence: NOTHING },
};
