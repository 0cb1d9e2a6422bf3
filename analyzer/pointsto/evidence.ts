import { type FactId, factId, NO_FACT } from '../../model/derivation.ts';
import type { Reason } from '../../model/reason.ts';
import { JavaMethod, type JavaType } from '../jvm/types.ts';
import { IntList } from './tables.ts';

/** What a fact rests on. Fact ids are over the engine's ids of types and methods. */
export interface Ground {
  readonly reason: Reason;
  readonly premise: FactId;
  /** Within the premise, when that is a method; else -1. */
  readonly bci: number;
}

export function groundOf(reason: Reason, premise?: JavaType | JavaMethod, bci = -1): Ground {
  if (premise instanceof JavaMethod) return { reason, premise: factId('method', premise.id), bci };
  const type = premise?.element;
  return { reason, premise: type && !type.isPrimitive ? factId('class', type.id) : NO_FACT, bci };
}

/** The grounds of facts that leave no trace among the operations. Calls are read off those later. */
export class Evidence {
  /** Of the calls that come from listeners. */
  readonly roots: Ground[] = [];
  private readonly numbers = new IntList();
  private readonly reasons: Reason[] = [];

  add(fact: FactId, { reason, premise, bci }: Ground): void {
    this.numbers.push(fact);
    this.numbers.push(premise);
    this.numbers.push(bci);
    this.reasons.push(reason);
  }

  forEach(visit: (fact: FactId, ground: Ground) => void): void {
    const { data } = this.numbers;
    for (const [i, reason] of this.reasons.entries()) {
      visit(data[3 * i], { reason, premise: data[3 * i + 1], bci: data[3 * i + 2] });
    }
  }
}
