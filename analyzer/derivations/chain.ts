/** Proofs as chains of named links. */

import type { Chain, Link } from '../../model/chain.ts';
import { type FactId, factKind } from '../../model/derivation.ts';
import type { Image, SourceFact } from '../../model/image.ts';
import { sourceName } from '../../model/readable.ts';
import type { Cause, Premise, Reason } from '../../model/reason.ts';
import { classOfFact, factsNamed, nameOfFact, sourceOfFact } from './facts.ts';
import { type Proof, proofsOf } from './proofs.ts';

/** How much of a second premise is spelt out: all of it, its last two links, or nothing. */
type Asides = 'whole' | 'ends' | 'none';

/** The chain of whichever of the facts is the easiest to explain. Empty when there is none. */
export function chainOf(image: Image, facts: Iterable<FactId>): Chain {
  const proof = proofsOf(image).best(facts);
  return proof ? linksOf(image, proof, 'whole') : [];
}

/** The chain of a finding's or a resource's premise, which ends at the premise's line. */
export function chainOfPremise(image: Image, premise: Premise): Chain {
  const chain = chainOf(image, factsNamed(image, premise));
  return chain.map((link, index) =>
    index === chain.length - 1 && premise.line ? { ...link, line: premise.line } : link,
  );
}

/** The chain of a resource or a registration, which `end` names. */
export function chainOfCause(
  image: Image,
  { reason, premise }: Cause,
  end: Pick<Link, 'kind' | 'name' | 'origin' | 'source'>,
): Chain {
  return [...(premise ? chainOfPremise(image, premise) : []), { ...end, ...viaOf(reason) }];
}

export function originOf(source: SourceFact | undefined): Pick<Link, 'origin' | 'source'> {
  if (!source) return { origin: 'builder' };
  return { origin: source.kind === 'jdk' ? 'jdk' : 'application', source: sourceName(source) };
}

function viaOf({ kind, detail, place }: Reason): Pick<Link, 'via' | 'detail' | 'place'> {
  return { via: kind, ...(detail !== undefined && { detail }), ...(place && { place }) };
}

/** `line` is where the last link leads on. */
function linksOf(image: Image, end: Proof, asides: Asides, line = 0): Link[] {
  const { reasons, reasonTable, lines } = image.derivations;
  const proofs = proofsOf(image);
  const aside = (proof: Proof, at = 0): Chain =>
    asides === 'whole' ? linksOf(image, proof, 'ends', at) : linksOf(image, proof, 'none', at).slice(-2);

  const links: Link[] = [];
  for (let proof: Proof | undefined = end, onward = line; proof; ) {
    const [premise, receiver]: (Proof | undefined)[] = [proofs.premiseOf(proof), proofs.receiverOf(proof)];
    // When only the runtime makes the call, what the user can act on is that the receiver exists.
    const byReceiver: boolean = premise?.baseImage === true && receiver?.baseImage === false;
    const kind = factKind(proof.fact);
    if (kind !== 'dispatch') {
      const file = classOfFact(image, proof.fact)?.sourceFile;
      links.push({
        kind,
        name: nameOfFact(image, proof.fact),
        ...viaOf(reasonTable[reasons[proof.step]]),
        ...originOf(sourceOfFact(image, proof.fact)),
        ...(file !== undefined && { file }),
        ...(onward > 0 && { line: onward }),
        ...(asides !== 'none' &&
          receiver &&
          (premise && byReceiver ? { caller: aside(premise, lines[proof.step]) } : { receiver: aside(receiver) })),
      });
    }
    onward = byReceiver ? 0 : lines[proof.step];
    proof = byReceiver ? receiver : premise;
  }
  return links.reverse();
}
