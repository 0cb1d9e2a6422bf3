/**
 * The call graph, widened to classes: every way in which a fact follows from at most two others.
 * A large program has a million such steps, so they are stored as numbers.
 */
import type { Reason } from './reason.ts';

export const FACT_KINDS = ['class', 'instance', 'method', 'dispatch'] as const;

/**
 * - `class`, `instance`: `Image.classes[index]` is reachable, or is instantiated.
 * - `method`: `Image.methods[index]` is reachable.
 * - `dispatch`: `Derivations.dispatches[index]` is called on any instance of its class. Calls with a saturated receiver
 *   go through such a fact, so that m callers and n callees take m + n steps.
 */
export type FactKind = (typeof FACT_KINDS)[number];
export type FactId = number;
export const NO_FACT: FactId = -1;

const KIND_NUMBERS: Readonly<Record<FactKind, number>> = { class: 0, instance: 1, method: 2, dispatch: 3 };

export function factId(kind: FactKind, index: number): FactId {
  return index * FACT_KINDS.length + KIND_NUMBERS[kind];
}

export function factKind(fact: FactId): FactKind {
  return FACT_KINDS[fact % FACT_KINDS.length];
}

export function factIndex(fact: FactId): number {
  return Math.floor(fact / FACT_KINDS.length);
}

/**
 * Step `i` says that `facts[i]` holds once `premises[i]` and `receivers[i]` do. A step with neither is a root.
 * The steps are sorted by fact, then by premise.
 */
export interface Derivations {
  readonly facts: readonly FactId[];
  readonly premises: readonly FactId[];
  /** The second premise: for a virtual call, that the receiver's class is instantiated. */
  readonly receivers: readonly FactId[];
  /** Indices into `reasonTable`. */
  readonly reasons: readonly number[];
  /** The source line within the premise, when that is a method; else 0. */
  readonly lines: readonly number[];
  readonly reasonTable: readonly Reason[];
  /** Declared methods, sorted. */
  readonly dispatches: readonly string[];
}
