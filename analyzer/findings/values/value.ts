import { LIMITS } from '../../../model/limits.ts';
import { type JavaField, type JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Site } from '../../pointsto/call-graph.ts';

/** An object of which the class is known, and no more. */
export class Instance {
  constructor(readonly type: JavaType) {}
}

export class LocaleValue {
  /** A language tag, such as `de-CH`. */
  constructor(readonly tag: string) {}
}

/** A container that holds this value, perhaps among others. A map holds it under a key. */
export class Element {
  constructor(
    readonly value: Value,
    readonly key?: Value,
  ) {}

  mayHaveKey(key: Value): boolean {
    const isExact = (each: Value): boolean => isKnownText(each) || each instanceof JavaType;
    return key === this.key || !isExact(key) || !isExact(this.key);
  }
}

/** A lambda or a method reference, with what it has captured. */
export class Closure {
  constructor(
    readonly target: JavaMethod,
    readonly captured: readonly Operand[],
  ) {}
}

/**
 * What a variable can hold; undefined where that is not known. A `JavaType`, a `JavaMethod` and a `JavaField` are their
 * reflective objects. A string stands for a `URI` too, and a list for a container whose elements are all known, in order.
 */
export type Value =
  | undefined
  | null
  | number
  | string
  | JavaType
  | JavaMethod
  | JavaField
  | Instance
  | LocaleValue
  | Element
  | Closure
  | readonly Value[];

/** Stands in a string for a part that is not known. It is a noncharacter, which no name has. */
export const HOLE = '\uffff';

/** A longer text is no name. Giving it up keeps texts that are made of one another from growing without end. */
const LONGEST_NAME = 1024;

export function isKnownText(value: Value): value is string {
  return typeof value === 'string' && !value.includes(HOLE);
}

export function isList(value: Value): value is readonly Value[] {
  return Array.isArray(value);
}

/** A `Class[]` whose elements are all known. Null stands for an empty one. */
export function classesIn(value: Value): readonly JavaType[] | undefined {
  if (value === null) return [];
  return isList(value) && value.every((element) => element instanceof JavaType) ? value : undefined;
}

export function joinTexts(values: readonly Value[]): string {
  const texts = values.map((value) =>
    typeof value === 'string' || typeof value === 'number' || value === null ? `${value}` : HOLE,
  );
  const text = texts.join('').replace(/\uffff+/g, HOLE);
  return text.length > LONGEST_NAME ? HOLE : text;
}

/** A call through which a value came into a method. */
export interface Passage extends Site {
  readonly callee: JavaMethod;
}

export interface Traced<T = Value> {
  readonly value: T;
  /** The innermost first. */
  readonly passages: readonly Passage[];
  /** It is one of several that fit, of which the code picks some by means that are not followed. */
  readonly isGuess?: boolean;
}

export function plain(value: Value): Traced {
  return { value, passages: [] };
}

export const UNKNOWN: readonly Traced[] = [plain(undefined)];

/** The values of an SSA variable of the method at hand. */
export type Evaluate = (variable: number) => readonly Traced[];

/** An argument, which is followed only if it is needed. */
export type Operand = () => readonly Traced[];

/** Each value once for each way that it came by. Those beyond the limit become one unknown value. */
export function bounded(values: readonly Traced[]): readonly Traced[] {
  if (values.length < 2) return values;
  const seen = new Map<Value, Set<Passage | undefined>>();
  const distinct: Traced[] = [];
  for (const traced of values) {
    // What is unknown or null is so for all callers alike.
    const way = traced.value === undefined || traced.value === null ? undefined : traced.passages.at(-1);
    const ways = seen.get(traced.value) ?? new Set();
    if (ways.has(way)) continue;
    if (distinct.length === LIMITS.tracedValues) return [...distinct, ...UNKNOWN];
    seen.set(traced.value, ways.add(way));
    distinct.push(way || traced.passages.length === 0 ? traced : plain(traced.value));
  }
  return distinct;
}

/** Each way to pick one value of each column, but for those that mix the arguments of two calls of one method. */
export function combinations(columns: readonly (readonly Traced[])[], limit: number): Traced<Value[]>[] {
  let rows: Traced<Value[]>[] = [{ value: [], passages: [] }];
  for (const column of columns) {
    const longer: Traced<Value[]>[] = [];
    for (const row of rows) {
      if (longer.length >= limit) {
        longer.push({ value: [...row.value, undefined], passages: row.passages });
        break;
      }
      for (const { value, passages, isGuess } of column) {
        if (passages.some((one) => row.passages.some((other) => conflict(one, other)))) continue;
        const added = passages.filter((one) => !row.passages.some((other) => other.callee === one.callee));
        longer.push({
          value: [...row.value, value],
          passages: [...row.passages, ...added],
          isGuess: row.isGuess || isGuess,
        });
      }
    }
    rows = longer;
  }
  return rows;
}

function conflict(a: Passage, b: Passage): boolean {
  return a.callee === b.callee && (a.method !== b.method || a.bci !== b.bci);
}
