/** The builder's compiler turns a long enough chain of `x == constant` tests into a switch, whose arms do not wait. */
import { jumpTarget, nextInstruction } from '../../jvm/bytecode/instructions.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';

const SHORTEST = 4;

/** The jumps of the chain that starts with the one at `first`. None if it is too short. */
export function cascadeAt(bytes: Uint8Array, first: number): number[] {
  const jumps = [first];
  let local: number | undefined;
  for (let jump = first; ; ) {
    const load = bytes[jump] === Opcode.if_icmpeq ? jump + 3 : jumpTarget(bytes, jump);
    const loaded = load > jump ? loadedInt(bytes, load) : undefined;
    if (loaded === undefined || loaded !== (local ?? loaded)) break;
    const constant = nextInstruction(bytes, load);
    if (bytes[constant] < Opcode.iconst_m1 || bytes[constant] > Opcode.ldc_w) break;
    jump = nextInstruction(bytes, constant);
    if (!isEqualityTest(bytes[jump])) break;
    local = loaded;
    jumps.push(jump);
  }
  return jumps.length < SHORTEST ? [] : jumps;
}

export function isEqualityTest(opcode: Opcode): boolean {
  return opcode === Opcode.if_icmpeq || opcode === Opcode.if_icmpne;
}

function loadedInt(bytes: Uint8Array, bci: number): number | undefined {
  if (bytes[bci] === Opcode.iload) return bytes[bci + 1];
  return bytes[bci] >= Opcode.iload_0 && bytes[bci] <= Opcode.iload_3 ? bytes[bci] - Opcode.iload_0 : undefined;
}
