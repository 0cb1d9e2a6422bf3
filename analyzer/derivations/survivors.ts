/**
 * What still holds after a loss, for up to 32 losses at once with one bit for each. A fact survives when it is not
 * lost itself, and both premises of one of its remaining steps survive.
 */
import { drain } from '../../model/collections.ts';
import { type FactId, NO_FACT } from '../../model/derivation.ts';
import type { Image } from '../../model/image.ts';
import { classOfFact } from './facts.ts';
import { graphOf, type Step } from './graph.ts';

export const MAX_LOSSES = 32;
const ALL = -1;

export interface Loss {
  /** An index into `Image.sources`. All its classes and methods are lost. */
  readonly source?: number;
  readonly steps?: readonly Step[];
}

/** For each fact, bit `i` says that it holds without `losses[i]`. The other bits say whether it holds at all. */
export function survivors(image: Image, losses: readonly Loss[]): Int32Array {
  const { facts, premises, receivers } = image.derivations;
  const graph = graphOf(image);
  const barred = new Int32Array(facts.length);
  const bySource = new Int32Array(image.sources.length);
  for (const [bit, { source, steps = [] }] of losses.entries()) {
    if (source !== undefined) bySource[source] |= 1 << bit;
    for (const step of steps) barred[step] |= 1 << bit;
  }
  for (let step = 0; step < facts.length; step++) {
    const source = classOfFact(image, facts[step])?.source ?? -1;
    if (source >= 0) barred[step] |= bySource[source];
  }
  const survives = new Int32Array(graph.factLimit);
  const worklist = new Set<FactId>();

  const bitsOf = (premise: FactId): number => (premise === NO_FACT ? ALL : survives[premise]);
  const apply = (step: Step): void => {
    const fact = facts[step];
    const gained = bitsOf(premises[step]) & bitsOf(receivers[step]) & ~barred[step] & ~survives[fact];
    if (gained === 0) return;
    survives[fact] |= gained;
    worklist.add(fact);
  };

  for (let step = 0; step < facts.length; step++) apply(step);
  graph.propagate(drain(worklist), apply);
  return survives;
}
