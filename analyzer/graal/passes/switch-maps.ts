/**
 * javac compiles a switch on an enum to a look-up of its ordinal in a table, which a synthetic class fills with
 * `TABLE[Enum.CONSTANT.ordinal()] = label`. Reading those stores lets a switch on a constant fold.
 */
import { s2, u2 } from '../../input/classfile/byte-reader.ts';
import { nextInstruction } from '../../jvm/bytecode/instructions.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import { isHeapObject, soleConstant } from '../../jvm/constants.ts';
import type { Hierarchy } from '../../jvm/hierarchy.ts';
import { Links } from '../../jvm/links.ts';
import { JavaField } from '../../jvm/types.ts';
import type { Emitter } from './emitter.ts';

/** From the start of a store: two `getstatic`, then `invokevirtual`, then the label. */
const CONSTANT_AT = 3;
const LABEL_AT = 9;

export function isSwitchMap(field: JavaField): boolean {
  return field.isStatic && field.name.startsWith('$SwitchMap$');
}

/** 0 for a constant that has no case. Undefined when an ordinal is not known. */
export function labelOf(emitter: Emitter, hierarchy: Hierarchy, table: JavaField, ordinal: number): number | undefined {
  const code = table.owner.method('<clinit>')?.definition.code;
  const ordinalField = hierarchy.findField('java.lang.Enum#ordinal');
  if (!code || !ordinalField) return undefined;
  const { bytes } = code;
  const links = new Links(code.context, hierarchy);
  const fieldAt = (bci: number): unknown => bytes[bci] === Opcode.getstatic && links.field(u2(bytes, bci + 1));
  for (let bci = 0; bci < bytes.length; bci = nextInstruction(bytes, bci)) {
    if (fieldAt(bci) !== table) continue;
    const member = fieldAt(bci + CONSTANT_AT);
    const constant = member instanceof JavaField ? emitter.answers.constantOf(member) : undefined;
    const known = constant && isHeapObject(constant) ? soleConstant(constant.contentsOf(ordinalField)) : undefined;
    if (known === undefined) return undefined;
    if (known === ordinal) return pushedAt(bytes, bci + LABEL_AT);
  }
  return 0;
}

function pushedAt(bytes: Uint8Array, bci: number): number {
  if (bytes[bci] === Opcode.sipush) return s2(bytes, bci + 1);
  return bytes[bci] === Opcode.bipush ? bytes[bci + 1] : bytes[bci] - Opcode.iconst_0;
}
