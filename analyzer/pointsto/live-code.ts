import { IntList } from '../../model/tables.ts';
import type { JavaMethod } from '../jvm/types.ts';
import type { Operations } from './operations.ts';

/** From `start` up to, but without, `end`. An instruction is in a range if its first byte is. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** Remembers which operation each stretch of bytecode begins with, to tell afterwards which code control reached. */
export class LiveCode {
  /** Triples of a position and a range. */
  private readonly stretches = new IntList([0]);
  private readonly firstByMethod = new IntList();
  private readonly endByMethod = new IntList();
  private first = 0;

  constructor(private readonly operations: Operations) {}

  begin(): void {
    this.first = this.stretches.length;
  }

  /** The stretches since `begin` are those of a method. */
  commit(method: JavaMethod): void {
    this.firstByMethod.set(method.id, this.first);
    this.endByMethod.set(method.id, this.stretches.length);
  }

  open(start: number, end: number): void {
    this.stretches.push(this.operations.length);
    this.stretches.push(start);
    this.stretches.push(end);
  }

  /** A stretch can only shrink, so that of a landing pad, which has no bytecode, stays empty. */
  close(end: number): void {
    const { data, length } = this.stretches;
    data[length - 1] = Math.min(data[length - 1], end);
  }

  /** What follows may be held up by the operations since the stretch was opened. */
  split(bci: number): void {
    const { data, length } = this.stretches;
    if (data[length - 3] === this.operations.length) return;
    const end = data[length - 1];
    this.close(bci);
    this.open(bci, end);
  }

  /** Sorted. Undefined for a method whose own bytecode was not translated: one that was only inlined, or replaced. */
  rangesOf(method: JavaMethod): Range[] | undefined {
    const first = this.firstByMethod.get(method.id);
    if (first === 0) return undefined;
    const { data } = this.stretches;
    const live: Range[] = [];
    for (let i = first; i < this.endByMethod.get(method.id); i += 3) {
      if (data[i + 1] < data[i + 2] && this.operations.isVisited(data[i]))
        live.push({ start: data[i + 1], end: data[i + 2] });
    }
    const joined: Range[] = [];
    for (const range of live.sort((a, b) => a.start - b.start || a.end - b.end)) {
      const start = joined.at(-1)?.end === range.start ? joined.pop()?.start : undefined;
      joined.push({ start: start ?? range.start, end: range.end });
    }
    return joined;
  }
}
