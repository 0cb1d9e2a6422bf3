/**
 * The fewest items whose removal leaves the goal underivable. With two premises to a step that is NP-hard, but a step
 * is stopped by losing either. So we choose one premise of each step, which leaves a plain graph whose minimum cut is
 * exact, and search over the choices: from a few first guesses, we choose anew what the last cut really stopped, for as
 * long as the cut shrinks.
 */
import type { FactId } from '../../../model/derivation.ts';
import type { Closure } from '../closure.ts';
import type { Step } from '../graph.ts';
import { Network, UNCUTTABLE } from './max-flow.ts';
import { type CutProblem, NO_ITEM, type Remainder, remaindersOf } from './problem.ts';

/** Is a step to be stopped at its receiver, rather than at its first premise or its item? */
export type PremiseChoice = (step: Step) => boolean;

export interface CutSearch {
  readonly guesses: readonly PremiseChoice[];
  /** Take the items next to the goal, however many they are. */
  readonly near: boolean;
}

/** Undefined when the goal holds whatever is removed. Of several smallest cuts it gives the one nearest to the goal. */
export function minimumCut(problem: CutProblem, { guesses, near }: CutSearch): number[] | undefined {
  const without = remaindersOf(problem);
  const certain = without(everyItem(problem)).closure;
  if (certain.holds(problem.goal)) return undefined;

  const cutBy = (choice: PremiseChoice): number[] => irredundant(without(graphCut(problem, certain, choice, near)));
  const improved = (guess: PremiseChoice): number[] => {
    let cut = cutBy(guess);
    while (!near) {
      const next = cutBy(whereStopped(problem, without(cut), guess));
      if (next.length >= cut.length) break;
      cut = next;
    }
    return cut;
  };
  const cuts = guesses
    .map(improved)
    .map((cut) => ({ cut, size: near ? 0 : cut.length, survivors: without(cut).closure.facts.length }));
  return cuts.sort((a, b) => a.size - b.size || b.survivors - a.survivors)[0].cut;
}

/** The network runs backwards, from the goal to what is certain. Each item is an edge between two nodes of its own. */
function graphCut(problem: CutProblem, certain: Closure, choice: PremiseChoice, near: boolean): number[] {
  const { facts, premises, receivers, items, factLimit, itemCount, goal } = problem;
  const given = factLimit + 2 * itemCount;
  const network = new Network(given + 1);
  const nodeOf = (fact: FactId): number => (certain.holds(fact) ? given : fact);
  const entrance = (item: number): number => factLimit + 2 * item;
  for (let item = 0; item < itemCount; item++) network.connect(entrance(item), entrance(item) + 1, near ? 0 : 1);
  for (const [step, fact] of facts.entries()) {
    if (certain.holds(fact)) continue;
    const [premise, receiver, item] = [nodeOf(premises[step]), nodeOf(receivers[step]), items[step]];
    const atReceiver = receiver !== given && ((item === NO_ITEM && premise === given) || choice(step));
    if (atReceiver || item === NO_ITEM) network.connect(fact, atReceiver ? receiver : premise, UNCUTTABLE);
    else {
      network.connect(fact, entrance(item), UNCUTTABLE);
      network.connect(entrance(item) + 1, premise, UNCUTTABLE);
    }
  }
  const isNear = network.sourceSide(goal, given);
  return everyItem(problem).filter((item) => isNear(entrance(item)) && !isNear(entrance(item) + 1));
}

function whereStopped(problem: CutProblem, { closure, removed }: Remainder, guess: PremiseChoice): PremiseChoice {
  return (step) => {
    const atReceiver = !closure.holds(problem.receivers[step]);
    const atPremise = !closure.holds(problem.premises[step]) || removed.has(problem.items[step]);
    return atReceiver === atPremise ? guess(step) : atReceiver;
  };
}

/** Puts back each item that the others make needless. */
function irredundant({ removed, restoreIfHarmless }: Remainder): number[] {
  for (const item of [...removed]) restoreIfHarmless(item);
  return [...removed];
}

function everyItem({ itemCount }: CutProblem): number[] {
  return Array.from({ length: itemCount }, (_, item) => item);
}
