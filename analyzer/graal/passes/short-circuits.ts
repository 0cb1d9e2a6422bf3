/**
 * The builder's compiler makes one calculation of several tests that only choose between two numbers, as in
 * `return mode != null && mode != OFF`. Its analysis cannot tell the outcome of that, so either number may result.
 */
import { u2 } from '../../input/classfile/byte-reader.ts';
import { isConditional, jumpTarget, nextInstruction } from '../../jvm/bytecode/instructions.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import type { Links } from '../../jvm/links.ts';
import { JavaField } from '../../jvm/types.ts';

/** All the `ireturn`s of a method count as one place. */
const RETURNED = -1;

/** The jumps of the calculation that starts with the one at `first`. None if there is no such calculation. */
export function shortCircuitAt(bytes: Uint8Array, first: number, links: Links): number[] {
  const jumps = [first];
  const numbers: string[] = [];
  let meeting: number | undefined;
  for (const jump of jumps) {
    for (const arm of [jump + 3, jumpTarget(bytes, jump)]) {
      if (arm <= jump) return [];
      if (bytes[arm] >= Opcode.iconst_m1 && bytes[arm] <= Opcode.sipush) {
        const end = nextInstruction(bytes, arm);
        meeting ??= destinationOf(bytes, end);
        if (meeting !== destinationOf(bytes, end)) return [];
        numbers.push(bytes.subarray(arm, end).join());
      } else {
        let bci = arm;
        while (floats(bytes, bci, links)) bci = nextInstruction(bytes, bci);
        if (!isConditional(bytes[bci])) return [];
        if (!jumps.includes(bci)) jumps.push(bci);
      }
    }
  }
  return jumps.length > 1 && new Set(numbers).size === 2 ? jumps : [];
}

function destinationOf(bytes: Uint8Array, bci: number): number {
  const target = bytes[bci] === Opcode.goto ? jumpTarget(bytes, bci) : bci;
  return bytes[target] === Opcode.ireturn ? RETURNED : target;
}

/** Is it free of effects, of reads from memory and of exceptions, so that it has no place in the flow of control? */
function floats(bytes: Uint8Array, bci: number, links: Links): boolean {
  const opcode = bytes[bci];
  if (opcode === Opcode.getstatic) {
    const field = links.field(u2(bytes, bci + 1));
    return field instanceof JavaField && field.isFinal;
  }
  const calculates = opcode >= Opcode.iadd && opcode <= Opcode.dcmpg && (opcode < Opcode.idiv || opcode > Opcode.drem);
  return opcode <= Opcode.aload_3 || opcode === Opcode.instanceof || (calculates && opcode !== Opcode.iinc);
}
