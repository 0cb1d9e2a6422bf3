/** Proofs as chains of named links. */
import type { Chain, Link } from '../../model/chain.ts';
import { type FactId, factKind } from '../../model/derivation.ts';
import type { Image, SourceFact } from '../../model/image.ts';
import { classOfName } from '../../model/names.ts';
import { sourceName } from '../../model/readable.ts';
import type { Cause, Premise, Reason } from '../../model/reason.ts';
import { entryOfOtherClass } from './entries.ts';
import { classNamed, declaringClassOf, factsNamed, nameOfFact, supertypesOf } from './facts.ts';
import { NO_STEP, reasonAt, stepsDeriving } from './graph.ts';
import { type Proof, type ProofTree, proofsOf } from './proofs.ts';

/** How much of a second premise is spelt out: all of it, its last two links, or nothing. */
type Asides = 'whole' | 'ends' | 'none';

/** The chain of whichever of the facts is the easiest to explain. Empty when there is none. */
export function chainOf(image: Image, facts: Iterable<FactId>): Chain {
  const proofs = proofsOf(image);
  const proof = proofs.best(facts);
  return proof ? linksOf(image, proofs, proof) : [];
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

/** Follows a proof back to its root. `endLine` is the line at which the last link leads on. */
export function linksOf(image: Image, tree: ProofTree, end: Proof, asides: Asides = 'whole', endLine = 0): Link[] {
  const aside = (proof: Proof, line = 0): Chain =>
    asides === 'whole'
      ? linksOf(image, tree, proof, 'ends', line)
      : linksOf(image, tree, proof, 'none', line).slice(-2);
  const links: Link[] = [];
  let onwardLine = endLine;
  let isFollowedReceiver = false;

  for (let proof: Proof | undefined = end; proof; ) {
    const { reason, line, premise, receiver, saturated }: Inference = inferenceOf(image, tree, proof);
    // Who calls says little when it is the runtime, or any of the many callers of a method like `Runnable.run`.
    // What the user can act on then is that the receiver exists.
    const isAnyCaller = saturated !== undefined && isDeclaredInJdk(image, saturated.method);
    const followsReceiver: boolean = receiver?.baseImage === false && (isAnyCaller || premise?.baseImage === true);
    const link: Link = {
      ...frameOf(image, proof.fact),
      ...(followsReceiver ? { via: 'virtual-call' } : viaOf(reason)),
      ...(isFollowedReceiver && reason.passedTo && { detail: `it is passed to ${reason.passedTo}` }),
      ...(onwardLine > 0 && { line: onwardLine }),
      ...(saturated && { saturated }),
      ...(asides !== 'none' && receiver && !followsReceiver && { receiver: aside(receiver) }),
      ...(asides !== 'none' && premise && followsReceiver && !saturated && { caller: aside(premise, line) }),
    };
    links.push(...withEntryClass(image, link, premise !== undefined).reverse());
    onwardLine = followsReceiver ? 0 : line;
    isFollowedReceiver = followsReceiver;
    proof = followsReceiver ? receiver : premise;
  }
  return links.reverse();
}

/** The step of a proof, with its premises. */
interface Inference extends Pick<Link, 'saturated'> {
  readonly reason: Reason;
  /** Within the premise. */
  readonly line: number;
  readonly premise?: Proof;
  readonly receiver?: Proof;
}

/** A dispatch is no link of its own: its step and that of the method which it selects count as one call. */
function inferenceOf(image: Image, tree: ProofTree, proof: Proof): Inference {
  if (proof.step === NO_STEP) return { reason: { kind: 'call' }, line: 0 };
  const { lines, premises } = image.derivations;
  const [premise, receiver] = [tree.premiseOf(proof), tree.receiverOf(proof)];
  if (!premise || factKind(premise.fact) !== 'dispatch') {
    return { reason: reasonAt(image, proof.step), line: lines[proof.step], premise, receiver };
  }
  const calls = [...stepsDeriving(image, premise.fact), ...stepsDeriving(image, proof.fact)];
  const callers = new Set(calls.map((step) => premises[step]).filter((caller) => caller !== premise.fact)).size;
  const saturated = callers > 1 ? { method: nameOfFact(image, premise.fact), callers } : undefined;
  return { ...inferenceOf(image, tree, premise), receiver, saturated };
}

function isDeclaredInJdk(image: Image, method: string): boolean {
  return image.sources[classNamed(image, classOfName(method))?.source ?? -1]?.kind === 'jdk';
}

function frameOf(image: Image, fact: FactId): Pick<Link, 'kind' | 'name' | 'origin' | 'source' | 'file'> {
  const kind = factKind(fact);
  const type = declaringClassOf(image, fact);
  return {
    kind: kind === 'dispatch' ? 'method' : kind,
    name: nameOfFact(image, fact),
    ...originOf(type && image.sources[type.source]),
    ...(type?.sourceFile !== undefined && { file: type.sourceFile }),
  };
}

function viaOf({ kind, detail, place }: Reason): Pick<Link, 'via' | 'detail' | 'place'> {
  return { via: kind, ...(detail !== undefined && { detail }), ...(place && { place }) };
}

/**
 * An entry of the metadata brings in more than its own class: inherited members, overriding methods, the types of
 * signatures. The derivation has one step for that, and the chain shows the entry's own class on the way.
 */
function withEntryClass(image: Image, link: Link, hasPremise: boolean): Link[] {
  const owner = classOfName(link.name);
  const entry = entryOfOtherClass(image, link.place, owner);
  if (!entry) return [link];
  const [fact] = factsNamed(image, { kind: 'class', name: entry.name });
  if (fact === undefined || (entry.condition !== undefined && !hasPremise)) {
    const detail = `a member of ${entry.name} names it, and can be looked up whether or not the entry's condition is met`;
    return [{ ...link, detail }];
  }
  const { place, detail, ...rest } = link;
  const named: Link = { ...frameOf(image, fact), via: 'metadata', place };
  const isInherited = supertypesOf(image, entry.name).includes(owner);
  if (isInherited && link.kind === 'class') return [named, { ...rest, via: 'supertype' }];
  const overrides = link.receiver ? `it overrides a method that the entry for ${entry.name} registers` : undefined;
  const why = detail ?? (isInherited ? `${entry.name} inherits it, and its entry registers it` : overrides);
  return [named, { ...rest, via: 'implied', ...(why && { detail: why }) }];
}
