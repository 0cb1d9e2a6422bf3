import type { Hierarchy } from '../jvm/hierarchy.ts';
import type { Unresolved } from '../jvm/links.ts';
import { syntheticBodyOf } from '../jvm/synthetic.ts';
import type { JavaMethod, JavaType } from '../jvm/types.ts';
import { type CallGraph, callGraphOf } from './call-graph.ts';
import { forEachStep } from './derivation-steps.ts';
import type { Discoveries, Facts, Listener } from './listener.ts';
import type { Range } from './live-code.ts';
import { printOperations } from './printer.ts';
import type { StepVisitor } from './provenance.ts';
import { Reachability } from './reachability.ts';
import { type ResidualCode, residualCodeOf } from './residual-code.ts';
import { Solver, type SolverOptions } from './solver.ts';
import { Worklist } from './worklist.ts';

/** All that the engine found. The lists are in no particular order. */
export interface FixedPoint {
  readonly hierarchy: Hierarchy;
  readonly discoveries: Discoveries;
  /** Without array types. */
  readonly classes: readonly JavaType[];
  readonly methods: readonly JavaMethod[];
  /** Also from code that control does not reach, unless a constant condition removed it. */
  readonly unresolved: readonly Unresolved[];
  readonly calls: CallGraph;
  readonly residualCode: ResidualCode;
  /** The bytecode that control reaches. Undefined for a method that is out, only inlined, native or replaced. */
  liveRangesOf(method: JavaMethod): Range[] | undefined;
  /** Was something other than its own bytecode analysed? */
  isReplaced(method: JavaMethod): boolean;
  forEachStep(visit: StepVisitor): void;
  printOperations(method: JavaMethod): string;
  /** Adds facts and solves on. The solver is shared, so this fixed point must not be used afterwards. */
  resume(facts: Facts): FixedPoint;
}

export interface Engine {
  /** Fills as `solve` runs. Listeners may look at it. */
  readonly discoveries: Discoveries;
  solve(listeners: readonly Listener[]): FixedPoint;
}

export function createEngine(hierarchy: Hierarchy, options: SolverOptions): Engine {
  const reachability = new Reachability(new Worklist(options.random));
  return {
    discoveries: reachability,
    solve(listeners) {
      const solver = new Solver(hierarchy, reachability, listeners, options);
      solver.solve();
      return fixedPointOf(solver);
    },
  };
}

function fixedPointOf(solver: Solver): FixedPoint {
  const { hierarchy, reachability, answers } = solver;
  return {
    hierarchy,
    discoveries: reachability,
    classes: hierarchy.types.filter((type) => !type.component && reachability.isReachable(type)),
    methods: hierarchy.methods.filter((method) => reachability.isReachable(method)),
    unresolved: solver.unresolved,
    calls: callGraphOf(solver),
    residualCode: residualCodeOf(solver),
    liveRangesOf: (method) => solver.translator.liveCode.rangesOf(method),
    isReplaced: (method) =>
      method.definition.substituted || answers.syntheticBodyOf(method) !== syntheticBodyOf(method),
    forEachStep: (visit) => forEachStep(solver, visit),
    printOperations: (method) => printOperations(solver, method),
    resume(facts) {
      solver.resume(facts);
      return fixedPointOf(solver);
    },
  };
}
