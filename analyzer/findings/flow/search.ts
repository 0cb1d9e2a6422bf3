/**
 * Carries sets of uses backward through the flow graph, from the reflective calls to the literals and objects that can
 * get there. A set is a few bits and only grows, so the work is linear in the part of the graph that is reached.
 */
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import { Op } from '../../ir/instructions.ts';
import type { Instruction } from '../values/body.ts';
import type { FlowGraph } from './graph.ts';
import { Form, type Node, Step } from './node.ts';

/** A variable whose value, in this form, can be put to these uses. */
export interface Hit extends Instruction {
  readonly form: Form;
  readonly uses: number;
}

export interface SearchOptions {
  /** The uses that go on from the result of `getClass` to its object. By default, all. */
  readonly usesOfInstances?: number;
  /** The nearest hits are found first, so a run that stops here has lost the least telling ones. */
  readonly mostSteps?: number;
}

/** A state is a form, and whether the search has come down into a call. */
const STATES = 6;
const DOWN = 1;

export class Search {
  private readonly uses = new Map<Node, number[]>();
  private readonly nodes: Node[] = [];
  private readonly states: number[] = [];
  /** Has a run stopped at its limit? */
  isExhausted = false;

  constructor(
    private readonly graph: FlowGraph,
    /** Says which variables are hits. The search goes on past them. */
    private readonly isSource: (instruction: Instruction, form: Form) => boolean,
    private readonly options: SearchOptions,
  ) {}

  start(node: Node, form: Form, uses: number): void {
    this.reach(node, 2 * form, uses);
  }

  /** Runs until nothing changes. Returns the hits that are new, or have new uses. */
  run(): Hit[] {
    const { nodes, states, graph } = this;
    const hits = [new Set<Node>(), new Set<Node>(), new Set<Node>()];
    const { mostSteps = Infinity } = this.options;
    for (let next = 0; next < nodes.length && next < mostSteps; next++) {
      const node = nodes[next];
      const form: Form = states[next] >> 1;
      if (node.instruction && this.isSource(node.instruction, form)) hits[form].add(node);
      unlessMalformed(() => this.visit(node, states[next]));
      for (let call = graph.changed.pop(); call; call = graph.changed.pop()) this.revisit(call);
    }
    this.isExhausted ||= nodes.length > mostSteps;
    nodes.length = 0;
    states.length = 0;
    return hits.flatMap((found, form) =>
      [...found].flatMap((node) => {
        const uses = this.usesAt(node);
        return node.instruction ? { ...node.instruction, form, uses: uses[2 * form] | uses[2 * form + DOWN] } : [];
      }),
    );
  }

  private visit(node: Node, state: number): void {
    const uses = this.usesAt(node)[state];
    const isDown = (state & DOWN) !== 0;
    const { instruction } = node;
    if (isDown && instruction?.body.ir.op(instruction.variable) === Op.Parameter) this.graph.summarize(instruction);
    for (const { from, step, conversion } of node.edges) {
      if (conversion) {
        const [before, after] = conversion;
        if (before === state >> 1)
          this.reach(from, 2 * after, after === Form.Instance ? uses & (this.options.usesOfInstances ?? ~0) : uses);
      } else if (step === Step.Down) this.reach(from, state | DOWN, uses);
      else if (step === Step.Heap) this.reach(from, state & ~DOWN, uses);
      else if (step === Step.Local || !isDown) this.reach(from, state, uses);
    }
  }

  private reach(node: Node, state: number, added: number): void {
    if (added === 0 || !(node.forms & (1 << (state >> 1)))) return;
    const uses = this.usesAt(node);
    if ((uses[state] | added) === uses[state]) return;
    uses[state] |= added;
    this.nodes.push(node);
    this.states.push(state);
  }

  private revisit(node: Node): void {
    for (const [state, uses] of this.usesAt(node).entries()) {
      if (uses === 0) continue;
      this.nodes.push(node);
      this.states.push(state);
    }
  }

  private usesAt(node: Node): number[] {
    let uses = this.uses.get(node);
    if (!uses) {
      uses = new Array<number>(STATES).fill(0);
      this.uses.set(node, uses);
    }
    return uses;
  }
}
