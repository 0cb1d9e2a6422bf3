import { isAllocation, isInvoke, Op } from './instructions.ts';
import type { MethodIR, Value } from './method-ir.ts';

/**
 * A backward slice (Weiser, 1981): the given instructions and those that they depend on. It has every branch that comes
 * before one of them, and every call in a `try` there, as those decide whether they run. Of the dependences through memory
 * it follows two: from a read of a static field to the method's own stores of it, and from an object that the method
 * allocates to every instruction that has it as its first operand.
 */
export function backwardSlice(ir: MethodIR, criteria: readonly Value[]): Set<Value> {
  const values = Array.from({ length: ir.valueCount }, (_, value) => value);
  const end = Math.max(...criteria.map((value) => ir.bci(value)));
  const decidesControl = (value: Value): boolean => {
    const op = ir.op(value);
    return op === Op.If || op === Op.Switch || (isInvoke(op) && ir.isInTry(ir.blockOf(value)));
  };
  const slice = new Set([...criteria, ...values.filter((value) => ir.bci(value) < end && decidesControl(value))]);
  for (const value of slice) {
    for (const operand of ir.operands(value)) slice.add(operand);
    if (ir.op(value) === Op.GetStatic) {
      const isStore = (other: Value): boolean =>
        ir.op(other) === Op.PutStatic && ir.immediate(other) === ir.immediate(value);
      for (const store of values.filter(isStore)) slice.add(store);
    } else if (isAllocation(ir.op(value))) {
      const isUse = (other: Value): boolean => ir.operandCount(other) > 0 && ir.operand(other, 0) === value;
      for (const use of values.filter(isUse)) slice.add(use);
    }
  }
  return slice;
}
