import { type FactId, factId, NO_FACT } from '../../model/derivation.ts';
import type { Reason } from '../../model/reason.ts';
import { IntList } from '../../model/tables.ts';
import { JavaMethod, type JavaType } from '../jvm/types.ts';

/** Why a fact holds or something is registered. The Image stores it by name, as a `Cause`. */
export interface Provenance {
  readonly reason: Reason;
  /** The reachable type or method that it follows from. None for what holds unconditionally. */
  readonly premise?: JavaType | JavaMethod;
  /** The instruction, when the premise is a method. */
  readonly bci?: number;
}

/**
 * Gets one way in which a fact follows from at most two others. Facts are numbered by the ids of the hierarchy's types
 * and methods, and `bci` is -1 when there is no instruction.
 */
export type StepVisitor = (fact: FactId, reason: Reason, premise: FactId, bci: number, receiver: FactId) => void;

export function visitProvenance(visit: StepVisitor, fact: FactId, given: Provenance, receiver = NO_FACT): void {
  visit(fact, given.reason, premiseFact(given), given.bci ?? -1, receiver);
}

function premiseFact({ premise }: Provenance): FactId {
  if (premise instanceof JavaMethod) return factId('method', premise.id);
  const type = premise?.element;
  return type && !type.isPrimitive ? factId('class', type.id) : NO_FACT;
}

/** The provenance of every fact but calls, which are read off the solved graph later. */
export class ProvenanceLog {
  /** The provenance of the calls that listeners make. */
  readonly roots: Provenance[] = [];
  /** The fact, the premise and the bci of each entry. */
  private readonly numbers = new IntList();
  private readonly reasons: Reason[] = [];

  add(fact: FactId, provenance: Provenance): void {
    this.numbers.push(fact);
    this.numbers.push(premiseFact(provenance));
    this.numbers.push(provenance.bci ?? -1);
    this.reasons.push(provenance.reason);
  }

  forEachStep(visit: StepVisitor): void {
    const { data } = this.numbers;
    for (let i = 0; i < this.reasons.length; i++) {
      visit(data[3 * i], this.reasons[i], data[3 * i + 1], data[3 * i + 2], NO_FACT);
    }
  }
}
