/** A derivation graph with a goal to get rid of, whose steps can be switched off by removing items. */
import { type FactId, NO_FACT } from '../../../model/derivation.ts';
import { Closure } from '../closure.ts';
import { DerivationGraph, type Step, StepIndex, type Steps } from '../graph.ts';

export const NO_ITEM = -1;

export interface CutProblem extends Steps {
  /** For each step, the item whose removal switches it off. */
  readonly items: readonly number[];
  readonly factLimit: number;
  readonly itemCount: number;
  readonly goal: FactId;
}

/** What still holds when some items are removed. Nothing is derived past the goal. */
export interface Remainder {
  readonly closure: Closure;
  readonly removed: ReadonlySet<number>;
  /** Puts an item back, unless the goal would then hold. */
  restoreIfHarmless(item: number): void;
}

export function remaindersOf(problem: CutProblem): (cut: Iterable<number>) => Remainder {
  const { premises, receivers, items, goal } = problem;
  const graph = new DerivationGraph(problem, problem.factLimit);
  const byItem = new StepIndex(problem.itemCount, [items]);
  const roots = [...items.keys()].filter((step) => premises[step] === NO_FACT && receivers[step] === NO_FACT);

  return (cut) => {
    const removed = new Set(cut);
    const closure: Closure = new Closure(
      graph,
      (step) => closure.holds(premises[step]) && closure.holds(receivers[step]) && !removed.has(items[step]),
    );
    const deriveFrom = (steps: Iterable<Step>): void => {
      for (const step of steps) closure.offer(step);
      closure.propagate(() => closure.holds(goal));
    };
    deriveFrom(roots);
    return {
      closure,
      removed,
      restoreIfHarmless(item) {
        const count = closure.facts.length;
        removed.delete(item);
        deriveFrom(byItem.stepsWith(item));
        if (!closure.holds(goal)) return;
        removed.add(item);
        closure.truncate(count);
      },
    };
  };
}
