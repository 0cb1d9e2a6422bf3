/**
 * What each JAR alone keeps alive: the facts that it dominates, as every derivation of them passes through it.
 *
 * A fact survives the loss of a JAR when it is elsewhere, and both premises of one of its steps survive. That is
 * solved for 32 JARs at a time, with one bit for each.
 */
import { drain } from '../../model/collections.ts';
import { type FactId, factId, NO_FACT } from '../../model/derivation.ts';
import type { Image } from '../../model/image.ts';
import { classOfFact } from './facts.ts';
import { graphOf } from './graph.ts';

/** Bytes of bytecode by index into `Image.sources`, the largest first. */
export type Retained = readonly { readonly source: number; readonly bytes: number }[];

const BITS = 32;
const ALL = -1;

/** For each of these sources, the bytecode of other sources that would go with it. */
export function retainedBy(image: Image, sources: readonly number[]): Retained[] {
  const derivable = survivors(image, []);
  const retained: Retained[] = [];
  for (let first = 0; first < sources.length; first += BITS) {
    const batch = sources.slice(first, first + BITS);
    const survives = survivors(image, batch);
    const totals = batch.map(() => new Map<number, number>());
    for (const [index, { owner, bytes }] of image.methods.entries()) {
      const fact = factId('method', index);
      const lost = derivable[fact] & ~survives[fact];
      const { source } = image.classes[owner];
      for (let bit = 0; lost !== 0 && bit < batch.length; bit++) {
        if (lost & (1 << bit) && source !== batch[bit]) totals[bit].set(source, (totals[bit].get(source) ?? 0) + bytes);
      }
    }
    retained.push(...totals.map(largestFirst));
  }
  return retained;
}

function largestFirst(totals: ReadonlyMap<number, number>): Retained {
  const shares = [...totals].map(([source, bytes]) => ({ source, bytes }));
  return shares.filter(({ bytes }) => bytes > 0).sort((a, b) => b.bytes - a.bytes || a.source - b.source);
}

/** For each fact, bit `i` says that it holds without `lost[i]`. */
function survivors(image: Image, lost: readonly number[]): Int32Array {
  const { facts, premises, receivers } = image.derivations;
  const graph = graphOf(image);
  const bitOf = new Map(lost.map((source, bit) => [source, 1 << bit]));
  const own = new Int32Array(graph.factLimit);
  for (const fact of facts) own[fact] = bitOf.get(classOfFact(image, fact)?.source ?? -1) ?? 0;
  const survives = new Int32Array(own.length);
  const worklist = new Set<FactId>();

  const bitsOf = (premise: FactId): number => (premise === NO_FACT ? ALL : survives[premise]);
  const apply = (step: number): void => {
    const fact = facts[step];
    const gained = bitsOf(premises[step]) & bitsOf(receivers[step]) & ~own[fact] & ~survives[fact];
    if (gained === 0) return;
    survives[fact] |= gained;
    worklist.add(fact);
  };

  for (let step = 0; step < facts.length; step++) apply(step);
  graph.propagate(drain(worklist), apply);
  return survives;
}
