import {
  annotationDefaultOf,
  annotationsOf,
  parameterAnnotationsOf,
} from '../../analyzer/input/classfile/annotations.ts';
import {
  classAttribute,
  classListAttribute,
  constantValueOf,
  innerClassesOf,
  recordComponentsOf,
  textAttribute,
} from '../../analyzer/input/classfile/attributes.ts';
import { ClassFile } from '../../analyzer/input/classfile/class-file.ts';
import type { Code } from '../../analyzer/input/classfile/code.ts';
import { type ConstantPool, Tag } from '../../analyzer/input/classfile/constant-pool.ts';
import { isConditional, jumpTarget, nextInstruction, readSwitch } from '../../analyzer/jvm/bytecode/instructions.ts';
import { Opcode } from '../../analyzer/jvm/bytecode/opcodes.ts';

export interface Instruction {
  bci: number;
  opcode: Opcode;
  targets: number[];
}

function targetsAt(bytes: Uint8Array, bci: number): number[] {
  const opcode = bytes[bci];
  if (opcode === Opcode.tableswitch || opcode === Opcode.lookupswitch) {
    const { cases, otherwise } = readSwitch(bytes, bci);
    return [...cases.map(({ target }) => target), otherwise];
  }
  const jumps = opcode === Opcode.goto || opcode === Opcode.jsr || opcode >= Opcode.goto_w || isConditional(opcode);
  return jumps ? [jumpTarget(bytes, bci)] : [];
}

export function instructionsOf({ bytes }: Code): Instruction[] {
  const instructions: Instruction[] = [];
  for (let bci = 0, next = 0; bci < bytes.length; bci = next) {
    next = nextInstruction(bytes, bci);
    instructions.push({ bci, opcode: bytes[bci], targets: targetsAt(bytes, bci) });
  }
  return instructions;
}

function readConstant(pool: ConstantPool, index: number): unknown {
  const tag = pool.tagAt(index);
  if (tag === Tag.Class) return pool.className(index);
  if (tag >= Tag.Integer && tag <= Tag.String) return pool.literal(index);
  if (tag >= Tag.Field && tag <= Tag.InterfaceMethod) return pool.member(index);
  if (tag === Tag.MethodHandle) return pool.member(pool.methodHandle(index).member);
  if (tag === Tag.MethodType) return pool.methodType(index);
  return tag === Tag.Dynamic || tag === Tag.InvokeDynamic ? pool.dynamic(index) : undefined;
}

/** The reader is lazy. This asks it for every part, and tells whether all jumps and handlers lead to instructions. */
export function readInFull(bytes: Buffer): { file: ClassFile; jumpsAreSound: boolean } {
  const file = new ClassFile(bytes);
  for (let index = 1; index < file.pool.size; index++) readConstant(file.pool, index);
  for (const { handle } of file.bootstrapMethods) file.pool.methodHandle(handle);
  textAttribute(file.attributes, 'SourceFile');
  classAttribute(file.attributes, 'NestHost');
  classListAttribute(file.attributes, 'PermittedSubclasses');
  for (const read of [annotationsOf, innerClassesOf, recordComponentsOf]) read(file.attributes);

  let jumpsAreSound = true;
  for (const { attributes, code } of [...file.fields, ...file.methods]) {
    for (const read of [annotationsOf, parameterAnnotationsOf, annotationDefaultOf, constantValueOf]) read(attributes);
    if (!code) continue;
    code.lineAt(0);
    const instructions = instructionsOf(code);
    const starts = new Uint8Array(code.bytes.length);
    for (const { bci } of instructions) starts[bci] = 1;
    jumpsAreSound &&= instructions.every(({ targets }) => targets.every((target) => starts[target]));
    jumpsAreSound &&= code.handlers.every(({ start, target }) => starts[start] && starts[target]);
  }
  return { file, jumpsAreSound };
}
