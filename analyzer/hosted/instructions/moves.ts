/** Constants, local variables and the operand stack. */
import { s2, u2 } from '../../input/classfile/byte-reader.ts';
import { Tag } from '../../input/classfile/constant-pool.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import type { Instruction, StackFrame } from '../frame.ts';
import { Stuck } from '../signals.ts';
import { type ConcreteValue, SOME_NUMBER } from '../values.ts';
import { type InstructionTable, series, WIDTHS } from './table.ts';

const NUMBERED = WIDTHS.flatMap((width) => [0, 1, 2, 3].map((local) => ({ width, local })));

function load(frame: StackFrame, local: number, width: number): void {
  if (local >= frame.locals.length) throw new Stuck('it reads a local that it does not have');
  frame.push(frame.locals[local], width);
}

function store(frame: StackFrame, local: number, width: number): void {
  frame.locals[local] = frame.pop(width);
}

function increment({ locals }: StackFrame, local: number, amount: number): void {
  const value = locals[local];
  locals[local] = typeof value === 'number' ? (value + amount) | 0 : SOME_NUMBER;
}

function returnFromSubroutine(frame: StackFrame, local: number): void {
  const address = frame.locals[local];
  if (typeof address !== 'number') throw new Stuck('its subroutine returns to several places');
  frame.next = address;
}

function wide(frame: StackFrame): void {
  const { bytes, bci } = frame;
  const opcode = bytes[bci + 1];
  const local = u2(bytes, bci + 2);
  if (opcode === Opcode.iinc) increment(frame, local, s2(bytes, bci + 4));
  else if (opcode === Opcode.ret) returnFromSubroutine(frame, local);
  else if (opcode >= Opcode.istore) store(frame, local, WIDTHS[opcode - Opcode.istore]);
  else load(frame, local, WIDTHS[opcode - Opcode.iload]);
}

/** An entry of the constant pool, as `ldc` loads it. */
function constantAt({ machine, links }: StackFrame, index: number): ConcreteValue {
  const tag = links.context.pool.tagAt(index);
  if (tag === Tag.Class) return machine.resolved(links.type(index));
  if (tag > Tag.String) throw new Stuck('it loads a dynamic constant');
  return links.context.pool.literal(index);
}

function constant(width: number): (value: ConcreteValue) => Instruction {
  return (value) => (frame) => frame.push(value, width);
}

/** Copies the top slots to below some more. */
function duplicate([count, below]: readonly number[]): Instruction {
  return ({ stack }) => void stack.splice(stack.length - count - below, 0, ...stack.slice(-count));
}

export const MOVES: InstructionTable = [
  [Opcode.nop, () => {}],
  ...series(Opcode.aconst_null, [null, -1, 0, 1, 2, 3, 4, 5], constant(1)),
  ...series(Opcode.lconst_0, [0n, 1n], constant(2)),
  ...series(Opcode.fconst_0, [0, 1, 2], constant(1)),
  ...series(Opcode.dconst_0, [0, 1], constant(2)),
  [Opcode.bipush, (frame) => frame.push((frame.bytes[frame.bci + 1] << 24) >> 24)],
  [Opcode.sipush, (frame) => frame.push(s2(frame.bytes, frame.bci + 1))],
  [Opcode.ldc, (frame) => frame.push(constantAt(frame, frame.bytes[frame.bci + 1]))],
  ...series(Opcode.ldc_w, [1, 2], (width) => (frame) => frame.push(constantAt(frame, frame.operand), width)),
  ...series(Opcode.iload, WIDTHS, (width) => (frame) => load(frame, frame.bytes[frame.bci + 1], width)),
  ...series(Opcode.iload_0, NUMBERED, (it) => (frame) => load(frame, it.local, it.width)),
  ...series(Opcode.istore, WIDTHS, (width) => (frame) => store(frame, frame.bytes[frame.bci + 1], width)),
  ...series(Opcode.istore_0, NUMBERED, (it) => (frame) => store(frame, it.local, it.width)),
  [Opcode.iinc, (frame) => increment(frame, frame.bytes[frame.bci + 1], (frame.bytes[frame.bci + 2] << 24) >> 24)],
  [Opcode.ret, (frame) => returnFromSubroutine(frame, frame.bytes[frame.bci + 1])],
  [Opcode.wide, wide],
  ...series(Opcode.pop, [1, 2], (width) => (frame) => void frame.pop(width)),
  [Opcode.dup, ({ stack }) => void stack.push(stack[stack.length - 1])],
  ...series(Opcode.dup_x1, [1, 2], (below) => duplicate([1, below])),
  ...series(Opcode.dup2, [0, 1, 2], (below) => duplicate([2, below])),
  [Opcode.swap, (frame) => void frame.stack.push(frame.pop(), frame.pop())],
];
