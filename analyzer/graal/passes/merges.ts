/** Joins the frames that meet at a block. Values that differ become merges, which cost nothing unless they are used. */
import { ClassFormatError } from '../../input/classfile/byte-reader.ts';
import type { Block } from './blocks.ts';
import { type Edge, PRIMITIVE, Term } from './term.ts';

/** `mayChange` is asked of each slot at the header of a loop. */
export function slotsAt(
  { incoming, isLoopHeader }: Block,
  mayChange?: (slot: number) => boolean,
): (Term | undefined)[] {
  const { slots } = incoming[0];
  if (incoming.length === 1 && !isLoopHeader) return slots.slice();
  if (incoming.some((edge) => edge.slots.length !== slots.length)) {
    throw new ClassFormatError('its operand stack has two heights at one instruction');
  }
  return slots.map((first, slot) => {
    const joined = first && join(first, slot, incoming);
    if (!joined || joined === PRIMITIVE || !mayChange) return joined;
    // The edges that close a loop are yet to come, and may bring anything.
    return mayChange(slot) ? merge(slot, incoming) : joined;
  });
}

function join(first: Term, slot: number, edges: readonly Edge[]): Term | undefined {
  let same = true;
  let nonNull = true;
  for (const { slots } of edges) {
    const term = slots[slot];
    if (!term || term === PRIMITIVE) return term;
    same &&= term.base === first.base || (term.constant !== undefined && term.constant === first.constant);
    nonNull &&= term.nonNull;
  }
  if (same) return nonNull ? first : first.base;
  const merged = merge(slot, edges);
  merged.nonNull = nonNull;
  return merged;
}

function merge(slot: number, edges: readonly Edge[]): Term {
  const term = new Term();
  term.origin = { kind: 'merge', slot, edges };
  return term;
}

/** The one array type of all that a value can come from, if there is one. Every edge must be known by now. */
export function arrayTypeOf(array: Term): string | undefined {
  const sources = new Set([array.base]);
  let common: string | undefined;
  for (const { origin, constant, arrayType } of sources) {
    if (origin?.kind === 'merge') {
      for (const { slots } of origin.edges) sources.add(slots[origin.slot]?.base ?? PRIMITIVE);
    } else if (constant !== null) {
      if (arrayType === undefined || (common ?? arrayType) !== arrayType) return undefined;
      common = arrayType;
    }
  }
  return common;
}
