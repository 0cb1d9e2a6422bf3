/**
 * A method in static single assignment form, as integers in one typed array. It is immutable, and depends on the class
 * file alone: classes, fields and methods are named by entries of the constant pool.
 *
 * An instruction and the value that it defines are one number. Blocks are numbered in reverse postorder, and their
 * instructions in that order, with all phis after them. Locals and the operand stack are gone.
 *
 * Each entry of the exception table is a landing pad: a block with a `Catch` and a `Goto`. No local changes within a
 * block of a `try`, so one edge to a landing pad serves all the instructions of a block.
 */
import type { Code } from '../input/classfile/code.ts';
import type { MemberReference } from '../input/classfile/constant-pool.ts';
import { ARRAY_ELEMENTS, readSwitch } from '../jvm/bytecode/instructions.ts';
import { type Kind, Op } from './instructions.ts';

export type Value = number;
export type Block = number;

/** The words at the start. The tables of values and of blocks follow, each closed by one more row, then the lists. */
export enum Header {
  Values,
  Blocks,
  Size,
}

export enum ValueWord {
  /** The op, the kind shifted by 8, and the bci shifted by 16. */
  Head,
  Immediate,
  /** Where its list of operands starts. It ends where the next value's starts. */
  Operands,
  Size,
}

export enum BlockWord {
  FirstInstruction,
  FirstPhi,
  /** The start of its bytecode, and the end shifted by 16. */
  Range,
  /** Where each of its three lists of blocks starts. They are stored in this order. */
  Successors,
  LandingPads,
  Predecessors,
  Size,
}

export interface SwitchTable {
  readonly cases: readonly { readonly key: number; readonly target: Block }[];
  readonly otherwise: Block;
}

export class MethodIR {
  /** With the phis. */
  readonly valueCount: number;
  readonly blockCount: number;
  private readonly values: number;
  private readonly blocks: number;

  /** The method is stored in `words` from `base` on, and its offsets count from there. */
  constructor(
    readonly code: Code,
    private readonly words: Int32Array,
    private readonly base: number,
  ) {
    this.valueCount = words[base + Header.Values];
    this.blockCount = words[base + Header.Blocks];
    this.values = base + Header.Size;
    this.blocks = this.values + (this.valueCount + 1) * ValueWord.Size;
  }

  op(value: Value): Op {
    return this.valueWord(value, ValueWord.Head) & 0xff;
  }

  kind(value: Value): Kind {
    return (this.valueWord(value, ValueWord.Head) >> 8) & 0xff;
  }

  /** The bytecode instruction that it was lifted from. */
  bci(value: Value): number {
    return this.valueWord(value, ValueWord.Head) >>> 16;
  }

  immediate(value: Value): number {
    return this.valueWord(value, ValueWord.Immediate);
  }

  operandCount(value: Value): number {
    return this.valueWord(value + 1, ValueWord.Operands) - this.valueWord(value, ValueWord.Operands);
  }

  operand(value: Value, index: number): Value {
    return this.words[this.base + this.valueWord(value, ValueWord.Operands) + index];
  }

  operands(value: Value): Value[] {
    return this.list(this.valueWord(value, ValueWord.Operands), this.valueWord(value + 1, ValueWord.Operands));
  }

  /** The field or method of a field access or a call. */
  member(value: Value): MemberReference {
    return this.code.context.pool.member(this.immediate(value));
  }

  /** The type that an instruction allocates, casts to, tests for, catches or has as a constant. */
  typeName(value: Value): string {
    const { pool } = this.code.context;
    const immediate = this.immediate(value);
    const op = this.op(value);
    if (op === Op.NewPrimitiveArray) return `${ARRAY_ELEMENTS[immediate]}[]`;
    if (op === Op.NewArray) return `${pool.className(immediate)}[]`;
    return op === Op.Catch && immediate === 0 ? 'java.lang.Throwable' : pool.className(immediate);
  }

  /** Undefined unless it is null, a number or a string. */
  literal(value: Value): null | number | bigint | string | undefined {
    switch (this.op(value)) {
      case Op.Null:
        return null;
      case Op.Number:
        return this.immediate(value);
      case Op.PooledNumber:
      case Op.String:
        return this.code.context.pool.literal(this.immediate(value));
      default:
        return undefined;
    }
  }

  /** The instruction that a bytecode instruction became. Undefined for one that only moves values, and for a `goto`. */
  valueAt(bci: number): Value | undefined {
    for (let block = 0; block < this.blockCount; block++) {
      if (bci < this.startBci(block) || bci >= this.endBci(block)) continue;
      for (let value = this.terminator(block); value >= this.firstInstruction(block); value--) {
        const op = this.op(value);
        if (this.bci(value) === bci && op !== Op.Goto && op !== Op.Parameter) return value;
      }
    }
    return undefined;
  }

  /** A block's instructions end where those of the next block start. That holds for the last block too. */
  firstInstruction(block: Block): Value {
    return this.blockWord(block, BlockWord.FirstInstruction);
  }

  terminator(block: Block): Value {
    return this.firstInstruction(block + 1) - 1;
  }

  /** A block's phis end where those of the next block start. */
  firstPhi(block: Block): Value {
    return this.blockWord(block, BlockWord.FirstPhi);
  }

  blockOf(value: Value): Block {
    const word = this.op(value) === Op.Phi ? BlockWord.FirstPhi : BlockWord.FirstInstruction;
    let low = 0;
    for (let high = this.blockCount - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (this.blockWord(middle, word) <= value) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  startBci(block: Block): number {
    return this.blockWord(block, BlockWord.Range) & 0xffff;
  }

  /** Equal to the start for a block that has no bytecode, such as a landing pad. */
  endBci(block: Block): number {
    return this.blockWord(block, BlockWord.Range) >>> 16;
  }

  successor(block: Block, index: number): Block {
    return this.words[this.base + this.blockWord(block, BlockWord.Successors) + index];
  }

  /** Where its terminator leads. */
  successors(block: Block): Block[] {
    return this.list(this.blockWord(block, BlockWord.Successors), this.blockWord(block, BlockWord.LandingPads));
  }

  isInTry(block: Block): boolean {
    return this.blockWord(block, BlockWord.LandingPads) < this.blockWord(block, BlockWord.Predecessors);
  }

  /** Where an exception in it may lead, in the order in which the JVM tries them. */
  landingPads(block: Block): Block[] {
    return this.list(this.blockWord(block, BlockWord.LandingPads), this.blockWord(block, BlockWord.Predecessors));
  }

  /** In ascending order, which is also that of the operands of its phis. */
  predecessors(block: Block): Block[] {
    return this.list(this.blockWord(block, BlockWord.Predecessors), this.blockWord(block + 1, BlockWord.Successors));
  }

  /** Which operand of a block's phis comes from a predecessor. */
  predecessorIndex(block: Block, predecessor: Block): number {
    const first = this.base + this.blockWord(block, BlockWord.Predecessors);
    return this.words.indexOf(predecessor, first) - first;
  }

  /** Is it the target of a back edge? */
  isLoopHeader(block: Block): boolean {
    const end = this.blockWord(block + 1, BlockWord.Successors);
    return end > this.blockWord(block, BlockWord.Predecessors) && this.words[this.base + end - 1] >= block;
  }

  /** Of a block that ends with a `Switch`. */
  switchTable(block: Block): SwitchTable {
    const { cases, otherwise } = readSwitch(this.code.bytes, this.bci(this.terminator(block)));
    const byBci = new Map(this.successors(block).map((successor) => [this.startBci(successor), successor]));
    const blockAt = (bci: number): Block => byBci.get(bci) ?? block;
    return { cases: cases.map(({ key, target }) => ({ key, target: blockAt(target) })), otherwise: blockAt(otherwise) };
  }

  private valueWord(value: Value, word: ValueWord): number {
    return this.words[this.values + value * ValueWord.Size + word];
  }

  private blockWord(block: Block, word: BlockWord): number {
    return this.words[this.blocks + block * BlockWord.Size + word];
  }

  private list(start: number, end: number): number[] {
    const items: number[] = [];
    for (let at = this.base + start; at < this.base + end; at++) items.push(this.words[at]);
    return items;
  }
}
