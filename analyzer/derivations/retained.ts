/** What each JAR, call or entry alone keeps alive: the facts that it dominates, as every derivation passes through it. */
import { type FactId, factId } from '../../model/derivation.ts';
import type { Image } from '../../model/image.ts';
import { type Loss, MAX_LOSSES, survivors } from './survivors.ts';

/** By index into `Image.sources`, the largest first: bytes of the executable, or of bytecode if there are no sizes. */
export type Retained = readonly { readonly source: number; readonly bytes: number }[];

export interface Consequence {
  readonly retained: Retained;
  isLost(fact: FactId): boolean;
}

/** For each of these sources, what would go with it from other sources. */
export function retainedBy(image: Image, sources: readonly number[]): Retained[] {
  const losses = sources.map((source) => ({ source }));
  return Array.from(consequencesOf(image, losses), ({ retained }, index) =>
    retained.filter(({ source }) => source !== sources[index]),
  );
}

/** Of each loss on its own, in their order. */
export function* consequencesOf(image: Image, losses: readonly Loss[]): Iterable<Consequence> {
  const { sizes, classes, methods } = image;
  const derivable = survivors(image, []);
  for (let first = 0; first < losses.length; first += MAX_LOSSES) {
    const batch = losses.slice(first, first + MAX_LOSSES);
    const survives = survivors(image, batch);
    const lostBy = (fact: FactId): number => derivable[fact] & ~survives[fact];
    const totals = batch.map(() => new Map<number, number>());
    const add = (fact: FactId, source: number, bytes: number): void => {
      const lost = lostBy(fact);
      for (let bit = 0; lost !== 0 && bit < batch.length; bit++) {
        if (lost & (1 << bit)) totals[bit].set(source, (totals[bit].get(source) ?? 0) + bytes);
      }
    };
    for (const [index, { owner, bytes }] of methods.entries()) {
      add(factId('method', index), classes[owner].source, sizes?.methods[index] ?? bytes);
    }
    for (const [index, bytes] of sizes?.classes.entries() ?? [])
      add(factId('class', index), classes[index].source, bytes);
    for (const [bit, total] of totals.entries()) {
      yield { retained: largestFirst(total), isLost: (fact) => (lostBy(fact) & (1 << bit)) !== 0 };
    }
  }
}

function largestFirst(totals: ReadonlyMap<number, number>): Retained {
  const shares = [...totals].map(([source, bytes]) => ({ source, bytes }));
  return shares.filter(({ bytes }) => bytes > 0).sort((a, b) => b.bytes - a.bytes || a.source - b.source);
}
