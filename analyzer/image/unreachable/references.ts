/** The classes, fields and methods that code names, whether or not control gets there. */
import { HandleKind, Tag } from '../../input/classfile/constant-pool.ts';
import { callSiteAt } from '../../ir/call-sites.ts';
import { isCallSite, isFieldAccess, isInvoke, Op } from '../../ir/instructions.ts';
import type { MethodIR, Value } from '../../ir/method-ir.ts';

/** `index` is that of a Class, Field or Method entry of the constant pool, so that the visitor can decode each once. */
export type ReferenceVisitor = (index: number, isVirtual: boolean, value: Value) => void;

const NAMING_A_CLASS = [Op.Class, Op.New, Op.NewArray, Op.NewMultiArray, Op.Cast, Op.InstanceOf, Op.Catch];

export function forEachReference(ir: MethodIR, visit: ReferenceVisitor): void {
  for (let value = 0, end = ir.firstInstruction(ir.blockCount); value < end; value++) {
    const op = ir.op(value);
    if (isCallSite(op)) visitHandles(ir, value, visit);
    else if (isInvoke(op) || isFieldAccess(op) || (NAMING_A_CLASS.includes(op) && ir.immediate(value) !== 0)) {
      visit(ir.immediate(value), op === Op.InvokeVirtual, value);
    }
  }
}

/** A lambda's body, or the target of a method reference. */
function visitHandles(ir: MethodIR, value: Value, visit: ReferenceVisitor): void {
  const { context } = ir.code;
  for (const constant of callSiteAt(context, ir.immediate(value)).constants) {
    if (context.pool.tagAt(constant) !== Tag.MethodHandle) continue;
    const { kind, member } = context.pool.methodHandle(constant);
    visit(member, kind === HandleKind.InvokeVirtual || kind === HandleKind.InvokeInterface, value);
  }
}
