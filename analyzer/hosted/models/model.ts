/** A model replaces a method of the JDK that is native, that the builder folds, or that is too slow to interpret. */
import type { ModelTable } from '../../jvm/model-table.ts';
import { type JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Machine } from '../machine.ts';
import { Stuck } from '../signals.ts';
import { JavaObject, type JavaValue } from '../values.ts';

/** The receiver comes first. A void method gives null. Undefined leaves the call to the method's own code. */
export type Model<M extends Machine = Machine> = (
  machine: M,
  args: JavaValue[],
  method: JavaMethod,
) => JavaValue | undefined;

export type Models<M extends Machine = Machine> = ModelTable<Model<M>>;

export function returning(value: JavaValue): () => JavaValue {
  return () => value;
}

export const NOTHING = returning(null);

// A model that needs to know an argument is stuck without it.

function unknown(): never {
  throw new Stuck('an argument is not known');
}

export function number(value: JavaValue): number {
  return typeof value === 'number' ? value : unknown();
}

export function long(value: JavaValue): bigint {
  return typeof value === 'bigint' ? value : unknown();
}

export function text(value: JavaValue): string {
  return typeof value === 'string' ? value : unknown();
}

export function classOf(value: JavaValue): JavaType {
  return value instanceof JavaType ? value : unknown();
}

export function object(value: JavaValue): JavaObject {
  return value instanceof JavaObject && !value.hasUnknownLength ? value : unknown();
}

/** The elements of a varargs array, where null counts as an empty one. */
export function elements(value: JavaValue): readonly JavaValue[] {
  return value === null ? [] : object(value).slots;
}
