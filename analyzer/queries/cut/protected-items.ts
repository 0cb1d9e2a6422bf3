/**
 * The fewest calls or entries whose removal drops anything are those that start the program, and nobody can remove them. So the
 * trunk of the tree of explanations is spared, if a cut can be found without it.
 */
import { type FactId, factKind, NO_FACT } from '../../../model/derivation.ts';
import type { Image } from '../../../model/image.ts';
import { factLimit, isApplication, sourceOfFact } from '../../derivations/facts.ts';
import { bestStep, proofsOf } from '../../derivations/proofs.ts';
import { itemAt, keyOf } from './items.ts';

/** The trunk is what leads to more than this share of the methods outside the JDK, and to more than so many. */
const TRUNK_SHARE = 0.02;
const TRUNK_METHODS = 200;

/** The keys of its items. */
export function protectedItemsOf(image: Image): Set<string> {
  const proofs = proofsOf(image);
  const { premises, receivers } = image.derivations;
  const weights = new Int32Array(factLimit(image));
  const facts: FactId[] = [];
  let total = 0;
  for (let fact = 0; fact < weights.length; fact++) {
    const proof = proofs.best([fact]);
    if (!proof || proof.baseImage) continue;
    facts.push(fact);
    weights[fact] = factKind(fact) === 'method' && isApplication(sourceOfFact(image, fact)) ? 1 : 0;
    total += weights[fact];
  }

  const trunk = new Set<string>();
  // From the leaves up, as a premise costs less than what it explains.
  for (const fact of facts.sort((a, b) => proofs.costOf(b) - proofs.costOf(a))) {
    const step = bestStep(image, fact);
    if (premises[step] !== NO_FACT) weights[premises[step]] += weights[fact];
    if (receivers[step] !== NO_FACT) weights[receivers[step]] = Math.max(weights[receivers[step]], weights[fact]);
    const item = weights[fact] > Math.max(TRUNK_METHODS, total * TRUNK_SHARE) ? itemAt(image, step) : undefined;
    if (item) trunk.add(keyOf(item));
  }
  return trunk;
}
