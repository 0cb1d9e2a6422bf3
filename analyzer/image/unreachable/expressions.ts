/** Reads the simple expressions of bytecode back into source, to name a condition the way its author wrote it. */
import { splitDescriptor } from '../../../model/descriptors.ts';
import { simpleNameOf } from '../../../model/names.ts';
import { listAttribute } from '../../input/classfile/attributes.ts';
import { s2, u2 } from '../../input/classfile/byte-reader.ts';
import type { Code } from '../../input/classfile/code.ts';
import { Tag } from '../../input/classfile/constant-pool.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import type { JavaMethod } from '../../jvm/types.ts';

const MAX_DEPTH = 8;
const MAX_STRING = 40;
/** The loads that imply their slot come in groups of four, a group for each type. */
const SHORT_LOADS = 4;

export interface Expression {
  readonly text: string;
  readonly isBoolean?: boolean;
  /** Set for `lcmp` and its kin, whose result only a comparison with 0 uses. */
  readonly operands?: readonly [string, string];
  /** The index of its first instruction. */
  readonly first: number;
}

/** The expression whose last instruction has the index `last`. Undefined where it is not a simple one. */
export type ExpressionReader = (last: number) => Expression | undefined;

/** `starts` are the bcis of all instructions, and `joins` those that a jump leads to. */
export function expressionReader(
  method: JavaMethod,
  code: Code,
  starts: readonly number[],
  joins: ReadonlySet<number>,
): ExpressionReader {
  const { bytes, context } = code;
  const { pool } = context;

  function read(last: number, depth: number): Expression | undefined {
    // After a join, the value may come from either arm of a conditional expression.
    if (last < 0 || depth > MAX_DEPTH || joins.has(starts[last + 1])) return undefined;
    const bci = starts[last];
    const opcode = bytes[bci];
    const index = u2(bytes, bci + 1);
    const over = (count: number, write: (operands: string[]) => Omit<Expression, 'first'>): Expression | undefined => {
      const operands: string[] = [];
      let first = last;
      while (operands.length < count) {
        const operand = read(first - 1, depth + 1);
        if (!operand) return undefined;
        operands.unshift(operand.text);
        first = operand.first;
      }
      return { ...write(operands), first };
    };

    const simple = literalAt(code, bci) ?? variableAt(method, code, bci);
    if (simple) return { ...simple, first: last };
    if (opcode >= Opcode.lcmp && opcode <= Opcode.dcmpg) return over(2, ([a, b]) => ({ text: a, operands: [a, b] }));
    if (opcode >= Opcode.iaload && opcode <= Opcode.saload)
      return over(2, ([array, at]) => ({ text: `${array}[${at}]` }));
    switch (opcode) {
      case Opcode.checkcast:
        return read(last - 1, depth + 1);
      case Opcode.arraylength:
        return over(1, ([array]) => ({ text: `${array}.length` }));
      case Opcode.instanceof:
        return over(1, ([value]) => ({
          text: `${value} instanceof ${simpleNameOf(pool.className(index))}`,
          isBoolean: true,
        }));
      case Opcode.getstatic:
      case Opcode.getfield:
      case Opcode.invokestatic:
      case Opcode.invokevirtual:
      case Opcode.invokeinterface:
      case Opcode.invokespecial: {
        const { owner, name, descriptor } = pool.member(index);
        if (descriptor.endsWith(')V')) return undefined;
        const isStatic = opcode === Opcode.getstatic || opcode === Opcode.invokestatic;
        const arity = descriptor.startsWith('(') ? splitDescriptor(descriptor).length - 1 : undefined;
        const isBoolean = descriptor === 'Z' || descriptor.endsWith(')Z');
        const write = (operands: string[]): Omit<Expression, 'first'> => {
          const target = isStatic ? simpleNameOf(owner) : operands.shift();
          return { text: `${target}.${name}${arity === undefined ? '' : `(${operands.join(', ')})`}`, isBoolean };
        };
        // Without its operands the member still says most, but where the expression starts is lost.
        const vague = isStatic ? (arity ? ['…'] : []) : ['…', ...(arity ? ['…'] : [])];
        return over((arity ?? 0) + (isStatic ? 0 : 1), write) ?? { ...write(vague), first: 0 };
      }
      default:
        return undefined;
    }
  }
  return (last) => read(last, 0);
}

function literalAt({ bytes, context: { pool } }: Code, bci: number): Omit<Expression, 'first'> | undefined {
  const opcode = bytes[bci];
  if (opcode === Opcode.aconst_null) return { text: 'null' };
  if (opcode >= Opcode.iconst_m1 && opcode <= Opcode.iconst_5) return { text: String(opcode - Opcode.iconst_0) };
  if (opcode === Opcode.lconst_0 || opcode === Opcode.lconst_1) return { text: String(opcode - Opcode.lconst_0) };
  if (opcode === Opcode.bipush) return { text: String(s2(bytes, bci + 1) >> 8) };
  if (opcode === Opcode.sipush) return { text: String(s2(bytes, bci + 1)) };
  if (opcode < Opcode.ldc || opcode > Opcode.ldc2_w) return undefined;
  const index = opcode === Opcode.ldc ? bytes[bci + 1] : u2(bytes, bci + 1);
  const tag = pool.tagAt(index);
  if (tag === Tag.Class) return { text: `${simpleNameOf(pool.className(index))}.class` };
  if (tag > Tag.String) return undefined;
  const value = pool.literal(index);
  if (typeof value !== 'string') return { text: String(value) };
  return { text: JSON.stringify(value.length > MAX_STRING ? `${value.slice(0, MAX_STRING)}…` : value) };
}

function variableAt(method: JavaMethod, code: Code, bci: number): Omit<Expression, 'first'> | undefined {
  const opcode = code.bytes[bci];
  if (opcode < Opcode.iload || opcode > Opcode.aload_3) return undefined;
  const slot = opcode <= Opcode.aload ? code.bytes[bci + 1] : (opcode - Opcode.iload_0) % SHORT_LOADS;
  const declared = listAttribute(code.attributes, 'LocalVariableTable', (reader, pool) => ({
    start: reader.u2(),
    length: reader.u2(),
    name: pool.text(reader.u2()),
    descriptor: pool.text(reader.u2()),
    slot: reader.u2(),
  })).find((each) => each.slot === slot && each.start <= bci && bci < each.start + each.length);
  if (declared) return { text: declared.name, isBoolean: declared.descriptor === 'Z' };

  // Without debug information, the names are those that reflection gives.
  if (slot === 0 && !method.isStatic) return { text: 'this' };
  let next = method.isStatic ? 0 : 1;
  for (const [position, descriptor] of method.parts.slice(0, -1).entries()) {
    if (next === slot) return { text: `arg${position}`, isBoolean: descriptor === 'Z' };
    next += descriptor === 'J' || descriptor === 'D' ? 2 : 1;
  }
  return { text: `local${slot}` };
}
