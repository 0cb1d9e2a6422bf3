import { isInvoke, Op } from '../ir/instructions.ts';
import { readableIrOf } from '../ir/ir-of.ts';
import type { JavaMethod, JavaType } from '../jvm/types.ts';

/**
 * The first method, as `a.B#name`, that gets the object made at `bci` as an argument. That is how a program hands over
 * a task or a listener, which the call graph cannot tell once the receiver of the call back is saturated.
 */
export function recipientOf(method: JavaMethod, bci: number, type: JavaType): string | undefined {
  const ir = readableIrOf(method);
  let object = ir?.valueAt(bci);
  if (!ir || object === undefined) return undefined;
  // A lambda that captures nothing is a constant, which enters the image at the call that uses it.
  const isCall = isInvoke(ir.op(object));
  const first = isCall ? object : object + 1;
  if (isCall) object = ir.operands(object).find((operand) => ir.op(operand) === Op.Lambda) ?? object;
  const isLambda = ir.op(object) === Op.Lambda && type.definition.generated === 'lambda';
  if (!isLambda && (ir.op(object) !== Op.New || ir.typeName(object) !== type.name)) return undefined;

  for (let value = first; value < ir.firstInstruction(ir.blockCount); value++) {
    const op = ir.op(value);
    if (op === Op.Cast && ir.operand(value, 0) === object) object = value;
    if (!isInvoke(op) || !ir.operands(value).includes(object, op === Op.InvokeStatic ? 0 : 1)) continue;
    const { owner, name } = ir.member(value);
    return `${owner}#${name}`;
  }
  return undefined;
}
