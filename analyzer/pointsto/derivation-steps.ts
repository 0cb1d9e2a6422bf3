/** Reads off a solved graph every way in which a fact follows from others. It is the same for any order of solving. */
import { memoized } from '../../model/collections.ts';
import { type FactId, factId, NO_FACT } from '../../model/derivation.ts';
import type { Reason } from '../../model/reason.ts';
import type { JavaMethod, JavaType } from '../jvm/types.ts';
import { isNarrowed } from './calls.ts';
import { NOTHING, SATURATED } from './lattice.ts';
import { CallWord, Dispatch, FlowOp, Selector } from './operations.ts';
import { type Provenance, type StepVisitor, visitProvenance } from './provenance.ts';
import type { Solver } from './solver.ts';

const CALL: Reason = { kind: 'call' };
const VIRTUAL_CALL: Reason = { kind: 'virtual-call' };
const DECLARATION: Reason = { kind: 'declaration' };
const SUPERTYPE: Reason = { kind: 'supertype' };

/** Equal reasons are one object, which makes them quick to number. */
type VirtualCalls = Record<'exact' | 'saturated', (declarer: JavaType) => Reason>;

export function forEachStep(solver: Solver, visit: StepVisitor): void {
  const detail = 'the receiver is saturated, so this caller may be one of many';
  const virtualCalls: VirtualCalls = {
    exact: memoized(({ name }) => ({ ...VIRTUAL_CALL, declaredBy: name })),
    saturated: memoized(({ name }) => ({ ...VIRTUAL_CALL, declaredBy: name, detail })),
  };
  solver.reachability.log.forEachStep(visit);
  solver.heap.origins.forEachStep(visit);
  declarationSteps(solver, visit);
  const { operations } = solver;
  for (let at = 0; at < operations.length; at = operations.after(at)) {
    const op = operations.opAt(at);
    if (op === FlowOp.Call) callSteps(solver, at, virtualCalls, visit);
    else if (op === FlowOp.Inline && operations.isVisited(at)) inlineStep(solver, at, visit);
  }
}

function inlineStep(solver: Solver, at: number, visit: StepVisitor): void {
  const [method, selector] = solver.operations.data.subarray(at + 3);
  const provenance = provenanceAt(solver, at, selector === Selector.None ? CALL : VIRTUAL_CALL);
  const receiver = selector < 0 ? NO_FACT : instanceFact(solver.hierarchy.types[selector]);
  visitProvenance(visit, factId('method', method), provenance, receiver);
}

function declarationSteps({ hierarchy, reachability }: Solver, visit: StepVisitor): void {
  const reaches = (type: JavaType, reason: Reason, premise: FactId): void =>
    visit(factId('class', type.id), reason, premise, -1, NO_FACT);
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

function callSteps(solver: Solver, at: number, virtualCalls: VirtualCalls, visit: StepVisitor): void {
  const { operations, hierarchy, graph } = solver;
  const target = hierarchy.methods[operations.data[at + CallWord.Method]];
  const dispatch: Dispatch = operations.data[at + CallWord.Dispatch];
  const receivers = operations.data[at + CallWord.Linked];
  const isShared = dispatch === Dispatch.Shared;
  if (isShared || (dispatch === Dispatch.Virtual && receivers === SATURATED && isNarrowed(operations, at, hierarchy))) {
    const provenance = isShared ? undefined : provenanceAt(solver, at, virtualCalls.saturated(target.owner));
    for (const receiver of solver.reachability.instancesOf(hierarchy.types[operations.data[at + CallWord.Bound]]))
      selectionStep(solver, target, receiver, provenance, visit);
  } else if (dispatch !== Dispatch.Virtual) {
    const isLinked = dispatch === Dispatch.Static ? operations.isVisited(at) : receivers !== NOTHING;
    if (isLinked) visitProvenance(visit, factId('method', target.id), provenanceAt(solver, at, CALL));
  } else if (receivers === SATURATED) {
    visitProvenance(visit, factId('dispatch', target.id), provenanceAt(solver, at, VIRTUAL_CALL));
  } else {
    const provenance = provenanceAt(solver, at, virtualCalls.exact(target.owner));
    for (let rest = receivers; graph.lattice.hasTypes(rest); rest = graph.lattice.rest(rest)) {
      selectionStep(solver, target, hierarchy.types[graph.lattice.last(rest)], provenance, visit);
    }
  }
}

/** Without a provenance, the call is the one that all saturated calls of `target` share. */
function selectionStep(
  { calls }: Solver,
  target: JavaMethod,
  receiver: JavaType,
  provenance: Provenance | undefined,
  visit: StepVisitor,
): void {
  const callee = calls.select(receiver, target);
  if (!callee) return;
  const fact = factId('method', callee.id);
  if (provenance) visitProvenance(visit, fact, provenance, instanceFact(receiver));
  else visit(fact, VIRTUAL_CALL, factId('dispatch', target.id), -1, instanceFact(receiver));
}

function provenanceAt({ operations, reachability, hierarchy }: Solver, at: number, reason: Reason): Provenance {
  const place = operations.data[at + CallWord.Place];
  if (place < 0) return reachability.log.roots[~place];
  return { reason, premise: hierarchy.methods[place], bci: operations.data[at + CallWord.Bci] };
}

/** Arrays are not among the facts. */
function instanceFact(type: JavaType): FactId {
  return type.component ? NO_FACT : factId('instance', type.id);
}
