/** What an `If` tests, and what each of its arms may assume. */
import { Comparison, Kind, negate } from '../../ir/instructions.ts';
import type { MethodIR, Value } from '../../ir/method-ir.ts';
import { JavaType } from '../../jvm/types.ts';
import { Mode, Test } from '../operations.ts';
import { type AbstractValue, NULL_VALUE } from './abstract-value.ts';
import type { Emitter } from './emitter.ts';
import type { Condition } from './pass.ts';

export function conditionOf(ir: MethodIR, branch: Value, left: AbstractValue, right: AbstractValue): Condition {
  const comparison: Comparison = ir.immediate(branch);
  if (ir.kind(ir.operand(branch, 1)) === Kind.Reference)
    return identityOf(left, right, comparison === Comparison.Equal);
  const { origin } = left;
  if (origin?.kind === 'type-test' && right.constant === 0 && comparison <= Comparison.NotEqual) {
    return { kind: 'instance', subject: origin.subject, type: origin.type, when: comparison === Comparison.NotEqual };
  }
  return { kind: 'compare', left, comparison, right };
}

function identityOf(left: AbstractValue, right: AbstractValue, when: boolean): Condition {
  if (right.constant === null) return { kind: 'null', subject: left, when };
  if (left.constant === null) return { kind: 'null', subject: right, when };
  return classTest(left, right, when) ?? classTest(right, left, when) ?? { kind: 'same', left, right, when };
}

/** `x.getClass() == A.class` */
function classTest({ origin }: AbstractValue, { constant: type }: AbstractValue, when: boolean): Condition | undefined {
  if (origin?.kind !== 'class' || !(type instanceof JavaType)) return undefined;
  return { kind: 'exact', subject: origin.subject, type, when };
}

/** Guards the arm in which the condition holds, or the other one, and refines the value that it tests. */
export function assume(emitter: Emitter, condition: Condition, holds: boolean): void {
  const { refinements } = emitter;
  switch (condition.kind) {
    case 'compare': {
      const { left, comparison, right } = condition;
      emitter.guardComparison(left, holds ? comparison : negate(comparison), right);
      break;
    }
    case 'null': {
      const { subject, when } = condition;
      emitter.guard(subject, when === holds ? Test.Null : Test.NotNull);
      refinements.add(subject, when === holds ? NULL_VALUE : subject.withoutNull());
      break;
    }
    case 'instance':
    case 'exact': {
      const subject = refinements.current(condition.subject);
      const mode = filterMode(condition.kind === 'exact', condition.when === holds);
      refinements.add(subject, emitter.filter(subject, condition.type, mode));
      break;
    }
    case 'same':
      // The solver does not tell objects apart, so either arm may run.
      if (holds) useOperands(emitter, condition);
  }
}

function filterMode(isExact: boolean, passes: boolean): Mode {
  if (isExact) return passes ? Mode.Exact : Mode.NotExact;
  return passes ? Mode.Instance : Mode.NotInstance;
}

/** The constants that a condition compares are reachable even if nothing waits for it. */
export function useOperands(emitter: Emitter, condition: Condition): void {
  if (condition.kind !== 'same') return;
  if (condition.left.constant !== undefined) emitter.useContent(condition.left.constant);
  if (condition.right.constant !== undefined) emitter.useContent(condition.right.constant);
}
