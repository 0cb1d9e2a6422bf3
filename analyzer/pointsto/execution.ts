import { holds } from '../ir/instructions.ts';
import type { Universe } from '../jvm/types.ts';
import type { Calls } from './calls.ts';
import type { Fields } from './fields.ts';
import type { FlowGraph } from './graph.ts';
import { NOTHING, NULL, SATURATED, withoutNull } from './lattice.ts';
import type { Nodes } from './nodes.ts';
import { FieldWord, FlowOp, keepsMatches, Mode, type Operations, Test, VISITED } from './operations.ts';
import type { Reachability } from './reachability.ts';
import type { Worklist } from './worklist.ts';

/** Gives each operation its meaning: once when control reaches it, and again whenever a node that it watches grows. */
export class Execution {
  constructor(
    private readonly operations: Operations,
    private readonly positions: Worklist,
    private readonly graph: FlowGraph,
    private readonly nodes: Nodes,
    private readonly fields: Fields,
    private readonly calls: Calls,
    private readonly reachability: Reachability,
    private readonly universe: Universe,
    private readonly predicates: boolean,
  ) {}

  /** Runs from a position until a guard, an end, or an operation that has run before. */
  run(start: number): void {
    const { operations, graph } = this;
    let at = start;
    while (!operations.isVisited(at)) {
      const words = operations.data;
      const op: FlowOp = words[at];
      const first = words[at + 1];
      words[at] |= VISITED;
      switch (op) {
        case FlowOp.Halt:
          return;
        case FlowOp.Jump:
          at = first;
          continue;
        case FlowOp.Fork:
          this.positions.add(first);
          break;
        case FlowOp.Guard:
        case FlowOp.Compare:
          if (!this.predicates || this.canPass(at)) break;
          graph.watch(first, at);
          if (op === FlowOp.Compare) graph.watch(words[at + 2], at);
          return;
        case FlowOp.Move:
          graph.link(first, words[at + 2]);
          break;
        case FlowOp.Filter:
        case FlowOp.Load:
        case FlowOp.Store:
          graph.watch(first, at);
          if (op === FlowOp.Store) graph.watch(words[at + FieldWord.Value], at);
          this.rerun(at);
          break;
        case FlowOp.Inline:
          this.reachability.addMethod(this.universe.methods[words[at + 3]]);
          break;
        case FlowOp.Call:
          this.calls.start(at);
          break;
      }
      at = operations.after(at);
    }
  }

  readonly rerun = (at: number): void => {
    const { operations } = this;
    switch (operations.opAt(at)) {
      case FlowOp.Filter:
        this.filter(at);
        break;
      case FlowOp.Load:
        this.fields.load(at);
        break;
      case FlowOp.Store:
        this.fields.store(at);
        break;
      case FlowOp.Call:
        this.calls.update(at);
        break;
      default: {
        const next = operations.after(at);
        if (!operations.isVisited(next) && this.canPass(at)) this.positions.add(next);
      }
    }
  };

  private canPass(at: number): boolean {
    const { graph } = this;
    const words = this.operations.data;
    const state = graph.stateOf(words[at + 1]);
    if (this.operations.opAt(at) === FlowOp.Guard) {
      const test: Test = words[at + 2];
      return (test === Test.Anything ? state : test === Test.Null ? state & NULL : withoutNull(state)) !== NOTHING;
    }
    const other = graph.stateOf(words[at + 2]);
    if (state === NOTHING || other === NOTHING) return false;
    const left = graph.lattice.numberOf(state);
    const right = graph.lattice.numberOf(other);
    return left === undefined || right === undefined || holds(left, words[at + 3], right);
  }

  private filter(at: number): void {
    const { graph } = this;
    const { types } = this.universe;
    const words = this.operations.data;
    const state = graph.stateOf(words[at + 1]);
    const target = words[at + 2];
    const type = types[words[at + 3]];
    const mode: Mode = words[at + 4];
    const wanted = keepsMatches(mode);
    const isExact = mode >= Mode.Exact;
    if (mode === Mode.Cast || !wanted) graph.flow(state & NULL, target);
    if (state !== SATURATED) {
      const keeps = (id: number): boolean => (isExact ? id === type.id : types[id].isSubtypeOf(type)) === wanted;
      graph.flow(graph.lattice.filter(state, keeps), target);
    } else if (wanted) graph.link(isExact ? this.nodes.exactly(type) : this.nodes.instancesOf(type), target);
    else graph.flow(SATURATED, target);
  }
}
