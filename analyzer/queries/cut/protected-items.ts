/**
 * The fewest calls or entries whose removal drops anything are those that start the program, and nobody can remove
 * them. So the items that much of the program hangs on are protected, if a cut can be found without them.
 */
import { factKind, NO_FACT } from '../../../model/derivation.ts';
import type { Image } from '../../../model/image.ts';
import { isApplication, sourceOfFact } from '../../derivations/facts.ts';
import { graphOf } from '../../derivations/graph.ts';
import { type Proof, proofsOf } from '../../derivations/proofs.ts';
import { itemAt, keyOf } from './items.ts';

/** An item is protected if it leads to more than this share of the methods outside the JDK and to this many. */
const MIN_SHARE = 0.02;
const MIN_METHODS = 200;

/** The keys of the items. */
export function protectedItemsOf(image: Image): Set<string> {
  const proofs = proofsOf(image);
  const { premises, receivers } = image.derivations;
  const weights = new Int32Array(graphOf(image).factLimit);
  const own: Proof[] = [];
  let total = 0;
  for (let fact = 0; fact < weights.length; fact++) {
    const proof = proofs.best([fact]);
    if (!proof || proof.baseImage) continue;
    own.push(proof);
    weights[fact] = factKind(fact) === 'method' && isApplication(sourceOfFact(image, fact)) ? 1 : 0;
    total += weights[fact];
  }

  const keys = new Set<string>();
  // From the leaves up, as a premise costs less than what it explains.
  for (const { fact, step } of own.sort((a, b) => proofs.costOf(b.fact) - proofs.costOf(a.fact))) {
    if (premises[step] !== NO_FACT) weights[premises[step]] += weights[fact];
    if (receivers[step] !== NO_FACT) weights[receivers[step]] = Math.max(weights[receivers[step]], weights[fact]);
    const item = weights[fact] > Math.max(MIN_METHODS, total * MIN_SHARE) ? itemAt(image, step) : undefined;
    if (item) keys.add(keyOf(item));
  }
  return keys;
}
