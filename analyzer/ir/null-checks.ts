import type { JavaField } from '../jvm/types.ts';
import { Op } from './instructions.ts';
import { readableIrOf } from './ir-of.ts';

/** Does the code of a field's class call methods on its value, and never compare it? Its author then takes it to be non-null. */
export function isAssumedNonNull({ owner, name }: JavaField): boolean {
  let isReceiver = false;
  for (const method of owner.methods) {
    const ir = readableIrOf(method);
    if (!ir) continue;
    const readsField = (value: number): boolean =>
      (ir.op(value) === Op.GetStatic || ir.op(value) === Op.GetField) && ir.member(value).name === name;
    for (let value = 0; value < ir.valueCount; value++) {
      if (ir.op(value) === Op.If && ir.operands(value).some(readsField)) return false;
      isReceiver ||= ir.op(value) === Op.InvokeVirtual && readsField(ir.operand(value, 0));
    }
  }
  return isReceiver;
}
