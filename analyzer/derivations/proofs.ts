/**
 * Picks for each fact the step that explains it best. This is Knuth's generalization of Dijkstra's search to steps with
 * two premises: a step costs its own weight more than the dearer of them. It starts from the user's entry points and
 * configuration, and may borrow a premise from the base image, which is what an empty program holds too.
 *
 * A premise always costs less than the fact that it explains, or is borrowed, and the base image borrows nothing. So no
 * explanation is circular.
 */
import { type FactId, factId, factKind, NO_FACT } from '../../model/derivation.ts';
import type { Image } from '../../model/image.ts';
import type { Reason } from '../../model/reason.ts';
import { graphOf, NO_STEP, type Step, stepsDeriving } from './graph.ts';
import { perImage } from './per-image.ts';

const UNREACHED = 2 ** 30;

/** Plain edges are cheap, as they are the easiest to check against the source. */
const WEIGHTS: Readonly<Record<Reason['kind'], number>> = {
  'entry-point': 1,
  declaration: 1,
  floor: 1,
  call: 2,
  allocation: 2,
  initializer: 2,
  folded: 2,
  'virtual-call': 3,
  reference: 4,
  supertype: 4,
  substitution: 4,
  service: 4,
  implied: 5,
  heap: 6,
  trigger: 6,
  option: 8,
  metadata: 8,
  feature: 8,
};
/** Added to a call on any instance, which is seldom one that really happens. */
const SATURATED = 5;
/** Added when the caller is the base image's, so that a call in the user's code wins if there is a near one. */
const BORROWED = 12;
/** Added when all premises are the base image's. Some value of the program opened that way, but which is unknown. */
const OPENED = 500;
const CONFIGURED: ReadonlySet<Reason['kind']> = new Set(['entry-point', 'option', 'metadata', 'service', 'feature']);

/** A fact with the step that explains it. */
export interface Proof {
  readonly fact: FactId;
  readonly step: Step;
  /** It owes nothing to the program. */
  readonly baseImage: boolean;
}

export interface ProofTree {
  premiseOf(proof: Proof): Proof | undefined;
  receiverOf(proof: Proof): Proof | undefined;
}

export interface Proofs extends ProofTree {
  /** The proof of whichever of the facts is the easiest to explain. */
  best(facts: Iterable<FactId>): Proof | undefined;
  /** Would an empty program hold it too? */
  isBaseImage(fact: FactId): boolean;
  /** Orders facts by how hard they are to explain. */
  costOf(fact: FactId): number;
}

export const proofsOf = perImage((image): Proofs => {
  const { premises, receivers } = image.derivations;
  const baseImage = baseImageSteps(image);
  const { steps, costs } = search(image, baseImage);
  const isBaseImage = (fact: FactId): boolean => baseImage[fact] !== NO_STEP;
  const costOf = (fact: FactId): number => (costs[fact] < UNREACHED || isBaseImage(fact) ? costs[fact] : UNREACHED + 1);
  const proofOf = (fact: FactId, isOwn: boolean): Proof => ({
    fact,
    step: (isOwn ? steps : baseImage)[fact],
    baseImage: !isOwn,
  });
  const support = (proof: Proof, fact: FactId): Proof | undefined =>
    fact === NO_FACT ? undefined : proofOf(fact, !proof.baseImage && costs[fact] < costs[proof.fact]);
  return {
    best(candidates) {
      let best = NO_FACT;
      for (const fact of candidates) if (best === NO_FACT || costOf(fact) < costOf(best)) best = fact;
      return best === NO_FACT || costOf(best) > UNREACHED ? undefined : proofOf(best, costs[best] < UNREACHED);
    },
    premiseOf: (proof) => support(proof, premises[proof.step]),
    receiverOf: (proof) => support(proof, receivers[proof.step]),
    isBaseImage,
    costOf,
  };
});

/** For each fact of the base image, its step: a root, or for a dispatch a call in a method of the base image. */
function baseImageSteps(image: Image): Int32Array {
  const { facts, premises, receivers, reasons, reasonTable, dispatches } = image.derivations;
  const baseImage = new Int32Array(graphOf(image).factLimit).fill(NO_STEP);
  for (let step = 0; step < facts.length; step++) {
    const isRoot = premises[step] === NO_FACT && receivers[step] === NO_FACT;
    if (isRoot && reasonTable[reasons[step]].kind === 'floor') baseImage[facts[step]] = step;
  }
  for (const index of dispatches.keys()) {
    const fact = factId('dispatch', index);
    const isCall = (step: Step): boolean => premises[step] !== NO_FACT && baseImage[premises[step]] !== NO_STEP;
    if (baseImage[fact] === NO_STEP) baseImage[fact] = stepsDeriving(image, fact).find(isCall) ?? NO_STEP;
  }
  return baseImage;
}

/** By fact: its best step, and what that costs. */
function search(image: Image, baseImage: Int32Array): { steps: Int32Array; costs: Int32Array } {
  const { facts, premises, receivers, reasons, reasonTable } = image.derivations;
  const weights = reasonTable.map(weightOf);
  const steps = new Int32Array(baseImage.length).fill(NO_STEP);
  const costs = new Int32Array(baseImage.length).fill(UNREACHED);
  const settled = new Uint8Array(baseImage.length);
  // Weights are small, so the queue is a list of facts for each cost.
  const queue: FactId[][] = [];

  const holds = (fact: FactId): boolean => fact === NO_FACT || settled[fact] === 1 || baseImage[fact] !== NO_STEP;
  const callerCost = (step: number): number => (premises[step] === NO_FACT ? 0 : costs[premises[step]]);

  function offer(step: number, base: number): void {
    const fact = facts[step];
    const premise = premises[step];
    if (settled[fact] === 1 || !holds(premise) || !holds(receivers[step])) return;
    const borrowed = premise !== NO_FACT && settled[premise] === 0;
    const saturated = factKind(fact) === 'dispatch';
    const cost = base + weights[reasons[step]] + (borrowed ? BORROWED : 0) + (saturated ? SATURATED : 0);
    if (cost < costs[fact]) {
      costs[fact] = cost;
      steps[fact] = step;
      queue[cost] ??= [];
      queue[cost].push(fact);
    } else if (cost === costs[fact] && callerCost(step) < callerCost(steps[fact])) steps[fact] = step;
  }

  const configured = reasonTable.map(({ kind, place }) => CONFIGURED.has(kind) || place !== undefined);
  for (let step = 0; step < facts.length; step++) {
    if (!holds(premises[step])) continue;
    if (configured[reasons[step]]) offer(step, 0);
    else if (baseImage[facts[step]] === NO_STEP) offer(step, OPENED);
  }
  function* cheapestFirst(): Iterable<FactId> {
    for (let cost = 0; cost < queue.length; cost++) {
      for (const fact of queue[cost] ?? []) {
        if (settled[fact] === 1) continue;
        settled[fact] = 1;
        yield fact;
      }
    }
  }
  graphOf(image).propagate(cheapestFirst(), (step, premise) => offer(step, costs[premise]));
  return { steps, costs };
}

function weightOf({ kind, place }: Reason): number {
  // What an entry implies takes two steps: the entry, and then what follows from it.
  return (WEIGHTS[kind] ?? WEIGHTS.trigger) + (kind === 'implied' && place ? WEIGHTS.metadata : 0);
}
