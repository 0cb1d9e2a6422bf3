/**
 * The states that a node can be in, each an integer: nothing, a set of types with or without null, one primitive
 * constant, or saturated. Sets are interned as paths in a trie of ascending type ids, so equal sets are equal integers.
 */
import { IntList, PairTable } from '../../model/tables.ts';

/** An entry's index, shifted left by one. The lowest bit says that it can be null. */
export type State = number;

export const NOTHING: State = 0;
export const NULL: State = 1;
/** Any instance of the static type, null, or any primitive. */
export const SATURATED: State = 3;

/** A larger set saturates. */
export const MAX_TYPES = 20;

export function withoutNull(state: State): State {
  return state === SATURATED ? state : state & ~1;
}

export class Lattice {
  // For each entry: the set without its largest type, and that type. A constant has no rest, and indexes `numbers`.
  private readonly rests = new IntList([0, 0]);
  private readonly lasts = new IntList([-1, -1]);
  private readonly children = new PairTable();
  private readonly singletons = new IntList();
  private readonly numbers: number[] = [];
  private readonly constants = new Map<number, State>();
  private readonly scratch = new Int32Array(2 * MAX_TYPES);

  ofType(type: number): State {
    if (this.singletons.get(type) === NOTHING) this.singletons.set(type, this.extend(0, type) << 1);
    return this.singletons.data[type];
  }

  ofNumber(value: number): State {
    let state = this.constants.get(value);
    if (state === undefined) {
      this.lasts.push(this.numbers.push(value) - 1);
      state = this.rests.push(-1) << 1;
      this.constants.set(value, state);
    }
    return state;
  }

  /** Undefined unless the state is one primitive constant. */
  numberOf(state: State): number | undefined {
    return this.rests.data[state >> 1] < 0 ? this.numbers[this.lasts.data[state >> 1]] : undefined;
  }

  /** Does it list any type? Then `last` is the largest, and `rest` is the state that has the others. */
  hasTypes(state: State): boolean {
    return state > SATURATED && this.rests.data[state >> 1] >= 0;
  }

  last(state: State): number {
    return this.lasts.data[state >> 1];
  }

  rest(state: State): State {
    return this.rests.data[state >> 1] << 1;
  }

  /** Visits the types that a state has and an earlier one of its node had not. Neither may be saturated. */
  forEachAdded(state: State, earlier: State, visit: (type: number) => void): void {
    let old = earlier;
    for (let rest = state; rest !== old && this.hasTypes(rest); rest = this.rest(rest)) {
      if (this.last(rest) === this.last(old)) old = this.rest(old);
      else visit(this.last(rest));
    }
  }

  union(a: State, b: State): State {
    if (a === SATURATED || b === SATURATED) return SATURATED;
    const nullBit = (a | b) & 1;
    let left = a >> 1;
    let right = b >> 1;
    if (left === right || right === 0) return a | nullBit;
    if (left === 0) return b | nullBit;
    const rests = this.rests.data;
    const lasts = this.lasts.data;
    if (rests[left] < 0 || rests[right] < 0) return SATURATED;

    // Both paths are walked toward the root until they meet.
    let count = 0;
    let grows = false;
    while (left !== right) {
      const x = lasts[left];
      const y = lasts[right];
      this.scratch[count++] = Math.max(x, y);
      if (x >= y) left = rests[left];
      if (y >= x) right = rests[right];
      if (y > x) grows = true;
    }
    if (!grows) return a | nullBit;
    let size = count;
    for (let shared = left; shared !== 0; shared = rests[shared]) size++;
    return size > MAX_TYPES ? SATURATED : this.extendByScratch(left, count) | nullBit;
  }

  /** The types that pass a test, without null. The state must not be saturated. */
  filter(state: State, keeps: (type: number) => boolean): State {
    let count = 0;
    let drops = false;
    for (let rest = state; this.hasTypes(rest); rest = this.rest(rest)) {
      if (keeps(this.last(rest))) this.scratch[count++] = this.last(rest);
      else drops = true;
    }
    return drops ? this.extendByScratch(0, count) : state & ~1;
  }

  private extendByScratch(start: number, count: number): State {
    let entry = start;
    for (let i = count - 1; i >= 0; i--) entry = this.extend(entry, this.scratch[i]);
    return entry << 1;
  }

  private extend(entry: number, type: number): number {
    let child = this.children.get(entry, type);
    if (child === 0) {
      this.lasts.push(type);
      child = this.rests.push(entry);
      this.children.set(entry, type, child);
    }
    return child;
  }
}
