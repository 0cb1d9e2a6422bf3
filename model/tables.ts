/** Growable tables of integers. They keep the flow graph out of the garbage collector's way. */

const INITIAL_CAPACITY = 1 << 12;
/** Pages that are never written take no memory, so growing by much costs less than copying often. */
const GROWTH = 4;

export class IntList {
  /** Replaced when the list grows, so do not hold on to it across a change. */
  data = new Int32Array(INITIAL_CAPACITY);
  length = 0;

  constructor(values: readonly number[] = []) {
    for (const value of values) this.push(value);
  }

  /** Returns the index of the value. */
  push(value: number): number {
    if (this.length === this.data.length) this.reserve(this.length);
    this.data[this.length] = value;
    return this.length++;
  }

  /** For use as a map from dense ids: an index that was never set holds 0. */
  get(index: number): number {
    return index < this.data.length ? this.data[index] : 0;
  }

  set(index: number, value: number): void {
    if (index >= this.data.length) this.reserve(index);
    this.data[index] = value;
  }

  /** Makes room up to an index, and returns `data`. */
  reserve(index: number): Int32Array {
    if (index >= this.data.length) {
      const data = new Int32Array(GROWTH * index);
      data.set(this.data);
      this.data = data;
    }
    return this.data;
  }
}

/** A map from pairs of integers to integers other than 0, with open addressing. */
export class PairTable {
  private cells = new Int32Array(3 * INITIAL_CAPACITY);
  private mask = INITIAL_CAPACITY - 1;
  private size = 0;

  /** 0 when the pair is absent. */
  get(a: number, b: number): number {
    return this.cells[this.cellOf(a, b) + 2];
  }

  set(a: number, b: number, value: number): void {
    const cell = this.cellOf(a, b);
    if (this.cells[cell + 2] === 0) this.size++;
    this.cells[cell] = a;
    this.cells[cell + 1] = b;
    this.cells[cell + 2] = value;
    if (2 * this.size > this.mask) this.grow();
  }

  /** For use as a set. Returns whether the pair is new. */
  add(a: number, b: number): boolean {
    if (this.get(a, b) !== 0) return false;
    this.set(a, b, 1);
    return true;
  }

  private cellOf(a: number, b: number): number {
    const { cells, mask } = this;
    const hash = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b);
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const cell = 3 * slot;
      if (cells[cell + 2] === 0 || (cells[cell] === a && cells[cell + 1] === b)) return cell;
    }
  }

  private grow(): void {
    const old = this.cells;
    this.cells = new Int32Array(4 * old.length);
    this.mask = 4 * this.mask + 3;
    this.size = 0;
    for (let cell = 0; cell < old.length; cell += 3) {
      if (old[cell + 2] !== 0) this.set(old[cell], old[cell + 1], old[cell + 2]);
    }
  }
}
