import { IntList } from '../../../model/tables.ts';
import type { JavaMethod } from '../../jvm/types.ts';
import type { Range } from '../live-code.ts';
import type { Operations } from '../operations.ts';
import type { Residual } from './residual.ts';
import type { Uses } from './uses.ts';

const RESIDUAL_BITS = 5;

/** The words that `ResidualLog.spans` has for each method. */
enum Span {
  FirstEntry,
  EndOfEntries,
  FirstString,
  EndOfStrings,
  Size,
}

export interface ResidualVisitor {
  visitWork(residual: Residual): void;
  /** By its position. */
  visitOperation(at: number): void;
}

/** Remembers the work and the strings that each method leaves for run time, to tell afterwards how large it is. */
export class ResidualLog {
  /** Each is a residual, and above it the position of the next operation, counted from the method's first. */
  readonly entries = new IntList();
  private readonly strings: string[] = [];
  private readonly spans = new IntList();
  private firstOperation = 0;
  private firstEntry = 0;

  constructor(private readonly operations: Operations) {}

  begin(): void {
    this.firstOperation = this.operations.length;
    this.firstEntry = this.entries.length;
  }

  add(residual: Residual): void {
    this.entries.push(((this.operations.length - this.firstOperation) << RESIDUAL_BITS) | residual);
  }

  /** All since `begin` is of this method. */
  commit(method: JavaMethod, { subjects, count }: Uses): void {
    const at = method.id * Span.Size;
    const spans = this.spans.reserve(at + Span.Size);
    spans[at + Span.FirstEntry] = this.firstEntry;
    spans[at + Span.EndOfEntries] = this.entries.length;
    spans[at + Span.FirstString] = this.strings.length;
    for (let i = 0; i < count; i++) {
      const subject = subjects[i];
      if (typeof subject === 'string') this.strings.push(subject);
    }
    spans[at + Span.EndOfStrings] = this.strings.length;
  }

  stringsOf(method: JavaMethod): string[] {
    return this.strings.slice(this.span(method, Span.FirstString), this.span(method, Span.EndOfStrings));
  }

  /** Visits what control has reached, among the operations of a method. */
  visit(method: JavaMethod, { start: first, end }: Range, visitor: ResidualVisitor): void {
    const { operations } = this;
    const entries = this.entries.data;
    const endOfEntries = this.span(method, Span.EndOfEntries);
    let entry = this.span(method, Span.FirstEntry);
    for (let at = first, next = first; at < end; at = next) {
      next = operations.after(at);
      const isLive = operations.isVisited(at);
      for (; entry < endOfEntries && first + (entries[entry] >> RESIDUAL_BITS) < next; entry++) {
        if (isLive) visitor.visitWork(entries[entry] & ((1 << RESIDUAL_BITS) - 1));
      }
      if (isLive) visitor.visitOperation(at);
    }
  }

  private span(method: JavaMethod, word: Span): number {
    return this.spans.get(method.id * Span.Size + word);
  }
}
