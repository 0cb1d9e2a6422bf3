import { ClassFormatError } from '../../input/classfile/byte-reader.ts';
import type { Code, Handler } from '../../input/classfile/code.ts';
import { isConditional, jumpTarget, nextInstruction, readSwitch } from '../../jvm/bytecode/instructions.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';

export class Block {
  end = 0;
  /** The bci of its last instruction, if that is a jump, a return or a throw; else -1. */
  exit = -1;
  handlers: readonly Handler[] = NO_HANDLERS;
  /** Its index in `ControlFlow.blocks`. */
  order = -1;
  isLoopHeader = false;
  /** The position of its first operation, once it is decoded. */
  entry = -1;

  constructor(readonly start: number) {}
}

const NO_HANDLERS: readonly Handler[] = [];

/** A method's basic blocks. */
export class ControlFlow {
  /** Those that control can reach, in reverse postorder: but for loops, a block comes after all that lead to it. */
  readonly blocks: Block[] = [];
  /** Where a `ret` may lead. */
  readonly returnAddresses: number[] = [];
  private readonly byStart: (Block | undefined)[];

  constructor(private readonly code: Code) {
    this.byStart = new Array(code.bytes.length);
    const exits = this.findStarts();
    const { length } = code.bytes;
    let next = 0;
    for (let start = 0; start < length; ) {
      const block = this.at(start);
      do start++;
      while (start < length && !this.byStart[start]);
      block.end = start;
      if (next < exits.length && exits[next] < block.end) block.exit = exits[next++];
      if (code.handlers.length > 0) block.handlers = code.handlers.filter((it) => covers(it, block));
    }
    this.sort();
  }

  at(bci: number): Block {
    const block = this.byStart[bci];
    if (!block) throw new ClassFormatError(`control passes to ${bci}, which is outside its code`);
    return block;
  }

  private successorsOf({ exit, end, handlers }: Block): number[] {
    const targets = this.targetsOf(exit, end);
    for (const { target } of handlers) targets.push(target);
    return targets;
  }

  /** Returns the instructions that end a block. */
  private findStarts(): number[] {
    const { bytes, handlers } = this.code;
    const exits: number[] = [];
    this.addStart(0);
    for (let bci = 0, next = 0; bci < bytes.length; bci = next) {
      next = nextInstruction(bytes, bci);
      if (!isExit(bytes, bci)) continue;
      exits.push(bci);
      if (bytes[bci] === Opcode.jsr || bytes[bci] === Opcode.jsr_w) this.returnAddresses.push(next);
      this.addStart(next);
      for (const target of this.targetsOf(bci, next)) this.addStart(target);
    }
    for (const { start, end, target } of handlers) for (const bci of [start, end, target]) this.addStart(bci);
    return exits;
  }

  private addStart(bci: number): void {
    if (bci >= 0 && bci < this.code.bytes.length) this.byStart[bci] ??= new Block(bci);
  }

  private targetsOf(exit: number, next: number): number[] {
    const { bytes } = this.code;
    if (exit < 0) return [next];
    const opcode = bytes[exit];
    if (isConditional(opcode)) return [next, jumpTarget(bytes, exit)];
    switch (opcode) {
      case Opcode.goto:
      case Opcode.goto_w:
      case Opcode.jsr:
      case Opcode.jsr_w:
        return [jumpTarget(bytes, exit)];
      case Opcode.ret:
      case Opcode.wide:
        return [...this.returnAddresses];
      case Opcode.tableswitch:
      case Opcode.lookupswitch: {
        const { cases, otherwise } = readSwitch(bytes, exit);
        return [...cases.map(({ target }) => target), otherwise];
      }
      default:
        return [];
    }
  }

  /** A depth-first search. An edge to a block that is still open closes a loop. */
  private sort(): void {
    const OPEN = -2;
    const path: { block: Block; targets: number[] }[] = [];
    const open = (block: Block): void => {
      block.order = OPEN;
      path.push({ block, targets: this.successorsOf(block) });
    };
    open(this.at(0));
    while (path.length > 0) {
      const { block, targets } = path[path.length - 1];
      const target = targets.pop();
      if (target === undefined) {
        block.order = this.blocks.push(block);
        path.pop();
        continue;
      }
      const successor = this.at(target);
      if (successor.order === OPEN) successor.isLoopHeader = true;
      else if (successor.order < 0) open(successor);
    }
    for (const block of this.blocks.reverse()) block.order = this.blocks.length - block.order;
  }
}

function covers({ start, end }: Handler, block: Block): boolean {
  return start <= block.start && block.start < end;
}

export function isExit(bytes: Uint8Array, bci: number): boolean {
  const opcode = bytes[bci];
  if (opcode <= Opcode.return) return opcode >= Opcode.ifeq;
  return (
    opcode >= Opcode.ifnull || opcode === Opcode.athrow || (opcode === Opcode.wide && bytes[bci + 1] === Opcode.ret)
  );
}
