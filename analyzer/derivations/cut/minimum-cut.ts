/**
 * The fewest items whose removal leaves the goal underivable. With two premises to a rule that is NP-hard, but a rule
 * is stopped by losing either. So we pick one premise of each rule to attack, which leaves a plain graph whose minimum
 * cut is exact, and search over the picks: from a few first guesses, we pick anew what the last cut really stopped, for
 * as long as the cut shrinks.
 */
import { Network, UNCUTTABLE } from './max-flow.ts';
import { type Closure, closureOf, NONE, type Rules } from './problem.ts';

/** Is a rule to be stopped at its receiver, rather than at its premise or its item? */
export type Attack = (rule: number) => boolean;

export interface CutSearch {
  readonly guesses: readonly Attack[];
  /** Take the items next to the goal, however many they are. */
  readonly near: boolean;
}

/** Undefined when the goal holds whatever is removed. Of several smallest cuts it gives the one nearest to the goal. */
export function minimumCut(rules: Rules, { guesses, near }: CutSearch): number[] | undefined {
  const closure = closureOf(rules);
  const certain = closure(everyItem(rules)).holds;
  if (certain[rules.goal] === 1) return undefined;

  const cutBy = (attack: Attack): number[] => irredundant(closure, graphCut(rules, certain, attack, near));
  const improved = (guess: Attack): number[] => {
    let cut = cutBy(guess);
    while (!near) {
      const next = cutBy(whereStopped(rules, closure, cut, guess));
      if (next.length >= cut.length) break;
      cut = next;
    }
    return cut;
  };
  const survivors = (cut: readonly number[]): number => closure(cut).holds.reduce((sum, holds) => sum + holds, 0);
  const cuts = guesses.map(improved).map((cut) => ({ cut, size: near ? 0 : cut.length, survivors: survivors(cut) }));
  return cuts.sort((a, b) => a.size - b.size || b.survivors - a.survivors)[0].cut;
}

/** The network runs backwards, from the goal to what is certain, and each item is an edge between two nodes of its own. */
function graphCut(rules: Rules, certain: Uint8Array, attack: Attack, near: boolean): number[] {
  const { conclusions, premises, receivers, items, nodeCount, itemCount, goal } = rules;
  const given = nodeCount + 2 * itemCount;
  const network = new Network(given + 1);
  const nodeOf = (node: number): number => (node === NONE || certain[node] === 1 ? given : node);
  const entrance = (item: number): number => nodeCount + 2 * item;
  for (let item = 0; item < itemCount; item++) network.connect(entrance(item), entrance(item) + 1, near ? 0 : 1);
  for (let rule = 0; rule < conclusions.length; rule++) {
    const conclusion = conclusions[rule];
    if (certain[conclusion] === 1) continue;
    const [premise, receiver, item] = [nodeOf(premises[rule]), nodeOf(receivers[rule]), items[rule]];
    const atReceiver = receiver !== given && ((item === NONE && premise === given) || attack(rule));
    if (atReceiver || item === NONE) network.connect(conclusion, atReceiver ? receiver : premise, UNCUTTABLE);
    else {
      network.connect(conclusion, entrance(item), UNCUTTABLE);
      network.connect(entrance(item) + 1, premise, UNCUTTABLE);
    }
  }
  const isNear = network.sourceSide(goal, given);
  return everyItem(rules).filter((item) => isNear(entrance(item)) && !isNear(entrance(item) + 1));
}

function whereStopped(rules: Rules, closure: Closure, cut: readonly number[], guess: Attack): Attack {
  const { holds, removed } = closure(cut);
  return (rule) => {
    const atReceiver = holds[rules.receivers[rule]] === 0;
    const atPremise = holds[rules.premises[rule]] === 0 || removed[rules.items[rule]] === 1;
    return atReceiver === atPremise ? guess(rule) : atReceiver;
  };
}

/** Puts back each item that the others make needless. */
function irredundant(closure: Closure, cut: readonly number[]): number[] {
  const { removed, restoreIfHarmless } = closure(cut);
  for (const item of cut) restoreIfHarmless(item);
  return cut.filter((item) => removed[item] === 1);
}

function everyItem({ itemCount }: Rules): number[] {
  return Array.from({ length: itemCount }, (_, item) => item);
}
