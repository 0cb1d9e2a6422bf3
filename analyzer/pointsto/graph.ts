import { IntList } from '../../model/tables.ts';
import { Lattice, NOTHING, SATURATED, type State, withoutNull } from './lattice.ts';
import type { Operand } from './operations.ts';
import type { Worklist } from './worklist.ts';

/** Nothing reads it. */
export const NO_NODE = 0;

/**
 * Nodes with states that only grow, and what to do when one does: copy it to another node, or run an operation again.
 * A saturated node never changes again, so no edge into or out of one is kept.
 */
export class FlowGraph {
  readonly lattice = new Lattice();
  /** Pairs of a state and the first edge, or 0 for none. That edge is negated while the node waits in `changed`. */
  private readonly nodes = new IntList([SATURATED, 0]);
  /** Pairs of the next edge and a target: a node as an operand that may drop null, or an operation's complement. */
  private readonly edges = new IntList([0, 0]);

  constructor(private readonly changed: Worklist) {}

  /** Returns the first. */
  addNodes(count: number): number {
    const first = this.nodes.length >> 1;
    this.nodes.length += 2 * count;
    this.nodes.reserve(this.nodes.length);
    return first;
  }

  stateOf(operand: Operand): State {
    if (operand < 0) return ~operand;
    const state = this.nodes.data[operand & ~1];
    return operand & 1 ? withoutNull(state) : state;
  }

  flow(state: State, node: number): void {
    const { data } = this.nodes;
    const before = data[2 * node];
    if (state === before || state === NOTHING) return;
    const after = this.lattice.union(before, state);
    if (after === before) return;
    data[2 * node] = after;
    if (data[2 * node + 1] <= 0) return;
    data[2 * node + 1] *= -1;
    this.changed.add(node);
  }

  /** From now on, all that is in the source is in the node too. */
  link(source: Operand, node: number): void {
    this.flow(this.stateOf(source), node);
    if (this.nodes.data[2 * node] !== SATURATED) this.addEdge(source, (node << 1) | (source & 1));
  }

  /** From now on, each change of the source is reported to the operation at a position. */
  watch(source: Operand, at: number): void {
    this.addEdge(source, ~at);
  }

  propagate(node: number, report: (at: number) => void): void {
    const { data } = this.nodes;
    const state = data[2 * node];
    data[2 * node + 1] *= -1;
    for (let edge = data[2 * node + 1]; edge !== 0; edge = this.edges.data[edge]) {
      const target = this.edges.data[edge + 1];
      if (target < 0) report(~target);
      else this.flow(target & 1 ? withoutNull(state) : state, target >> 1);
    }
  }

  private addEdge(source: Operand, target: number): void {
    const { data } = this.nodes;
    if (source < 0 || data[source & ~1] === SATURATED) return;
    const first = data[source | 1];
    const edge = this.edges.push(Math.abs(first));
    data[source | 1] = first < 0 ? -edge : edge;
    this.edges.push(target);
  }
}
