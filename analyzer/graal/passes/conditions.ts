/** What a conditional jump tests, and what each of its arms may assume. */

import { Access } from '../../input/classfile/access.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import { type Constant, isHeapObject } from '../../jvm/constants.ts';
import { JavaType } from '../../jvm/types.ts';
import { Comparison, holds, Mode, Test } from '../../pointsto/operations.ts';
import type { Emitter } from './emitter.ts';
import type { Frame } from './frame.ts';
import { numberTerm, type Term } from './term.ts';
import { filter } from './type-tests.ts';

/** `when` is the outcome of the test for which the jump is taken. */
export type Condition =
  | { readonly kind: 'compare'; readonly left: Term; readonly comparison: Comparison; readonly right: Term }
  | { readonly kind: 'null'; readonly subject: Term; readonly when: boolean }
  | { readonly kind: 'instance' | 'exact'; readonly subject: Term; readonly type: JavaType; readonly when: boolean }
  /** The solver cannot tell; it only uses its operands. */
  | { readonly kind: 'opaque'; readonly operands: readonly Term[] };

export const OPAQUE: Condition = { kind: 'opaque', operands: [] };
const ZERO = numberTerm(0);

/** Takes the operands off the stack. A boolean says that the jump is always, or never, taken. */
export function popCondition(opcode: Opcode, frame: Frame): Condition | boolean {
  const top = frame.pop();
  if (opcode >= Opcode.ifnull) return nullTest(top, opcode === Opcode.ifnull);
  if (opcode >= Opcode.if_acmpeq) return identityTest(frame.pop(), top, opcode === Opcode.if_acmpeq);
  if (opcode >= Opcode.if_icmpeq) return compare(frame.pop(), opcode - Opcode.if_icmpeq, top);
  const comparison: Comparison = opcode - Opcode.ifeq;
  const { origin } = top;
  if (origin?.kind === 'order') return compare(origin.left, comparison, origin.right);
  if (origin?.kind !== 'test' || comparison > Comparison.NotEqual) return compare(top, comparison, ZERO);
  return { kind: 'instance', subject: origin.subject, type: origin.type, when: comparison === Comparison.NotEqual };
}

/** `!flag` as a value is compiled to a jump, but amounts to arithmetic, whose result the solver does not know. */
export function isNegation(condition: Condition, code: Uint8Array, target: number, next: number): boolean {
  if (condition.kind !== 'compare' || condition.right !== ZERO || condition.left.origin?.kind !== 'bit') return false;
  const [whenSet, whenClear] = condition.comparison === Comparison.NotEqual ? [target, next] : [next, target];
  const ends = code[next + 1] === Opcode.goto || code[next + 1] === Opcode.ireturn;
  return ends && code[whenSet] === Opcode.iconst_0 && code[whenClear] === Opcode.iconst_1;
}

/** Guards the arm in which the jump is taken, or the other one, and refines its frame. */
export function assume(condition: Condition, taken: boolean, frame: Frame, emitter: Emitter): void {
  if (condition.kind === 'compare') {
    emitter.awaitComparison(condition.left, condition.comparison ^ (taken ? 0 : 1), condition.right);
  } else if (condition.kind === 'instance' || condition.kind === 'exact') {
    const { kind, subject, type, when } = condition;
    const [passing, failing] = kind === 'exact' ? [Mode.Exact, Mode.NotExact] : [Mode.Instance, Mode.NotInstance];
    frame.refine(subject, filter(emitter, subject, type, when === taken ? passing : failing));
  } else if (condition.kind === 'null') {
    const { subject, when } = condition;
    emitter.await(subject, when === taken ? Test.Null : Test.NotNull);
    frame.refine(subject, when === taken ? emitter.constant(null) : subject.withoutNull());
  } else if (condition.kind === 'opaque' && taken) {
    for (const { constant } of condition.operands) if (constant !== undefined) emitter.embed(constant);
  }
}

function compare(left: Term, comparison: Comparison, right: Term): Condition | boolean {
  if (typeof left.constant === 'number' && typeof right.constant === 'number') {
    return holds(left.constant, comparison, right.constant);
  }
  return { kind: 'compare', left, comparison, right };
}

function nullTest(subject: Term, when: boolean): Condition | boolean {
  if (subject.constant === null) return when;
  return subject.nonNull ? !when : { kind: 'null', subject, when };
}

function identityTest(left: Term, right: Term, when: boolean): Condition | boolean {
  const a = left.constant;
  const b = right.constant;
  if (a === null) return nullTest(right, when);
  if (b === null) return nullTest(left, when);
  const exact = classTest(left, b, when) ?? classTest(right, a, when);
  if (exact) return exact;
  if (left.exactType && right.exactType && left.exactType !== right.exactType) return !when;
  if (hasIdentity(a) && hasIdentity(b)) return (a === b) === when;
  // Any other heap object is a stand-in, and one string may be made twice.
  if (a === undefined || b === undefined || isHeapObject(a) || typeof a === 'string')
    return { kind: 'opaque', operands: [left, right] };
  return (a === b) === when;
}

function hasIdentity(constant: Constant | undefined): boolean {
  if (constant === undefined || !isHeapObject(constant)) return false;
  return constant.hasIdentity === true || (constant.type.flags & Access.Enum) !== 0;
}

function classTest({ origin }: Term, type: Constant | undefined, when: boolean): Condition | undefined {
  return origin?.kind === 'class' && type instanceof JavaType
    ? { kind: 'exact', subject: origin.subject, type, when }
    : undefined;
}
