import { u2 } from '../../input/classfile/byte-reader.ts';
import { nextInstruction } from '../../jvm/bytecode/instructions.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import { JavaField, type JavaMethod, type JavaType } from '../../jvm/types.ts';
import type { LinkedCode } from './plans.ts';

/** An attempt to inline gives up at the second load that does not fold. */
const LOADS_TRIED = 2;

/**
 * The classes whose fields the builder looks at as it tries to inline a method: each static final field that the code
 * loads, and the fields that it starts by loading. They are reachable even if the method is not.
 */
export function glimpseOf({ isStatic }: JavaMethod, { code: { bytes }, links }: LinkedCode): Set<JavaType> {
  const owners = new Set<JavaType>();
  let loadsLeft = LOADS_TRIED;
  for (let bci = 0, last = -1; bci < bytes.length; last = bytes[bci], bci = nextInstruction(bytes, bci)) {
    const opcode = bytes[bci];
    const isOwn = opcode === Opcode.getfield && last === Opcode.aload_0 && !isStatic && loadsLeft > 0;
    const field = isOwn || opcode === Opcode.getstatic ? links.field(u2(bytes, bci + 1)) : undefined;
    if (field instanceof JavaField) {
      if ((field.isStatic && field.isFinal) || loadsLeft-- > 0) owners.add(field.owner);
    } else if (opcode > Opcode.aload_3) loadsLeft = 0;
  }
  return owners;
}
