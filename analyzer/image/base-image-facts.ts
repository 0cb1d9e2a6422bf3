import { type FactId, factId } from '../../model/derivation.ts';
import type { Analysis } from './analysis.ts';

/**
 * What the profile recorded of an empty program, by the engine's ids. Following the steps from the base image's causes would
 * give more: they do not show that it takes the program's values to open a branch.
 */
export function* baseImageFacts({ profile, fixedPoint }: Analysis): Iterable<FactId> {
  const recorded = profile.baseImage().classes;
  for (const type of fixedPoint.classes) {
    if (!Object.hasOwn(recorded, type.name)) continue;
    const [instantiated, ...signatures] = recorded[type.name];
    yield factId('class', type.id);
    if (instantiated && fixedPoint.discoveries.isInstantiated(type)) yield factId('instance', type.id);
    for (const signature of signatures) {
      const open = signature.indexOf('(');
      const method = type.method(signature.slice(0, open), signature.slice(open));
      if (method) yield factId('method', method.id);
    }
  }
}
