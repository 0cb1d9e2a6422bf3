/** Which locals a loop changes. The others pass through its header as they are, with all that is known of them. */
import { u2 } from '../../input/classfile/byte-reader.ts';
import { nextInstruction } from '../../jvm/bytecode/instructions.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import type { Block } from './blocks.ts';

export interface Jump {
  readonly from: Block;
  readonly to: Block;
}

/** Undefined where any may differ, as the loop can also be entered in its middle. `blocks` are in their order. */
export function changedLocals(
  header: Block,
  blocks: readonly Block[],
  jumps: readonly Jump[],
  bytes: Uint8Array,
): Set<number> | undefined {
  // The loop lies within the blocks up to its last back edge, and those of the loops that start among them.
  const first = header.order;
  let last = first;
  for (let before = -1; before < last; ) {
    before = last;
    for (const { from, to } of jumps) if (to.order >= first && to.order <= last) last = Math.max(last, from.order);
  }
  if (jumps.some(({ from, to }) => from.order < first && to.order > first && to.order <= last)) return undefined;
  const changed = new Set<number>();
  for (const { start, end } of blocks.slice(first, last + 1)) {
    for (let bci = start; bci < end; bci = nextInstruction(bytes, bci)) changed.add(storedLocal(bytes, bci));
  }
  return changed;
}

/** -1 for an instruction that stores none. */
export function storedLocal(bytes: Uint8Array, bci: number): number {
  const isWide = bytes[bci] === Opcode.wide;
  const opcode = bytes[isWide ? bci + 1 : bci];
  if (opcode >= Opcode.istore_0 && opcode <= Opcode.astore_3) return (opcode - Opcode.istore_0) & 3;
  if (opcode !== Opcode.iinc && (opcode < Opcode.istore || opcode > Opcode.astore)) return -1;
  return isWide ? u2(bytes, bci + 2) : bytes[bci + 1];
}
