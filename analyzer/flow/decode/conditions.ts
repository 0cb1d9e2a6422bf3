/** What a conditional jump tests, and what each of its arms may assume. */

import { Opcode } from '../../classfile/opcodes.ts';
import { isHeapObject } from '../constants.ts';
import type { JavaType } from '../hierarchy/types.ts';
import { Comparison, holds, Mode, Test } from '../operations.ts';
import type { Emitter } from './emitter.ts';
import type { Frame } from './frame.ts';
import { numberTerm, type Term } from './term.ts';
import { filter } from './type-tests.ts';

/** `when` is the outcome of the test for which the jump is taken. */
export type Condition =
  | { readonly kind: 'compare'; readonly left: Term; readonly comparison: Comparison; readonly right: Term }
  | { readonly kind: 'null'; readonly subject: Term; readonly when: boolean }
  | { readonly kind: 'instance'; readonly subject: Term; readonly type: JavaType; readonly when: boolean }
  | { readonly kind: 'opaque' };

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

/** Guards the arm in which the jump is taken, or the other one, and refines its frame. */
export function assume(condition: Condition, taken: boolean, frame: Frame, emitter: Emitter): void {
  if (condition.kind === 'compare') {
    emitter.awaitComparison(condition.left, condition.comparison ^ (taken ? 0 : 1), condition.right);
  } else if (condition.kind === 'instance') {
    const { subject, type, when } = condition;
    frame.refine(subject, filter(emitter, subject, type, when === taken ? Mode.Instance : Mode.NotInstance));
  } else if (condition.kind === 'null') {
    const { subject, when } = condition;
    emitter.await(subject, when === taken ? Test.Null : Test.NotNull);
    frame.refine(subject, when === taken ? emitter.constant(null) : subject.withoutNull());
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
  if (left.exactType && right.exactType && left.exactType !== right.exactType) return !when;
  // A heap object may stand for several, and one string may be made twice.
  if (a === undefined || b === undefined || isHeapObject(a) || typeof a === 'string') return { kind: 'opaque' };
  return (a === b) === when;
}
