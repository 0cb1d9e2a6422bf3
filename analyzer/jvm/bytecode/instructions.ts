/** The layout of instructions: their lengths and jump targets. */
import { ClassFormatError, s2, s4 } from '../../input/classfile/byte-reader.ts';
import { Opcode } from './opcodes.ts';

const LENGTHS = new Uint8Array(256).fill(1, Opcode.nop, Opcode.jsr_w + 1);
LENGTHS.fill(2, Opcode.iload, Opcode.aload + 1).fill(2, Opcode.istore, Opcode.astore + 1);
LENGTHS.fill(3, Opcode.ifeq, Opcode.jsr + 1).fill(3, Opcode.getstatic, Opcode.invokestatic + 1);
for (const [length, opcodes] of [
  [0, [Opcode.tableswitch, Opcode.lookupswitch, Opcode.wide]],
  [2, [Opcode.bipush, Opcode.ldc, Opcode.ret, Opcode.newarray]],
  [3, [Opcode.sipush, Opcode.ldc_w, Opcode.ldc2_w, Opcode.iinc, Opcode.new, Opcode.anewarray]],
  [3, [Opcode.checkcast, Opcode.instanceof, Opcode.ifnull, Opcode.ifnonnull]],
  [4, [Opcode.multianewarray]],
  [5, [Opcode.invokeinterface, Opcode.invokedynamic, Opcode.goto_w, Opcode.jsr_w]],
] as const) {
  for (const opcode of opcodes) LENGTHS[opcode] = length;
}

/** The element types of `newarray`, by its operand. */
export const ARRAY_ELEMENTS: Readonly<Record<number, string>> = {
  4: 'boolean',
  5: 'char',
  6: 'float',
  7: 'double',
  8: 'byte',
  9: 'short',
  10: 'int',
  11: 'long',
};

/** The bci that follows the instruction at `bci`. */
export function nextInstruction(code: Uint8Array, bci: number): number {
  const next = bci + (LENGTHS[code[bci]] || variableLength(code, bci));
  if (!(next > bci && next <= code.length)) throw new ClassFormatError(`the instruction at ${bci} is malformed`);
  return next;
}

function variableLength(code: Uint8Array, bci: number): number {
  const table = tableOf(bci);
  switch (code[bci]) {
    case Opcode.wide:
      return code[bci + 1] === Opcode.iinc ? 6 : 4;
    case Opcode.tableswitch:
      return table - bci + 12 + 4 * (s4(code, table + 8) - s4(code, table + 4) + 1);
    case Opcode.lookupswitch:
      return table - bci + 8 + 8 * s4(code, table + 4);
    default:
      return 0;
  }
}

export function isConditional(opcode: number): boolean {
  return (
    (opcode >= Opcode.ifeq && opcode <= Opcode.if_acmpne) || opcode === Opcode.ifnull || opcode === Opcode.ifnonnull
  );
}

/** Of a conditional, a `goto` or a `jsr`. */
export function jumpTarget(code: Uint8Array, bci: number): number {
  return bci + (code[bci] >= Opcode.goto_w ? s4(code, bci + 1) : s2(code, bci + 1));
}

export interface Switch {
  readonly cases: readonly { readonly key: number; readonly target: number }[];
  readonly otherwise: number;
}

/** Of a `tableswitch` or `lookupswitch` that `nextInstruction` has accepted. */
export function readSwitch(code: Uint8Array, bci: number): Switch {
  const table = tableOf(bci);
  const dense = code[bci] === Opcode.tableswitch;
  const first = s4(code, table + 4);
  const cases = Array.from({ length: dense ? s4(code, table + 8) - first + 1 : first }, (_, i) => ({
    key: dense ? first + i : s4(code, table + 8 + 8 * i),
    target: bci + s4(code, table + 12 + (dense ? 4 : 8) * i),
  }));
  return { cases, otherwise: bci + s4(code, table) };
}

/** A switch's table is aligned to four bytes. */
function tableOf(bci: number): number {
  return (bci + 4) & ~3;
}

export function switchTarget({ cases, otherwise }: Switch, value: number): number {
  return cases.find(({ key }) => key === value)?.target ?? otherwise;
}
