/** What the interpreter computes with. */
import type { JavaField, JavaMethod, JavaType } from '../jvm/types.ts';

/** A long is a bigint, and every other primitive a number. Equal strings are one object. A `JavaType` is its `Class`. */
export type ConcreteValue = null | number | bigint | string | JavaType | JavaObject;

export type JavaValue = ConcreteValue | ValueSet;

export type Member = JavaMethod | JavaField;

/** The method that a lambda calls. Its captured values are the lambda's slots. */
export interface Closure {
  readonly target: JavaMethod;
  readonly handleKind: number;
  /** The descriptors of the captured values. */
  readonly captures: readonly string[];
}

/** One run of an initializer or of a Feature's hook, as the allocator of objects. */
export interface Allocator {
  readonly initializer?: JavaType;
  /** Counts the points at which the run could have forked. */
  readonly epoch: number;
  /** Counts the objects that it has allocated. */
  objects: number;
}

/** An instance, an array, or the static fields of a class. */
export class JavaObject {
  /** The static final field of the JDK in which it was first stored. */
  origin: JavaField | undefined;
  /** An array of unknown length has one slot, which stands for all its elements. */
  hasUnknownLength = false;
  /** An array whose elements do not change once they are set. */
  stable = false;
  /** Set for an object whose fields are unknown. */
  opaque = false;
  closure: Closure | undefined;
  /** What a `Method`, a `Field` or a handle refers to. */
  members: readonly Member[] | undefined;
  /** Called at each write, once the points-to analysis has read its contents. */
  onChange: ((slot: number) => void) | undefined;
  /** The allocator's epoch at the time of the allocation. */
  readonly allocatedAt: number;
  /** Its number among the objects of its allocator. */
  readonly serial: number;

  constructor(
    readonly type: JavaType,
    readonly slots: JavaValue[],
    readonly allocator: Allocator,
  ) {
    this.allocatedAt = allocator.epoch;
    this.serial = allocator.objects++;
  }
}

/** The objects that escaped into approximated code, which may have stored any of them wherever it wrote. */
export class EscapeSet {
  readonly objects = new Set<JavaObject | JavaType>();
  /** The types that it may have instantiated. */
  readonly instantiated = new Set<JavaType>();
  /** The types that only the JDK's code instantiates. These helpers are assumed not to end up in an `Object` slot. */
  readonly internal = new Set<JavaType>();
  /** The escape sets that were merged into it, with the size that each had then. */
  readonly sources = new Map<EscapeSet, number>();

  get size(): number {
    return this.objects.size + this.instantiated.size + this.internal.size;
  }

  includes(other: EscapeSet): boolean {
    return other === this || this.sources.get(other) === other.size;
  }
}

/** An unknown instance of a type. It may be one of the escaped objects. */
export class UnknownInstance {
  constructor(
    readonly type: JavaType,
    readonly escaped?: EscapeSet,
  ) {}
}

export type Alternative = ConcreteValue | UnknownInstance;

/** One of several references. With no alternatives, an unknown primitive. */
export class ValueSet {
  constructor(readonly alternatives: readonly Alternative[]) {}
}

export const SOME_NUMBER = new ValueSet([]);
/** A reading of the wall clock, which is positive. Code often compares one with a 0 or -1 that stands for "never". */
export const SOME_TIME = new ValueSet([]);

export function isUnknownNumber(value: JavaValue): boolean {
  return value === SOME_NUMBER || value === SOME_TIME;
}

export function someInstance(type: JavaType, escaped?: EscapeSet): ValueSet {
  return new ValueSet([new UnknownInstance(type, escaped)]);
}

/** Any value of a type, null too. A type that is missing has no instances. */
export function someValue(type: JavaType | undefined, escaped?: EscapeSet): JavaValue {
  if (!type) return null;
  return type.isPrimitive ? SOME_NUMBER : new ValueSet([null, new UnknownInstance(type, escaped)]);
}

export function alternativesOf(value: JavaValue): readonly Alternative[] {
  return value instanceof ValueSet ? value.alternatives : [value];
}

export function oneOf(alternatives: readonly Alternative[]): JavaValue {
  return alternatives.length === 1 && !(alternatives[0] instanceof UnknownInstance)
    ? alternatives[0]
    : new ValueSet(alternatives);
}

/** The least upper bound. It is `a` itself if that already includes `b`. */
export function join(a: JavaValue, b: JavaValue): JavaValue {
  if (Object.is(a, b)) return a;
  if (isNumeric(a) || isNumeric(b)) return SOME_NUMBER;
  const known = alternativesOf(a);
  const seen = new Set(known);
  const added = alternativesOf(b).filter((alternative) => !seen.has(alternative) && !isCovered(alternative, known));
  return added.length === 0 ? a : new ValueSet([...known, ...added]);
}

function isCovered(alternative: Alternative, alternatives: readonly Alternative[]): boolean {
  return (
    alternative instanceof UnknownInstance &&
    alternatives.some(
      (other) =>
        other instanceof UnknownInstance && other.type === alternative.type && other.escaped === alternative.escaped,
    )
  );
}

function isNumeric(value: JavaValue): boolean {
  return typeof value === 'number' || typeof value === 'bigint' || isUnknownNumber(value);
}

export function defaultOf(descriptor: string): ConcreteValue {
  if (descriptor.length > 1) return null;
  return descriptor === 'J' ? 0n : 0;
}
