/** Ranks the candidates by what they alone keep alive. That takes no analysis, and does not see the flow of values. */
import { factId, NO_FACT } from '../../../model/derivation.ts';
import type { Image } from '../../../model/image.ts';
import type { Cause } from '../../../model/reason.ts';
import type { ResourceFact } from '../../../model/resource.ts';
import { bytesOfResource } from '../../../model/size.ts';
import { Closure } from '../../derivations/closure.ts';
import { factsNamed } from '../../derivations/facts.ts';
import { graphOf } from '../../derivations/graph.ts';
import { type Consequence, consequencesOf } from '../../derivations/retained.ts';
import { type Candidate, keyOfPlace } from './candidate.ts';
import { homeSourcesOf } from './code.ts';

export interface Estimate {
  readonly candidate: Candidate;
  readonly bytes: number;
}

/** Several edits have to save more than this much over one. */
const PRICE_OF_MORE_EDITS = 1.1;

/** The largest first. A candidate that takes most of the program's own methods with it is left out. */
export function estimatesOf(image: Image, candidates: readonly Candidate[]): Estimate[] {
  const home = homeSourcesOf(image);
  const own = [...image.methods.keys()]
    .filter((index) => home.has(image.classes[image.methods[index].owner].source))
    .map((index) => factId('method', index));
  const resourceBytes = resourceEstimator(image);
  const isNeeded = neededStepsOf(image);
  const losingCode = candidates.filter(({ source, steps }) => source !== undefined || steps.some(isNeeded));
  const consequences = new Map([...consequencesOf(image, losingCode)].map((each, i) => [losingCode[i], each]));

  const estimates = candidates.flatMap((candidate): Estimate[] => {
    const { retained, isLost } = consequences.get(candidate) ?? { retained: [], isLost: () => false };
    const isCode = candidate.change.kind === 'call' || candidate.change.kind === 'jar';
    if (isCode && 2 * own.filter(isLost).length > own.length) return [];
    return [{ candidate, bytes: retained.reduce((sum, { bytes }) => sum + bytes, resourceBytes(candidate, isLost)) }];
  });
  const merit = ({ candidate, bytes }: Estimate): number =>
    candidate.change.removals.length > 1 ? bytes / PRICE_OF_MORE_EDITS : bytes;
  return estimates.sort((a, b) => merit(b) - merit(a));
}

/** Derives each fact in one way. Losing steps that this does not take loses nothing. */
function neededStepsOf(image: Image): (step: number) => boolean {
  const { facts, premises, receivers } = image.derivations;
  const closure = new Closure(
    graphOf(image),
    (step, known) => known.holds(premises[step]) && known.holds(receivers[step]),
  );
  for (let step = 0; step < facts.length; step++) if (premises[step] === NO_FACT) closure.offer(step);
  closure.propagate();
  return (step) => closure.stepTo(facts[step]) === step;
}

function resourceEstimator(image: Image): (candidate: Candidate, isLost: Consequence['isLost']) => number {
  const supportOf = ({ reason, premise }: Cause): { place: string; fact: number } => ({
    place: keyOfPlace(reason.place ?? {}),
    fact: (premise && factsNamed(image, premise)[0]) ?? NO_FACT,
  });
  const files = image.resources
    .filter(({ kind }) => kind === 'file')
    .map((resource) => ({ resource, supports: resource.causes.map(supportOf) }));
  return ({ source, resources, places }, isLost) => {
    const goes = (resource: ResourceFact, supports: ReturnType<typeof supportOf>[]): boolean =>
      resources?.has(resource) ||
      resource.copies.every((copy) => copy.source === source) ||
      supports.every(({ place, fact }) => places?.has(place) || (fact !== NO_FACT && isLost(fact)));
    return files.reduce(
      (sum, { resource, supports }) => sum + (goes(resource, supports) ? bytesOfResource(resource, image.sizes) : 0),
      0,
    );
  };
}
