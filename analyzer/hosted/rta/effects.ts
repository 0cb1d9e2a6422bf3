/** What the code of one method can do, whichever way its branches go. */

import { ClassFormatError, u2 } from '../../input/classfile/byte-reader.ts';
import type { Code } from '../../input/classfile/code.ts';
import { Tag } from '../../input/classfile/constant-pool.ts';
import { lambdaClass } from '../../ir/lambda-class.ts';
import { ARRAY_ELEMENTS, nextInstruction } from '../../jvm/bytecode/instructions.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import { CallLink, type Links } from '../../jvm/links.ts';
import { JavaField, type JavaMethod, JavaType } from '../../jvm/types.ts';
import { bootstrapOf, LAMBDA_FACTORY } from '../call-sites.ts';

export interface Effects {
  readonly made: Set<JavaType>;
  readonly literals: Set<JavaType>;
  readonly staticsRead: Set<JavaField>;
  readonly written: Set<JavaField>;
  /** The bodies of its lambdas too. */
  readonly called: Set<JavaMethod>;
  readonly dispatched: Set<JavaMethod>;
  storesInArrays: boolean;
}

export function effectsOf(method: JavaMethod, { bytes }: Code, links: Links): Effects {
  const effects: Effects = {
    made: new Set(),
    literals: new Set(),
    staticsRead: new Set(),
    written: new Set(),
    called: new Set(),
    dispatched: new Set(),
    storesInArrays: false,
  };
  try {
    for (let bci = 0; bci < bytes.length; bci = nextInstruction(bytes, bci)) {
      const narrow = bytes[bci] === Opcode.ldc || bytes[bci] === Opcode.newarray;
      note(effects, bytes[bci], narrow ? bytes[bci + 1] : u2(bytes, bci + 1), method, links);
    }
  } catch (error) {
    if (!(error instanceof ClassFormatError)) throw error;
  }
  return effects;
}

function note(effects: Effects, opcode: Opcode, operand: number, method: JavaMethod, links: Links): void {
  const { hierarchy, context } = links;
  const addType = (types: Set<JavaType>, type: unknown): unknown => type instanceof JavaType && types.add(type);
  const addField = (fields: Set<JavaField>, field: unknown): unknown => field instanceof JavaField && fields.add(field);
  const addCall = (link: unknown, virtual: boolean): unknown =>
    link instanceof CallLink && (virtual && !link.isBound ? effects.dispatched : effects.called).add(link.method);
  const arrayOf = (type: unknown): unknown => type instanceof JavaType && hierarchy.arrayOf(type);

  if (opcode >= Opcode.iastore && opcode <= Opcode.sastore) effects.storesInArrays = true;
  else if (opcode === Opcode.new || opcode === Opcode.multianewarray) addType(effects.made, links.type(operand));
  else if (opcode === Opcode.anewarray) addType(effects.made, arrayOf(links.type(operand)));
  else if (opcode === Opcode.newarray) addType(effects.made, arrayOf(hierarchy.find(ARRAY_ELEMENTS[operand] ?? 'int')));
  else if (opcode === Opcode.getstatic) addField(effects.staticsRead, links.field(operand));
  else if (opcode === Opcode.putstatic || opcode === Opcode.putfield) addField(effects.written, links.field(operand));
  else if (opcode === Opcode.invokevirtual || opcode === Opcode.invokeinterface) addCall(links.call(operand), true);
  else if (opcode === Opcode.invokespecial || opcode === Opcode.invokestatic) addCall(links.call(operand), false);
  else if (opcode === Opcode.ldc || opcode === Opcode.ldc_w) {
    if (context.pool.tagAt(operand) === Tag.Class) addType(effects.literals, links.type(operand));
  } else if (opcode === Opcode.invokedynamic) {
    const { owner, constants } = bootstrapOf(context, operand);
    if (owner !== LAMBDA_FACTORY) return;
    addType(effects.made, lambdaClass(links, method, operand));
    const body = links.call(context.pool.methodHandle(constants[1]).member);
    addCall(body, true);
    if (body instanceof CallLink && body.method.name === '<init>') effects.made.add(body.method.owner);
  }
}
