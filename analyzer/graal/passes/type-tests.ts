/** Casts and `instanceof`, folded where the type is known, and else left to the solver as filters. */
import type { JavaType } from '../../jvm/types.ts';
import { keepsMatches, Mode, nodeOperand, Op, Test } from '../../pointsto/operations.ts';
import type { Emitter } from './emitter.ts';
import { exactly, numberTerm, PRIMITIVE, Term } from './term.ts';
import { Throws } from './throws.ts';

/** Goes on with what passes the filter, once anything does. */
export function filter(emitter: Emitter, term: Term, type: JavaType, mode: Mode): Term {
  const node = emitter.graph.addNodes(1);
  emitter.operations.add(Op.Filter, emitter.operandOf(term), node, type.id, mode);
  emitter.operations.add(Op.Await, nodeOperand(node), Test.Anything);
  const passes = keepsMatches(mode);
  const result = new Term(nodeOperand(node), passes && type.component ? type.descriptor : term.arrayType);
  result.bound = passes ? type : term.bound;
  if (mode === Mode.Exact) return exactly(result, type);
  if (mode !== Mode.Instance && !term.nonNull) return result;
  const present = result.withoutNull();
  if (passes) present.origin = { kind: 'instance', type };
  return present;
}

export function cast(emitter: Emitter, term: Term, type: JavaType): Term {
  if (term.constant === null || !type.superclass || (term.exactType ?? term.bound)?.isSubtypeOf(type)) return term;
  if (term.exactType) return emitter.halt();
  if (type.component) emitter.note(type);
  emitter.mayThrow(Throws.Check);
  return emitter.spendAll() ? filter(emitter, term, type, Mode.Cast) : term;
}

/** A test that only a jump looks at needs no value of its own. */
export function test(emitter: Emitter, subject: Term, type: JavaType, needsValue: boolean): Term {
  if (subject.constant === null) return numberTerm(0);
  if (subject.exactType) return numberTerm(Number(subject.exactType.isSubtypeOf(type)));
  if (subject.nonNull && subject.bound?.isSubtypeOf(type)) return numberTerm(1);
  emitter.cost++;
  if (type.component) emitter.note(type);
  const outcome = (mode: Mode) => (): Term => {
    filter(emitter, subject, type, mode);
    return numberTerm(Number(mode === Mode.Instance));
  };
  const result = needsValue
    ? choose(emitter, [Mode.Instance, Mode.NotInstance].map(outcome))
    : new Term(PRIMITIVE.operand);
  result.origin = { kind: 'test', subject, type };
  return result;
}

/** The result of any of the arms that can complete. */
export function choose(emitter: Emitter, arms: readonly (() => Term)[]): Term {
  const node = emitter.graph.addNodes(1);
  for (const arm of arms) emitter.aside(() => emitter.move(arm(), node));
  return new Term(nodeOperand(node));
}
