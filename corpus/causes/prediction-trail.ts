import { append } from '../../model/collections.ts';
import { type FactId, factIndex, factKind, NO_FACT } from '../../model/derivation.ts';
import { type Image, methodNameOf } from '../../model/image.ts';
import { formatPlace } from '../../model/place.ts';
import { type Trail, withoutLambdaNumbers } from './first-cause.ts';

/** From an Image: each fact with the step that gives it first in a breadth-first search. */
export function predictionTrail(image: Image): Trail {
  const { facts, premises, receivers, reasons, reasonTable } = image.derivations;
  const waiting = new Map<FactId, number[]>();
  for (const step of facts.keys()) {
    for (const needed of new Set([premises[step], receivers[step]])) append(waiting, needed, step);
  }
  const firstSteps = new Map<FactId, number>([[NO_FACT, -1]]);
  for (const known of firstSteps.keys()) {
    for (const step of waiting.get(known) ?? []) {
      const ready = firstSteps.has(premises[step]) && firstSteps.has(receivers[step]);
      if (ready && !firstSteps.has(facts[step])) firstSteps.set(facts[step], step);
    }
  }

  const steps = new Map(
    [...firstSteps]
      .slice(1)
      .reverse()
      .map(([fact, step]) => [nameOf(image, fact), step]),
  );
  return {
    has: (fact) => steps.has(fact),
    premisesOf(fact) {
      const step = steps.get(fact);
      if (step === undefined) return ['no step'];
      const { kind, detail, place } = reasonTable[reasons[step]];
      const callers = factKind(premises[step]) === 'dispatch' ? [premises[firstSteps.get(premises[step]) ?? step]] : [];
      const named = [receivers[step], ...callers, premises[step]].filter((premise) => premise !== NO_FACT);
      const words = [kind, detail, place?.file && formatPlace(place).slice(-60)].filter(Boolean).join(': ');
      return [
        ...named.map((premise) => nameOf(image, premise)).filter((name) => !name.startsWith('any ')),
        `(${words}${callers.length > 0 ? ', saturated' : ''})`,
      ];
    },
  };
}

function nameOf(image: Image, fact: FactId): string {
  const index = factIndex(fact);
  const kind = factKind(fact);
  if (kind === 'dispatch') return `any ${image.derivations.dispatches[index]}`;
  if (kind === 'method') return withoutLambdaNumbers(methodNameOf(image, image.methods[index]));
  return `${kind === 'instance' ? 'new ' : ''}${withoutLambdaNumbers(image.classes[index].name)}`;
}
