/** Reads off a solved graph every way in which a fact follows from others. It is the same for any order of solving. */
import { type FactId, factId, NO_FACT } from '../../model/derivation.ts';
import type { Reason } from '../../model/reason.ts';
import type { JavaMethod, JavaType } from '../jvm/types.ts';
import { isNarrowed } from './calls.ts';
import type { Ground } from './evidence.ts';
import { NOTHING, SATURATED } from './lattice.ts';
import { CallWord, Dispatch, Op, Selector } from './operations.ts';
import type { Solver } from './solver.ts';

/** Fact ids are over the engine's ids of types and methods. A dispatch has the id of its method. */
export type StepVisitor = (fact: FactId, ground: Ground, receiver: FactId) => void;

const CALL: Reason = { kind: 'call' };
const VIRTUAL_CALL: Reason = { kind: 'virtual-call' };
const DECLARATION: Reason = { kind: 'declaration' };
const SUPERTYPE: Reason = { kind: 'supertype' };

export function forEachStep(solver: Solver, visit: StepVisitor): void {
  solver.reachability.evidence.forEach((fact, ground) => {
    visit(fact, ground, NO_FACT);
  });
  solver.heap.origins.forEachStep((fact, ground) => visit(fact, ground, NO_FACT));
  declarationSteps(solver, visit);
  const { operations } = solver;
  for (let at = 0; at < operations.length; at = operations.after(at)) {
    const op = operations.opAt(at);
    if (op === Op.Call) callSteps(solver, at, visit);
    else if (op === Op.Inline && operations.isVisited(at)) inlineStep(solver, at, visit);
  }
}

function inlineStep(solver: Solver, at: number, visit: StepVisitor): void {
  const [method, selector] = solver.operations.data.subarray(at + 3);
  const ground = groundAt(solver, at, selector === Selector.None ? CALL : VIRTUAL_CALL);
  visit(factId('method', method), ground, selector < 0 ? NO_FACT : instanceFact(solver.hierarchy.types[selector]));
}

function declarationSteps({ hierarchy, reachability }: Solver, visit: StepVisitor): void {
  const reaches = (type: JavaType, reason: Reason, premise: FactId): void =>
    visit(factId('class', type.id), { reason, premise, bci: -1 }, NO_FACT);
  for (const method of hierarchy.methods) {
    if (reachability.isReachable(method)) reaches(method.owner, DECLARATION, factId('method', method.id));
  }
  for (const type of hierarchy.types) {
    if (type.component || !reachability.isReachable(type)) continue;
    if (reachability.isInstantiated(type)) reaches(type, DECLARATION, factId('instance', type.id));
    if (type.superclass) reaches(type.superclass, SUPERTYPE, factId('class', type.id));
    for (const supertype of type.interfaces) reaches(supertype, SUPERTYPE, factId('class', type.id));
  }
}

function callSteps(solver: Solver, at: number, visit: StepVisitor): void {
  const { operations, hierarchy, graph } = solver;
  const target = hierarchy.methods[operations.data[at + CallWord.Method]];
  const dispatch: Dispatch = operations.data[at + CallWord.Dispatch];
  const receivers = operations.data[at + CallWord.Linked];
  const isShared = dispatch === Dispatch.Shared;
  if (isShared || (dispatch === Dispatch.Virtual && receivers === SATURATED && isNarrowed(operations, at, hierarchy))) {
    const ground = isShared
      ? { reason: VIRTUAL_CALL, premise: factId('dispatch', target.id), bci: -1 }
      : groundAt(solver, at, VIRTUAL_CALL);
    for (const receiver of solver.reachability.instancesOf(hierarchy.types[operations.data[at + CallWord.Bound]]))
      selectionStep(solver, target, receiver, ground, visit);
  } else if (dispatch !== Dispatch.Virtual) {
    const isLinked = dispatch === Dispatch.Static ? operations.isVisited(at) : receivers !== NOTHING;
    if (isLinked) visit(factId('method', target.id), groundAt(solver, at, CALL), NO_FACT);
  } else if (receivers === SATURATED) {
    visit(factId('dispatch', target.id), groundAt(solver, at, VIRTUAL_CALL), NO_FACT);
  } else {
    const ground = groundAt(solver, at, VIRTUAL_CALL);
    for (let rest = receivers; graph.lattice.hasTypes(rest); rest = graph.lattice.rest(rest)) {
      selectionStep(solver, target, hierarchy.types[graph.lattice.last(rest)], ground, visit);
    }
  }
}

function selectionStep(
  { calls }: Solver,
  target: JavaMethod,
  receiver: JavaType,
  ground: Ground,
  visit: StepVisitor,
): void {
  const callee = calls.select(receiver, target);
  if (callee) visit(factId('method', callee.id), ground, instanceFact(receiver));
}

function groundAt({ operations, reachability }: Solver, at: number, reason: Reason): Ground {
  const place = operations.data[at + CallWord.Place];
  if (place < 0) return reachability.evidence.roots[~place];
  return { reason, premise: factId('method', place), bci: operations.data[at + CallWord.Bci] };
}

/** Arrays are not among the facts. */
function instanceFact(type: JavaType): FactId {
  return type.component ? NO_FACT : factId('instance', type.id);
}
