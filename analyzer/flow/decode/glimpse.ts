import { u2 } from '../../classfile/byte-reader.ts';
import { nextInstruction } from '../../classfile/instructions.ts';
import { Opcode } from '../../classfile/opcodes.ts';
import { JavaField, type JavaType } from '../hierarchy/types.ts';
import type { LinkedCode } from './plans.ts';

/**
 * The classes of the fields that a method starts by loading. The builder's attempt to inline it gets that far, and even
 * one that fails leaves them reachable, whether or not control ever comes to the call.
 */
export function glimpseOf({ code: { bytes }, links }: LinkedCode, isStatic: boolean): JavaType[] {
  const owners: JavaType[] = [];
  for (let bci = 0, last = -1, loads = 0; loads < 2 && bci < bytes.length; bci = nextInstruction(bytes, bci)) {
    const opcode = bytes[bci];
    const isOwn = opcode === Opcode.getfield && last === Opcode.aload_0 && !isStatic;
    last = opcode;
    if (opcode <= Opcode.aload_3) continue;
    const field = isOwn || opcode === Opcode.getstatic ? links.field(u2(bytes, bci + 1)) : undefined;
    if (!(field instanceof JavaField)) break;
    if (!owners.includes(field.owner)) owners.push(field.owner);
    if (!(field.isStatic && field.isFinal)) loads++;
  }
  return owners;
}
