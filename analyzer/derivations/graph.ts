/**
 * A derivation graph is a hypergraph: each step leads from at most two premises to a fact. Every question about why is
 * forward chaining over one, and they differ only in where they start, which steps they take, and in what order.
 */
import { FACT_KINDS, type FactId, NO_FACT } from '../../model/derivation.ts';
import type { Image } from '../../model/image.ts';
import type { Reason } from '../../model/reason.ts';
import { perImage } from './per-image.ts';

/** A position in the columns of `Steps`. */
export type Step = number;
export const NO_STEP: Step = -1;

/** Step `i` derives `facts[i]` from `premises[i]` and `receivers[i]`. Either premise may be `NO_FACT`. */
export interface Steps {
  readonly facts: readonly FactId[];
  readonly premises: readonly FactId[];
  readonly receivers: readonly FactId[];
}

/** Finds the steps that have a value in any of some columns, in ascending order. Negative values are left out. */
export class StepIndex {
  /** The steps with the value `v` are `steps[starts[v]]` up to `steps[starts[v + 1]]`. */
  readonly starts: Int32Array;
  readonly steps: Int32Array;

  constructor(limit: number, columns: readonly (readonly number[])[]) {
    const starts = new Int32Array(limit + 1);
    for (const column of columns) {
      for (let step = 0; step < column.length; step++) if (column[step] >= 0) starts[column[step]]++;
    }
    for (let value = 1; value <= limit; value++) starts[value] += starts[value - 1];
    const steps = new Int32Array(starts[limit]);
    for (let step = columns[0].length - 1; step >= 0; step--) {
      for (let i = 0; i < columns.length; i++) if (columns[i][step] >= 0) steps[--starts[columns[i][step]]] = step;
    }
    this.starts = starts;
    this.steps = steps;
  }

  stepsWith(value: number): Int32Array {
    return this.steps.subarray(this.starts[value], this.starts[value + 1]);
  }
}

export class DerivationGraph {
  private readonly byPremise: StepIndex;

  /** `factLimit` is one more than the largest fact. */
  constructor(
    readonly steps: Steps,
    readonly factLimit: number,
  ) {
    this.byPremise = new StepIndex(factLimit, [steps.premises, steps.receivers]);
  }

  /** The steps that have the fact as either premise. */
  stepsUsing(fact: FactId): Int32Array {
    return this.byPremise.stepsWith(fact);
  }

  /** The search: offers each step that uses a fact of the worklist to `apply`, which may add to the worklist. */
  propagate(worklist: Iterable<FactId>, apply: (step: Step, premise: FactId) => void): void {
    const { starts, steps } = this.byPremise;
    for (const fact of worklist) for (let at = starts[fact]; at < starts[fact + 1]; at++) apply(steps[at], fact);
  }
}

export const graphOf = perImage(({ classes, methods, derivations }) => {
  const indexLimit = Math.max(classes.length, methods.length, derivations.dispatches.length);
  return new DerivationGraph(derivations, indexLimit * FACT_KINDS.length);
});

export function reasonAt({ derivations }: Image, step: Step): Reason {
  return derivations.reasonTable[derivations.reasons[step]];
}

/** The steps that derive a fact, or only those that derive it from `premise`. An Image has them side by side. */
export function stepsDeriving(image: Image, fact: FactId, premise?: FactId): Step[] {
  const { facts, premises } = image.derivations;
  let first = 0;
  for (let end = facts.length; first < end; ) {
    const middle = (first + end) >>> 1;
    if (facts[middle] < fact || (facts[middle] === fact && premises[middle] < (premise ?? NO_FACT))) first = middle + 1;
    else end = middle;
  }
  const steps: Step[] = [];
  for (let step = first; facts[step] === fact && (premise === undefined || premises[step] === premise); step++) {
    steps.push(step);
  }
  return steps;
}
