/** What the interpreter computes with. */
import type { JavaField, JavaMethod, JavaType } from '../jvm/types.ts';
import type { Journal } from './journal.ts';

/** A long is a bigint, and every other primitive a number. Equal strings are one object. A `JavaType` is its `Class`. */
export type Known = null | number | bigint | string | JavaType | JavaObject;

export type Value = Known | Uncertain;

export type Member = JavaMethod | JavaField;

/** The method that a lambda calls. Its captured values are the lambda's slots. */
export interface Closure {
  readonly target: JavaMethod;
  readonly handleKind: number;
  /** The descriptors of the captured values. */
  readonly captures: readonly string[];
}

/** An instance, an array, or the static fields of a class. */
export class JavaObject {
  /** The final static field of the JDK that it was first stored in. */
  origin: JavaField | undefined;
  /** An array of unknown length has one slot, which stands for all its elements. */
  unsized = false;
  /** An array whose elements do not change once they are set. */
  stable = false;
  /** Its fields may hold anything. */
  opaque = false;
  closure: Closure | undefined;
  /** What a `Method`, a `Field` or a handle refers to. */
  members: readonly Member[] | undefined;
  /** Set once the analysis has seen its contents. */
  onChange: ((slot: number) => void) | undefined;
  /** The journal's epoch when it was made. */
  readonly born: number;
  /** Counts the objects of one maker. */
  readonly serial: number;

  constructor(
    readonly type: JavaType,
    readonly slots: Value[],
    /** The journal of the initializer that made it. */
    readonly maker: Journal,
  ) {
    this.born = maker.epoch;
    this.serial = maker.objects++;
  }
}

/** What code that was not run may have had at hand, and so may have left in any place that it wrote. */
export class Pool {
  readonly objects = new Set<JavaObject | JavaType>();
  /** The types that it may have instantiated. */
  readonly made = new Set<JavaType>();
  /** Those that only the JDK's code makes. They are its working parts, so they do not turn up as plain `Object`s. */
  readonly internal = new Set<JavaType>();
  /** The pools that it has taken in, with the size that each had then. */
  readonly sources = new Map<Pool, number>();

  get size(): number {
    return this.objects.size + this.made.size + this.internal.size;
  }

  includes(other: Pool): boolean {
    return other === this || this.sources.get(other) === other.size;
  }
}

/** Some instance of a type: one of the pool's, or any other. */
export class Vague {
  constructor(
    readonly type: JavaType,
    readonly pool?: Pool,
  ) {}
}

export type Option = Known | Vague;

/** One of several references. With no options, any primitive. */
export class Uncertain {
  constructor(readonly options: readonly Option[]) {}
}

export const SOME_NUMBER = new Uncertain([]);
/** A reading of the wall clock, which is positive. Code often compares one with a 0 or -1 that stands for "never". */
export const SOME_TIME = new Uncertain([]);

export function isUnknownNumber(value: Value): boolean {
  return value === SOME_NUMBER || value === SOME_TIME;
}

export function someInstance(type: JavaType, pool?: Pool): Uncertain {
  return new Uncertain([new Vague(type, pool)]);
}

/** Any value of a type, null too. A type that is missing has no instances. */
export function someValue(type: JavaType | undefined, pool?: Pool): Value {
  if (!type) return null;
  return type.isPrimitive ? SOME_NUMBER : new Uncertain([null, new Vague(type, pool)]);
}

export function optionsOf(value: Value): readonly Option[] {
  return value instanceof Uncertain ? value.options : [value];
}

export function oneOf(options: readonly Option[]): Value {
  return options.length === 1 && !(options[0] instanceof Vague) ? options[0] : new Uncertain(options);
}

/** Returns `a` itself when it already covers `b`. */
export function join(a: Value, b: Value): Value {
  if (Object.is(a, b)) return a;
  if (isNumeric(a) || isNumeric(b)) return SOME_NUMBER;
  const known = optionsOf(a);
  const seen = new Set(known);
  const added = optionsOf(b).filter((option) => !seen.has(option) && !isCovered(option, known));
  return added.length === 0 ? a : new Uncertain([...known, ...added]);
}

function isCovered(option: Option, options: readonly Option[]): boolean {
  return (
    option instanceof Vague &&
    options.some((other) => other instanceof Vague && other.type === option.type && other.pool === option.pool)
  );
}

function isNumeric(value: Value): boolean {
  return typeof value === 'number' || typeof value === 'bigint' || isUnknownNumber(value);
}

export function defaultOf(descriptor: string): Known {
  if (descriptor.length > 1) return null;
  return descriptor === 'J' ? 0n : 0;
}
