/** Values of the IR as Java expressions, to name a condition the way that its author wrote it. */
import { splitDescriptor } from '../../model/descriptors.ts';
import { simpleNameOf } from '../../model/names.ts';
import { listAttribute } from '../input/classfile/attributes.ts';
import type { JavaMethod } from '../jvm/types.ts';
import { isFieldAccess, isInvoke, isWideKind, Op } from './instructions.ts';
import type { MethodIR, Value } from './method-ir.ts';

/** Stands for a part that is too deep or has no short form. */
export const ELLIPSIS = '…';
const MAX_DEPTH = 5;
const MAX_STRING = 40;
/** The most bytes from the start of an instruction to the end of a store of its result. */
const MAX_STORE_DISTANCE = 7;
/** For the ops from `Add` to `Xor`. */
const BINARY_OPERATORS = ['+', '-', '*', '/', '%', '<<', '>>', '>>>', '&', '|', '^'];

export interface JavaExpression {
  readonly text: string;
  readonly isBoolean?: boolean;
}

/** The value as the instruction at `bci` sees it: a variable that holds it there goes by its name. */
export function printAsJava(method: JavaMethod, ir: MethodIR, root: Value, bci: number): JavaExpression {
  const variables = listAttribute(ir.code.attributes, 'LocalVariableTable', (reader, pool) => ({
    start: reader.u2(),
    length: reader.u2(),
    name: pool.text(reader.u2()),
    descriptor: pool.text(reader.u2()),
    slot: reader.u2(),
  }))
    .filter(({ start, length }) => start <= bci && bci < start + length)
    .sort((a, b) => a.start - b.start);

  /** SSA has no variables, but debug information says where each begins: right after the value that it starts with. */
  function variableOf(value: Value): JavaExpression | undefined {
    const slot = slotOf(ir, value);
    const end = Math.min(ir.bci(value + 1), ir.bci(value) + MAX_STORE_DISTANCE);
    const variable = variables.find((each) =>
      slot === undefined ? each.start > ir.bci(value) && each.start <= end : each.slot === slot,
    );
    return variable && { text: variable.name, isBoolean: variable.descriptor === 'Z' };
  }

  function print(value: Value, depth: number): JavaExpression {
    const variable = variableOf(value);
    if (variable) return variable;
    if (depth > MAX_DEPTH) return { text: ELLIPSIS };
    const op = ir.op(value);
    const operand = (index: number): string => print(ir.operand(value, index), depth + 1).text;
    if (isFieldAccess(op) || isInvoke(op)) return printMember(ir, value, operand);
    if (op >= Op.Add && op <= Op.Xor) return { text: `(${operand(0)} ${BINARY_OPERATORS[op - Op.Add]} ${operand(1)})` };
    switch (op) {
      case Op.Parameter:
        return printParameter(method, ir.immediate(value));
      case Op.Phi:
        return { text: ir.immediate(value) < 0 ? ELLIPSIS : `local${ir.immediate(value)}` };
      case Op.Cast:
      case Op.Convert:
        return print(ir.operand(value, 0), depth);
      case Op.Negate:
        return { text: `-${operand(0)}` };
      case Op.Class:
        return { text: `${simpleNameOf(ir.typeName(value))}.class` };
      case Op.New:
        return { text: `new ${simpleNameOf(ir.typeName(value))}(${ELLIPSIS})` };
      case Op.InstanceOf:
        return { text: `${operand(0)} instanceof ${simpleNameOf(ir.typeName(value))}`, isBoolean: true };
      case Op.ArrayLength:
        return { text: `${operand(0)}.length` };
      case Op.LoadElement:
        return { text: `${operand(0)}[${operand(1)}]` };
      default:
        return { text: printLiteral(ir.literal(value)) };
    }
  }
  return print(root, 0);
}

/** The local that a parameter or a phi is in. The parameters are the first values. */
function slotOf(ir: MethodIR, value: Value): number | undefined {
  if (ir.op(value) === Op.Phi) return ir.immediate(value);
  if (ir.op(value) !== Op.Parameter) return undefined;
  let slot = 0;
  for (let before = 0; before < value; before++) slot += isWideKind(ir.kind(before)) ? 2 : 1;
  return slot;
}

/** Without debug information, the names are those that reflection gives. */
function printParameter({ isStatic, descriptor }: JavaMethod, position: number): JavaExpression {
  const index = isStatic ? position : position - 1;
  return index < 0 ? { text: 'this' } : { text: `arg${index}`, isBoolean: splitDescriptor(descriptor)[index] === 'Z' };
}

function printMember(ir: MethodIR, value: Value, operand: (index: number) => string): JavaExpression {
  const { owner, name, descriptor } = ir.member(value);
  const op = ir.op(value);
  const operands = ir.operands(value).map((_, index) => operand(index));
  const target = op === Op.GetStatic || op === Op.InvokeStatic ? simpleNameOf(owner) : operands.shift();
  const list = isInvoke(op) ? `(${operands.join(', ')})` : '';
  return { text: `${target}.${name}${list}`, isBoolean: descriptor === 'Z' || descriptor.endsWith(')Z') };
}

function printLiteral(literal: ReturnType<MethodIR['literal']>): string {
  if (typeof literal !== 'string') return literal === undefined ? ELLIPSIS : String(literal);
  return JSON.stringify(literal.length > MAX_STRING ? literal.slice(0, MAX_STRING) + ELLIPSIS : literal);
}
