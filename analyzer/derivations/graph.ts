import { type FactId, NO_FACT } from '../../model/derivation.ts';
import type { Image } from '../../model/image.ts';
import { factLimit } from './facts.ts';
import { perImage } from './per-image.ts';

/** The steps that have `fact` as a premise are `steps[starts[fact]]` up to `steps[starts[fact + 1]]`. */
export interface StepIndex {
  readonly starts: Int32Array;
  readonly steps: Int32Array;
}

export const stepsByPremise = perImage((image): StepIndex => {
  const { premises, receivers } = image.derivations;
  const starts = new Int32Array(factLimit(image) + 1);
  for (let step = 0; step < premises.length; step++) {
    if (premises[step] !== NO_FACT) starts[premises[step]]++;
    if (receivers[step] !== NO_FACT) starts[receivers[step]]++;
  }
  for (let fact = 1; fact < starts.length; fact++) starts[fact] += starts[fact - 1];
  const steps = new Int32Array(starts[starts.length - 1]);
  for (let step = premises.length - 1; step >= 0; step--) {
    if (premises[step] !== NO_FACT) steps[--starts[premises[step]]] = step;
    if (receivers[step] !== NO_FACT) steps[--starts[receivers[step]]] = step;
  }
  return { starts, steps };
});

/** The first step whose fact, and then premise, is not less than those given. */
export function firstStep(image: Image, fact: FactId, premise = NO_FACT): number {
  const { facts, premises } = image.derivations;
  let [low, high] = [0, facts.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((facts[middle] - fact || premises[middle] - premise) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
