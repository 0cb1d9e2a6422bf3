/** The control flow graph of a method's bytecode, which the lifter fills with instructions. */
import { ClassFormatError } from '../input/classfile/byte-reader.ts';
import type { Code } from '../input/classfile/code.ts';
import { isConditional, jumpTarget, nextInstruction, readSwitch } from '../jvm/bytecode/instructions.ts';
import { Opcode } from '../jvm/bytecode/opcodes.ts';

const MAX_CODE_LENGTH = 0xffff;
const NO_BLOCKS: readonly BasicBlock[] = [];
const UNVISITED = -1;
const VISITED = -2;

export class BasicBlock {
  /** Its position in reverse postorder. */
  index = UNVISITED;
  successors = NO_BLOCKS;
  landingPads = NO_BLOCKS;
  /** In the order of their indices, so that back edges come last. */
  readonly predecessors: BasicBlock[] = [];
  /** Set for a landing pad: the class that it catches, or 0 for any. */
  catchType: number | undefined = undefined;

  // Set by the lifter.
  firstInstruction = 0;
  entryFrame = 0;
  exitFrame = 0;

  constructor(
    readonly start: number,
    readonly end: number,
    /** The bci of its last instruction, or -1 if it has none. */
    readonly last = -1,
  ) {}
}

/** The blocks that control can reach, in reverse postorder. The first has no predecessor. */
export function basicBlocksOf(code: Code): BasicBlock[] {
  if (code.bytes.length > MAX_CODE_LENGTH) throw new ClassFormatError('its code is longer than the JVM allows');
  const only = soleBlockOf(code);
  if (only) return [only];
  const blocks = splitIntoBlocks(code);
  const at = (bci: number): BasicBlock => blockAt(blocks, bci);
  let loopsToStart = false;
  for (const block of blocks) {
    block.successors = successorsOf(block, blocks, code.bytes);
    loopsToStart ||= block.successors.includes(blocks[0]);
  }
  for (const { start, end, target, catchType } of code.handlers) {
    const pad = new BasicBlock(target, target);
    pad.catchType = catchType;
    pad.successors = [at(target)];
    loopsToStart ||= target === 0;
    for (let i = indexFrom(blocks, start); i < blocks.length && blocks[i].start < end; i++) {
      blocks[i].landingPads = [...blocks[i].landingPads, pad];
    }
  }
  if (!loopsToStart) return sortAndLink(at(0));
  const entry = new BasicBlock(0, 0);
  entry.successors = [at(0)];
  return sortAndLink(entry);
}

/** Most methods run straight to their one `return`. */
function soleBlockOf({ bytes, handlers }: Code): BasicBlock | undefined {
  if (handlers.length > 0) return undefined;
  let bci = 0;
  while (bci < bytes.length && !endsBlock(bytes, bci)) bci = nextInstruction(bytes, bci);
  if (bci !== bytes.length - 1 || bytes[bci] < Opcode.ireturn || bytes[bci] > Opcode.athrow) return undefined;
  const block = new BasicBlock(0, bytes.length, bci);
  block.index = 0;
  return block;
}

/** By bci: does a block start here? One array serves all methods. */
const isLeader = new Uint8Array(MAX_CODE_LENGTH + 1);

function splitIntoBlocks({ bytes, handlers }: Code): BasicBlock[] {
  const { length } = bytes;
  isLeader.fill(0, 0, length);
  for (const { start, end, target } of handlers) isLeader[start] = isLeader[end] = isLeader[target] = 1;
  for (let bci = 0, next = 0; bci < length; bci = next) {
    next = nextInstruction(bytes, bci);
    if (endsBlock(bytes, bci)) {
      isLeader[next] = 1;
      for (const target of jumpTargetsOf(bytes, bci)) isLeader[target] = 1;
    } else if (handlers.length > 0 && storesLocal(bytes, bci)) {
      if (handlers.some(({ start, end }) => start <= bci && bci < end)) isLeader[next] = 1;
    }
  }

  const blocks: BasicBlock[] = [];
  for (let start = 0, bci = 0, next = 0; bci < length; bci = next) {
    next = nextInstruction(bytes, bci);
    if (next < length && !isLeader[next]) continue;
    blocks.push(new BasicBlock(start, next, bci));
    start = next;
  }
  return blocks;
}

function successorsOf(
  { last, end }: BasicBlock,
  blocks: readonly BasicBlock[],
  bytes: Uint8Array,
): readonly BasicBlock[] {
  const opcode = widenedOpcode(bytes, last);
  if (!endsBlock(bytes, last)) return [blockAt(blocks, end)];
  if (isConditional(opcode)) return [blockAt(blocks, end), blockAt(blocks, jumpTarget(bytes, last))];
  const targets = opcode === Opcode.ret ? returnAddressesOf(blocks, bytes) : jumpTargetsOf(bytes, last);
  return targets.length === 0 ? NO_BLOCKS : targets.map((bci) => blockAt(blocks, bci));
}

function returnAddressesOf(blocks: readonly BasicBlock[], bytes: Uint8Array): number[] {
  return blocks.filter(({ last }) => bytes[last] === Opcode.jsr || bytes[last] === Opcode.jsr_w).map(({ end }) => end);
}

const NO_TARGETS: readonly number[] = [];

/** Each once. */
function jumpTargetsOf(bytes: Uint8Array, bci: number): readonly number[] {
  const opcode = bytes[bci];
  if (opcode === Opcode.tableswitch || opcode === Opcode.lookupswitch) {
    const { cases, otherwise } = readSwitch(bytes, bci);
    return [...new Set([...cases.map(({ target }) => target), otherwise])];
  }
  const jumps = (opcode >= Opcode.ifeq && opcode <= Opcode.jsr) || opcode >= Opcode.ifnull;
  return jumps ? [jumpTarget(bytes, bci)] : NO_TARGETS;
}

export function endsBlock(bytes: Uint8Array, bci: number): boolean {
  const opcode = widenedOpcode(bytes, bci);
  return (opcode >= Opcode.ifeq && opcode <= Opcode.return) || opcode >= Opcode.ifnull || opcode === Opcode.athrow;
}

function storesLocal(bytes: Uint8Array, bci: number): boolean {
  const opcode = widenedOpcode(bytes, bci);
  return (opcode >= Opcode.istore && opcode <= Opcode.astore_3) || opcode === Opcode.iinc;
}

/** For `wide`, the opcode that it modifies. */
function widenedOpcode(bytes: Uint8Array, bci: number): Opcode {
  return bytes[bci] === Opcode.wide ? bytes[bci + 1] : bytes[bci];
}

function blockAt(blocks: readonly BasicBlock[], bci: number): BasicBlock {
  const block = blocks.at(indexFrom(blocks, bci));
  if (block?.start !== bci) throw new ClassFormatError(`control passes to ${bci}, where no instruction starts`);
  return block;
}

/** Of the first block that starts at a bci or after it. */
function indexFrom(blocks: readonly BasicBlock[], bci: number): number {
  let low = 0;
  for (let high = blocks.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (blocks[middle].start < bci) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A depth-first search with a stack of its own. It takes the last edge first, which keeps the order of the source. */
function sortAndLink(entry: BasicBlock): BasicBlock[] {
  const sorted: BasicBlock[] = [];
  const path = [entry];
  const edgesLeft = [edgeCountOf(entry)];
  entry.index = VISITED;
  while (path.length > 0) {
    const top = path.length - 1;
    if (edgesLeft[top] === 0) {
      sorted.push(path[top]);
      path.pop();
      edgesLeft.pop();
      continue;
    }
    const target = edgeOf(path[top], --edgesLeft[top]);
    if (target.index !== UNVISITED) continue;
    target.index = VISITED;
    path.push(target);
    edgesLeft.push(edgeCountOf(target));
  }
  sorted.reverse();
  for (let index = 0; index < sorted.length; index++) {
    const block = sorted[index];
    block.index = index;
    for (let edge = 0; edge < edgeCountOf(block); edge++) edgeOf(block, edge).predecessors.push(block);
  }
  return sorted;
}

function edgeCountOf({ successors, landingPads }: BasicBlock): number {
  return successors.length + landingPads.length;
}

function edgeOf({ successors, landingPads }: BasicBlock, edge: number): BasicBlock {
  return edge < successors.length ? successors[edge] : landingPads[edge - successors.length];
}
