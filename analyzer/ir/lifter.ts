/**
 * Lifts bytecode to SSA in one pass over its blocks. Loads, stores and stack shuffles only move values between slots,
 * and every other bytecode instruction becomes one instruction of the IR. Nothing is resolved, folded or dropped.
 */
import { ClassFormatError, s2, u2 } from '../input/classfile/byte-reader.ts';
import type { Code } from '../input/classfile/code.ts';
import { Tag } from '../input/classfile/constant-pool.ts';
import { ARRAY_ELEMENTS, nextInstruction } from '../jvm/bytecode/instructions.ts';
import { Opcode } from '../jvm/bytecode/opcodes.ts';
import { type BasicBlock, basicBlocksOf, endsBlock } from './basic-blocks.ts';
import { loweringOf } from './call-sites.ts';
import { Frames, UNSET } from './frames.ts';
import { Comparison, isWideKind, Kind, kindOfLetter, Op } from './instructions.ts';
import type { MethodIR, Value } from './method-ir.ts';
import { Phis } from './phis.ts';
import { SIMPLE_INSTRUCTIONS } from './simple-instructions.ts';
import { Writer } from './writer.ts';

// One method is lifted at a time, so all share these buffers.
const frames = new Frames();
const phis = new Phis(frames);
const writer = new Writer();

/** `parameters` start with the receiver. Throws a `ClassFormatError` if the code is damaged. */
export function lift(code: Code, parameters: readonly Kind[]): MethodIR {
  const blocks = basicBlocksOf(code);
  frames.reset(code.maxLocals);
  phis.reset();
  writer.reset();
  let local = 0;
  for (let i = 0; i < parameters.length; i++) {
    frames.store(local, writer.add(Op.Parameter, parameters[i], 0, i));
    local += isWideKind(parameters[i]) ? 2 : 1;
  }
  for (const block of blocks) liftBlock(block, code);
  return writer.finish(code, blocks, phis.finish(writer.operands, writer.valueCount));
}

function liftBlock(block: BasicBlock, code: Code): void {
  const { start, end, last, catchType } = block;
  if (block.index > 0) {
    block.firstInstruction = writer.valueCount;
    mergeFrames(block);
  }
  if (block.landingPads.length > 0) block.entryFrame = frames.save();
  if (catchType !== undefined) emit(Op.Catch, Kind.Reference, start, 0, catchType);
  for (let bci = start; bci < end; bci = nextInstruction(code.bytes, bci)) liftInstruction(code, bci);
  if (last < 0 || !endsBlock(code.bytes, last)) emit(Op.Goto, Kind.Void, Math.max(start, last), 0);
  if (block.successors.length > 0) block.exitFrame = frames.save();
}

function mergeFrames(block: BasicBlock): void {
  const { predecessors } = block;
  frames.restore(predecessors[0], block);
  if (predecessors.length === 1) return;
  // What a back edge brings is not known yet.
  const isLoopHeader = predecessors[predecessors.length - 1].index >= block.index;
  for (const from of predecessors) {
    if (from.index < block.index && frames.sizeOnEdge(from, block) !== frames.size) {
      throw new ClassFormatError('its operand stack has two heights at one instruction');
    }
  }
  for (let slot = 0; slot < frames.size; slot++) {
    let value = frames.slots[slot];
    let differs = isLoopHeader;
    for (let i = 1; i < predecessors.length && predecessors[i].index < block.index; i++) {
      const other = frames.valueOnEdge(predecessors[i], block, slot);
      if (value === UNSET) value = other;
      else if (other !== value && other !== UNSET) differs = true;
    }
    frames.slots[slot] = differs && value !== UNSET ? phis.add(block, slot, kindOf(value)) : value;
  }
}

function liftInstruction(code: Code, bci: number): void {
  const { bytes } = code;
  const opcode: Opcode = bytes[bci];
  const simple = SIMPLE_INSTRUCTIONS[opcode];
  if (simple) emit(simple.op, simple.kind, bci, simple.operands, simple.immediate ?? u2(bytes, bci + 1));
  else if (opcode >= Opcode.iload_0 && opcode <= Opcode.aload_3) load((opcode - Opcode.iload_0) & 3, bci);
  else if (opcode >= Opcode.invokevirtual && opcode <= Opcode.invokedynamic) invoke(code, opcode, bci);
  else if (opcode >= Opcode.getstatic && opcode <= Opcode.putfield) useField(code, opcode, bci);
  else if (opcode >= Opcode.istore_0 && opcode <= Opcode.astore_3) {
    frames.store((opcode - Opcode.istore_0) & 3, frames.pop());
  } else if (opcode >= Opcode.pop && opcode <= Opcode.swap) shuffle(opcode);
  else if (opcode >= Opcode.ifeq && opcode <= Opcode.ifle) compareWithZero(opcode - Opcode.ifeq, bci);
  else liftOther(code, opcode, bci);
}

function liftOther(code: Code, opcode: Opcode, bci: number): void {
  const { bytes } = code;
  const operand = bytes[bci + 1];
  switch (opcode) {
    case Opcode.nop:
      break;
    case Opcode.bipush:
    case Opcode.sipush:
      emit(Op.Number, Kind.Int, bci, 0, opcode === Opcode.bipush ? signed(operand) : s2(bytes, bci + 1));
      break;
    case Opcode.ldc:
    case Opcode.ldc_w:
    case Opcode.ldc2_w:
      loadConstant(code, opcode === Opcode.ldc ? operand : u2(bytes, bci + 1), bci);
      break;
    case Opcode.ifnull:
    case Opcode.ifnonnull:
      emit(Op.Null, Kind.Reference, bci, 0);
      emit(Op.If, Kind.Void, bci, 2, opcode === Opcode.ifnull ? Comparison.Equal : Comparison.NotEqual);
      break;
    case Opcode.jsr:
    case Opcode.jsr_w:
      emit(Op.Undefined, Kind.Reference, bci, 0);
      emit(Op.Goto, Kind.Void, bci, 0);
      break;
    case Opcode.newarray:
      if (!(operand in ARRAY_ELEMENTS)) throw new ClassFormatError(`it makes an array of the unknown type ${operand}`);
      emit(Op.NewPrimitiveArray, Kind.Reference, bci, 1, operand);
      break;
    case Opcode.multianewarray:
      emit(Op.NewMultiArray, Kind.Reference, bci, bytes[bci + 3], u2(bytes, bci + 1));
      break;
    case Opcode.wide:
      useLocal(operand, u2(bytes, bci + 2), operand === Opcode.iinc ? s2(bytes, bci + 4) : 0, bci);
      break;
    default:
      useLocal(opcode, operand, opcode === Opcode.iinc ? signed(bytes[bci + 2]) : 0, bci);
  }
}

function signed(byte: number): number {
  return (byte << 24) >> 24;
}

/** Takes its operands from the stack, and pushes its result. */
function emit(op: Op, kind: Kind, bci: number, operandCount: number, immediate = 0): void {
  const value = writer.add(op, kind, bci, immediate);
  const first = frames.drop(operandCount);
  for (let i = 0; i < operandCount; i++) writer.operands.push(frames.slots[first + i]);
  if (kind !== Kind.Void) frames.push(value);
}

function kindOf(value: Value): Kind {
  return value < 0 ? phis.kindOf(value) : writer.kind(value);
}

function load(local: number, bci: number): void {
  const value = frames.load(local);
  if (value === UNSET) emit(Op.Undefined, Kind.Reference, bci, 0);
  else frames.push(value);
}

function useLocal(opcode: Opcode, local: number, increment: number, bci: number): void {
  if (opcode >= Opcode.iload && opcode <= Opcode.aload) load(local, bci);
  else if (opcode >= Opcode.istore && opcode <= Opcode.astore) frames.store(local, frames.pop());
  else if (opcode === Opcode.ret) emit(Op.Ret, Kind.Void, bci, 0);
  else if (opcode === Opcode.iinc) {
    load(local, bci);
    emit(Op.Number, Kind.Int, bci, 0, increment);
    emit(Op.Add, Kind.Int, bci, 2);
    frames.store(local, frames.pop());
  } else throw new ClassFormatError(`the instruction at ${bci} is malformed`);
}

/** A jump on the result of `lcmp` compares the two longs themselves. */
function compareWithZero(comparison: Comparison, bci: number): void {
  const value = frames.pop();
  if (value >= 0 && writer.op(value) === Op.Compare && kindOf(writer.operand(value, 0)) === Kind.Long) {
    frames.push(writer.operand(value, 0));
    frames.push(writer.operand(value, 1));
  } else {
    frames.push(value);
    emit(Op.Number, Kind.Int, bci, 0, 0);
  }
  emit(Op.If, Kind.Void, bci, 2, comparison);
}

const POOLED_CONSTANTS: ReadonlyMap<number, { readonly op: Op; readonly kind: Kind }> = new Map([
  [Tag.String, { op: Op.String, kind: Kind.Reference }],
  [Tag.Class, { op: Op.Class, kind: Kind.Reference }],
  [Tag.MethodHandle, { op: Op.Handle, kind: Kind.Reference }],
  [Tag.MethodType, { op: Op.Handle, kind: Kind.Reference }],
  [Tag.Long, { op: Op.PooledNumber, kind: Kind.Long }],
  [Tag.Float, { op: Op.PooledNumber, kind: Kind.Float }],
  [Tag.Double, { op: Op.PooledNumber, kind: Kind.Double }],
]);

function loadConstant({ context: { pool } }: Code, index: number, bci: number): void {
  const tag = pool.tagAt(index);
  const pooled = POOLED_CONSTANTS.get(tag);
  if (pooled) emit(pooled.op, pooled.kind, bci, 0, index);
  else if (tag === Tag.Integer) emit(Op.Number, Kind.Int, bci, 0, Number(pool.literal(index)));
  else emit(Op.InvokeDynamic, kindOfLetter(pool.typeLetterOf(index)), bci, 0, index);
}

function useField({ bytes, context }: Code, opcode: Opcode, bci: number): void {
  const index = u2(bytes, bci + 1);
  if (opcode === Opcode.putstatic) emit(Op.PutStatic, Kind.Void, bci, 1, index);
  else if (opcode === Opcode.putfield) emit(Op.PutField, Kind.Void, bci, 2, index);
  else {
    const kind = kindOfLetter(context.pool.typeLetterOf(index));
    if (opcode === Opcode.getstatic) emit(Op.GetStatic, kind, bci, 0, index);
    else emit(Op.GetField, kind, bci, 1, index);
  }
}

function invoke({ bytes, context }: Code, opcode: Opcode, bci: number): void {
  const index = u2(bytes, bci + 1);
  const kind = kindOfLetter(context.pool.typeLetterOf(index));
  const count = context.pool.parameterCountOf(index);
  if (opcode === Opcode.invokestatic) emit(Op.InvokeStatic, kind, bci, count, index);
  else if (opcode === Opcode.invokedynamic) emit(loweringOf(context, index), kind, bci, count, index);
  else emit(opcode === Opcode.invokespecial ? Op.InvokeSpecial : Op.InvokeVirtual, kind, bci, 1 + count, index);
}

/** These instructions count in words, of which a long or a double has two. */
function shuffle(opcode: Opcode): void {
  if (opcode === Opcode.dup) {
    const top = frames.pop();
    frames.push(top);
    frames.push(top);
  } else if (opcode === Opcode.pop) frames.pop();
  else if (opcode === Opcode.pop2) frames.drop(valuesIn(2, 0));
  else if (opcode === Opcode.swap) {
    frames.duplicate(1, 1);
    frames.pop();
  } else {
    const copiesTwoWords = opcode >= Opcode.dup2;
    const count = valuesIn(copiesTwoWords ? 2 : 1, 0);
    frames.duplicate(count, valuesIn(opcode - (copiesTwoWords ? Opcode.dup2 : Opcode.dup), count));
  }
}

/** How many values fill up to two words of the stack, below the top `skipped` values? */
function valuesIn(words: number, skipped: number): number {
  const slot = frames.size - 1 - skipped;
  return words === 2 && slot >= frames.localCount && isWideKind(kindOf(frames.slots[slot])) ? 1 : words;
}
