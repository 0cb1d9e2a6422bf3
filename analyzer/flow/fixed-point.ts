import type { Range } from './decode/live-code.ts';
import { forEachStep, type StepVisitor } from './derivation-steps.ts';
import type { Hierarchy } from './hierarchy/hierarchy.ts';
import type { JavaMethod, JavaType } from './hierarchy/types.ts';
import type { Discoveries, Listener } from './listener.ts';
import { Solver, type SolverOptions, type Unresolved } from './solver.ts';

/** All that the engine found. The lists are in no particular order. */
export interface FixedPoint {
  readonly hierarchy: Hierarchy;
  readonly discoveries: Discoveries;
  /** Without array types. */
  readonly classes: readonly JavaType[];
  readonly methods: readonly JavaMethod[];
  /** Also from code that control does not reach, unless a constant condition removed it. */
  readonly unresolved: readonly Unresolved[];
  /** The bytecode that control reaches. Undefined for a method that is out, only inlined, native or replaced. */
  liveRangesOf(method: JavaMethod): Range[] | undefined;
  /** Was something other than its own bytecode analysed? */
  isReplaced(method: JavaMethod): boolean;
  forEachStep(visit: StepVisitor): void;
}

export function findFixedPoint(
  hierarchy: Hierarchy,
  createListeners: (discoveries: Discoveries) => readonly Listener[],
  options: SolverOptions,
): FixedPoint {
  const solver = new Solver(hierarchy, createListeners, options);
  solver.solve();
  const { reachability, answers } = solver;
  return {
    hierarchy,
    discoveries: reachability,
    classes: hierarchy.types.filter((type) => !type.component && reachability.isReachable(type)),
    methods: hierarchy.methods.filter((method) => reachability.isReachable(method)),
    unresolved: solver.unresolved,
    liveRangesOf: (method) => solver.decoder.liveCode.rangesOf(method),
    isReplaced: (method) => method.definition.substituted || answers.scriptOf(method) !== method.definition.script,
    forEachStep: (visit) => forEachStep(solver, visit),
  };
}
