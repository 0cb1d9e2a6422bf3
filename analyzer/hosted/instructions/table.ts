import type { Opcode } from '../../jvm/bytecode/opcodes.ts';
import type { Instruction } from '../frame.ts';

export type InstructionTable = readonly (readonly [Opcode, Instruction])[];

/** The JVM orders its typed instructions int, long, float, double, reference. */
export const WIDTHS = [1, 2, 1, 2, 1] as const;

/** Instructions with consecutive opcodes, one for each variant. */
export function series<Variant>(
  first: Opcode,
  variants: readonly Variant[],
  instructionOf: (variant: Variant) => Instruction,
): InstructionTable {
  return variants.map((variant, index) => [first + index, instructionOf(variant)]);
}
