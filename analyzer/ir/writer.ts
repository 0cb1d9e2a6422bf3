/** Collects the instructions of one method, and packs them in the layout that `MethodIR` reads. */
import { IntList } from '../../model/tables.ts';
import type { Code } from '../input/classfile/code.ts';
import type { BasicBlock } from './basic-blocks.ts';
import { UNSET } from './frames.ts';
import { type Kind, Op } from './instructions.ts';
import { BlockWord, Header, MethodIR, type Value, ValueWord } from './method-ir.ts';
import type { Phi } from './phis.ts';

/** Many methods share one array, as a typed array for each would cost more than its contents. */
const SLAB_WORDS = 1 << 16;

export class Writer {
  /** The operands of all instructions, in order. */
  readonly operands = new IntList();
  private readonly values = new IntList();
  private slab = new Int32Array(0);
  private used = 0;

  get valueCount(): number {
    return this.values.length / ValueWord.Size;
  }

  reset(): void {
    this.values.length = this.operands.length = 0;
  }

  /** Its operands are those that are pushed before the next instruction is added. */
  add(op: Op, kind: Kind, bci: number, immediate: number): Value {
    const { values } = this;
    const at = values.length;
    const data = values.reserve(at + ValueWord.Size);
    data[at + ValueWord.Head] = op | (kind << 8) | (bci << 16);
    data[at + ValueWord.Immediate] = immediate;
    data[at + ValueWord.Operands] = this.operands.length;
    values.length += ValueWord.Size;
    return at / ValueWord.Size;
  }

  op(value: Value): Op {
    return this.values.data[value * ValueWord.Size + ValueWord.Head] & 0xff;
  }

  kind(value: Value): Kind {
    return (this.values.data[value * ValueWord.Size + ValueWord.Head] >> 8) & 0xff;
  }

  operand(value: Value, index: number): Value {
    return this.operands.data[this.values.data[value * ValueWord.Size + ValueWord.Operands] + index];
  }

  finish(code: Code, blocks: readonly BasicBlock[], phis: readonly Phi[]): MethodIR {
    const instructionCount = this.valueCount;
    for (const phi of phis) this.addPhi(phi, code);
    const { valueCount, operands } = this;
    this.add(Op.Undefined, 0, 0, 0);

    let edgeCount = 0;
    for (const { predecessors } of blocks) edgeCount += predecessors.length;
    const blocksAt = Header.Size + this.values.length;
    const listsAt = blocksAt + (blocks.length + 1) * BlockWord.Size;
    const base = this.allocate(listsAt + operands.length + 2 * edgeCount);
    const { slab } = this;
    slab[base + Header.Values] = valueCount;
    slab[base + Header.Blocks] = blocks.length;
    for (let i = 0, to = base + Header.Size; i < this.values.length; i += ValueWord.Size, to += ValueWord.Size) {
      slab[to + ValueWord.Head] = this.values.data[i + ValueWord.Head];
      slab[to + ValueWord.Immediate] = this.values.data[i + ValueWord.Immediate];
      slab[to + ValueWord.Operands] = this.values.data[i + ValueWord.Operands] + listsAt;
    }
    for (let i = 0; i < operands.length; i++) slab[base + listsAt + i] = operands.data[i];

    let row = base + blocksAt;
    let list = listsAt + operands.length;
    let phi = 0;
    for (const block of blocks) {
      slab[row + BlockWord.FirstInstruction] = block.firstInstruction;
      slab[row + BlockWord.FirstPhi] = instructionCount + phi;
      while (phi < phis.length && phis[phi].block === block) phi++;
      slab[row + BlockWord.Range] = block.start | (block.end << 16);
      slab[row + BlockWord.Successors] = list;
      list = this.writeList(base, list, block.successors);
      slab[row + BlockWord.LandingPads] = list;
      list = this.writeList(base, list, block.landingPads);
      slab[row + BlockWord.Predecessors] = list;
      list = this.writeList(base, list, block.predecessors);
      row += BlockWord.Size;
    }
    slab[row + BlockWord.FirstInstruction] = instructionCount;
    slab[row + BlockWord.FirstPhi] = valueCount;
    slab[row + BlockWord.Successors] = list;
    return new MethodIR(code, slab, base);
  }

  /** An edge on which the local is unset adds nothing, so the phi is its own operand there. */
  private addPhi({ block, slot, kind, operands = [] }: Phi, { maxLocals }: Code): void {
    const phi = this.add(Op.Phi, kind, block.start, slot < maxLocals ? slot : -1);
    for (const operand of operands) this.operands.push(operand === UNSET ? phi : operand);
  }

  /** Returns where the list ends. */
  private writeList(base: number, start: number, blocks: readonly BasicBlock[]): number {
    for (let i = 0; i < blocks.length; i++) this.slab[base + start + i] = blocks[i].index;
    return start + blocks.length;
  }

  private allocate(words: number): number {
    if (this.used + words > this.slab.length) {
      this.slab = new Int32Array(Math.max(words, SLAB_WORDS));
      this.used = 0;
    }
    this.used += words;
    return this.used - words;
  }
}
