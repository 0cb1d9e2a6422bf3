import { type FactId, NO_FACT } from '../../model/derivation.ts';
import { type DerivationGraph, NO_STEP, type Step } from './graph.ts';

const UNDERIVED = -2;

/** What follows, breadth first, from some facts and steps by the steps that `accepts` allows. */
export class Closure {
  /** The facts that hold, in the order in which they were derived. */
  readonly facts: FactId[] = [];
  private readonly steps: Int32Array;
  private propagated = 0;

  /** `accepts` decides alone, so it must ask whether the premises that it needs hold. */
  constructor(
    private readonly graph: DerivationGraph,
    private readonly accepts: (step: Step, closure: Closure) => boolean,
  ) {
    this.steps = new Int32Array(graph.factLimit).fill(UNDERIVED);
  }

  holds(fact: FactId): boolean {
    return fact === NO_FACT || this.steps[fact] !== UNDERIVED;
  }

  /** The step that first derived a fact which holds, or `NO_STEP` if it was assumed. */
  stepTo(fact: FactId): Step {
    return this.steps[fact];
  }

  assume(fact: FactId): void {
    if (!this.holds(fact)) this.add(fact, NO_STEP);
  }

  readonly offer = (step: Step): void => {
    const fact = this.graph.steps.facts[step];
    if (!this.holds(fact) && this.accepts(step, this)) this.add(fact, step);
  };

  /** Derives all that follows. `visit` hears of each fact before what follows from it, and returns true to stop. */
  propagate(visit?: (fact: FactId) => boolean): void {
    this.graph.propagate(this.pending(visit), this.offer);
  }

  /** Takes back all facts but the first `count`. */
  truncate(count: number): void {
    for (const fact of this.facts.splice(count)) this.steps[fact] = UNDERIVED;
    this.propagated = Math.min(this.propagated, count);
  }

  private add(fact: FactId, step: Step): void {
    this.steps[fact] = step;
    this.facts.push(fact);
  }

  private *pending(visit?: (fact: FactId) => boolean): Iterable<FactId> {
    while (this.propagated < this.facts.length && !visit?.(this.facts[this.propagated])) {
      yield this.facts[this.propagated++];
    }
  }
}
