/** The classes and methods that bytecode names, whether or not control gets there. */
import { u2 } from '../../input/classfile/byte-reader.ts';
import type { Code, CodeContext } from '../../input/classfile/code.ts';
import { HandleKind, type NameAndType, Tag } from '../../input/classfile/constant-pool.ts';
import { nextInstruction } from '../../jvm/bytecode/instructions.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';

export interface Reference {
  /** A class: of an array type, its element. */
  readonly owner: string;
  readonly method?: NameAndType;
}

export type ReferenceVisitor = (index: number, isVirtual: boolean, bci: number) => void;

/** Gives indices into the constant pool, so that the caller can decode each once. */
export function forEachReference({ bytes, handlers, context }: Code, visit: ReferenceVisitor): void {
  for (let bci = 0; bci < bytes.length; bci = nextInstruction(bytes, bci)) {
    const opcode = bytes[bci];
    if (opcode === Opcode.ldc) visit(bytes[bci + 1], false, bci);
    else if (opcode === Opcode.invokedynamic) visitHandles(context, u2(bytes, bci + 1), bci, visit);
    else if (namesConstant(opcode)) {
      visit(u2(bytes, bci + 1), opcode === Opcode.invokevirtual || opcode === Opcode.invokeinterface, bci);
    }
  }
  for (const { catchType, target } of handlers) if (catchType !== 0) visit(catchType, false, target);
}

function namesConstant(opcode: number): boolean {
  if (opcode < Opcode.getstatic) return opcode === Opcode.ldc_w;
  if (opcode <= Opcode.new) return true;
  return (
    opcode === Opcode.anewarray ||
    opcode === Opcode.checkcast ||
    opcode === Opcode.instanceof ||
    opcode === Opcode.multianewarray
  );
}

/** A lambda's body, or the target of a method reference. */
function visitHandles(
  { pool, bootstrapMethods }: CodeContext,
  site: number,
  bci: number,
  visit: ReferenceVisitor,
): void {
  for (const argument of bootstrapMethods[pool.dynamic(site).bootstrap]?.arguments ?? []) {
    if (pool.tagAt(argument) !== Tag.MethodHandle) continue;
    const { kind, member } = pool.methodHandle(argument);
    visit(member, kind === HandleKind.InvokeVirtual || kind === HandleKind.InvokeInterface, bci);
  }
}

/** Undefined for a constant that names no class. */
export function referenceAt({ pool }: CodeContext, index: number): Reference | undefined {
  const tag = pool.tagAt(index);
  if (tag === Tag.Class) return { owner: elementOf(pool.className(index)) };
  if (tag !== Tag.Field && tag !== Tag.Method && tag !== Tag.InterfaceMethod) return undefined;
  const member = pool.member(index);
  const owner = elementOf(member.owner);
  return tag === Tag.Field || owner !== member.owner ? { owner } : { owner, method: member };
}

function elementOf(type: string): string {
  return type.endsWith('[]') ? type.slice(0, type.indexOf('[')) : type;
}
