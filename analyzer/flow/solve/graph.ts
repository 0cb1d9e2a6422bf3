import type { Operand } from '../operations.ts';
import { IntList } from '../tables.ts';
import type { Worklist } from '../worklist.ts';
import { Lattice, NOTHING, SATURATED, type State, withoutNull } from './lattice.ts';

/**
 * Nodes with states that only grow, and what to do when one does: copy it to another node, or run an operation again.
 * A saturated node never changes again, so no edge into or out of one is kept.
 */
export class FlowGraph {
  readonly lattice = new Lattice();
  // Node 0 and edge 0 stand for none.
  private readonly states = new IntList([NOTHING]);
  private readonly queued = new IntList();
  private readonly firstEdges = new IntList();
  /** Pairs of the next edge and a target: a node as an operand that may drop null, or an operation's complement. */
  private readonly edges = new IntList([0, 0]);

  constructor(private readonly changed: Worklist) {}

  /** Returns the first. */
  addNodes(count: number): number {
    const first = this.states.length;
    for (let i = 0; i < count; i++) this.states.push(NOTHING);
    return first;
  }

  stateOf(operand: Operand): State {
    if (operand < 0) return ~operand;
    const state = this.states.data[operand >> 1];
    return operand & 1 ? withoutNull(state) : state;
  }

  flow(state: State, node: number): void {
    const before = this.states.data[node];
    if (state === before || state === NOTHING) return;
    const after = this.lattice.union(before, state);
    if (after === before) return;
    this.states.data[node] = after;
    if (this.firstEdges.get(node) === 0 || this.queued.get(node) !== 0) return;
    this.queued.set(node, 1);
    this.changed.add(node);
  }

  /** From now on, all that is in the source is in the node too. */
  link(source: Operand, node: number): void {
    this.flow(this.stateOf(source), node);
    if (this.states.data[node] !== SATURATED) this.addEdge(source, (node << 1) | (source & 1));
  }

  /** From now on, each change of the source is reported to the operation at a position. */
  watch(source: Operand, at: number): void {
    this.addEdge(source, ~at);
  }

  propagate(node: number, report: (at: number) => void): void {
    this.queued.data[node] = 0;
    const state = this.states.data[node];
    for (let edge = this.firstEdges.data[node]; edge !== 0; edge = this.edges.data[edge]) {
      const target = this.edges.data[edge + 1];
      if (target < 0) report(~target);
      else this.flow(target & 1 ? withoutNull(state) : state, target >> 1);
    }
  }

  private addEdge(source: Operand, target: number): void {
    const node = source >> 1;
    if (source < 0 || this.states.data[node] === SATURATED) return;
    this.firstEdges.set(node, this.edges.push(this.firstEdges.get(node)));
    this.edges.push(target);
  }
}
