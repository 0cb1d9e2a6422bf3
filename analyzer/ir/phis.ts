/**
 * Places phis. Every slot in which the predecessors of a block may differ gets a candidate. Once the method is lifted,
 * only those remain that an instruction needs and that merge more than one value. For a reducible method that is
 * pruned, minimal SSA (Braun et al., "Simple and Efficient Construction of Static Single Assignment Form", CC 2013).
 */
import type { IntList } from '../../model/tables.ts';
import type { BasicBlock } from './basic-blocks.ts';
import { type Frames, UNSET } from './frames.ts';
import type { Kind } from './instructions.ts';

export interface Phi {
  readonly block: BasicBlock;
  readonly slot: number;
  readonly kind: Kind;
  /** Undefined until something is found to use it. */
  operands: number[] | undefined;
  /** What stands for it: itself, or the one value that it merges, or in the end its number as a value. */
  replacement: number;
}

/** Until the method is finished, a candidate is known by the complement of its index. */
export class Phis {
  private candidates: Phi[] = [];

  constructor(private readonly frames: Frames) {}

  reset(): void {
    this.candidates = [];
  }

  add(block: BasicBlock, slot: number, kind: Kind): number {
    const reference = ~this.candidates.length;
    this.candidates.push({ block, slot, kind, operands: undefined, replacement: reference });
    return reference;
  }

  kindOf(reference: number): Kind {
    return this.candidates[~reference].kind;
  }

  /**
   * Numbers the phis that remain from `first` on, and returns them in that order. Their operands, and those in `uses`,
   * become values. A phi's operand is `UNSET` where a caller of a subroutine does not set the local.
   */
  finish(uses: IntList, first: number): Phi[] {
    if (this.candidates.length === 0) return this.candidates;
    this.findUsed(uses);
    const used = this.candidates.filter(({ operands }) => operands !== undefined);
    while (this.removeTrivial(used));
    const kept = used.filter((phi) => this.isKept(phi));
    for (const [i, phi] of kept.entries()) phi.replacement = first + i;
    for (const phi of kept) phi.operands = phi.operands?.map((operand) => this.resolve(operand));
    for (let i = 0; i < uses.length; i++) if (uses.data[i] < 0) uses.data[i] = this.resolve(uses.data[i]);
    return kept;
  }

  private findUsed(uses: IntList): void {
    const pending: number[] = [];
    for (let i = 0; i < uses.length; i++) if (uses.data[i] < 0) pending.push(uses.data[i]);
    for (let reference = pending.pop(); reference !== undefined; reference = pending.pop()) {
      const phi = this.candidates[~reference];
      if (phi.operands) continue;
      phi.operands = phi.block.predecessors.map((from) => this.frames.valueOnEdge(from, phi.block, phi.slot));
      for (const operand of phi.operands) if (operand < 0) pending.push(operand);
    }
  }

  /** A phi is trivial if it merges only itself and one other value. Returns whether there was one. */
  private removeTrivial(phis: readonly Phi[]): boolean {
    let found = false;
    for (const phi of phis) {
      if (!phi.operands || !this.isKept(phi)) continue;
      const first = this.resolve(phi.operands[0]);
      const isTrivial = phi.operands.every((operand) => {
        const value = this.resolve(operand);
        return value === first || value === phi.replacement || value === UNSET;
      });
      if (!isTrivial) continue;
      phi.replacement = first;
      found = true;
    }
    return found;
  }

  private isKept(phi: Phi): boolean {
    return phi.replacement < 0 && this.candidates[~phi.replacement] === phi;
  }

  private resolve(reference: number): number {
    let value = reference;
    while (value < 0 && this.candidates[~value].replacement !== value) value = this.candidates[~value].replacement;
    return value;
  }
}
