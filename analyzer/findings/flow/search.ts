/**
 * Carries sets of uses backward through the flow graph, from the reflective calls to the literals and objects that can
 * get there. A set is a few bits and only grows, so the work is linear in the part of the graph that is reached.
 */
import { PairTable } from '../../../model/tables.ts';
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import { Op } from '../../ir/instructions.ts';
import type { JavaType } from '../../jvm/types.ts';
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
  /** Code that is entered only for so many steps, in all runs together. */
  readonly foreign?: { readonly includes: (type: JavaType) => boolean; readonly mostSteps: number };
}

/** A state is a form, and whether the search has come down into a call. */
const STATES = 6;
const DOWN = 1;

export class Search {
  /** By a node's id and a state. */
  private readonly uses = new PairTable();
  private readonly nodes: Node[] = [];
  private readonly states: number[] = [];
  private foreignSteps = 0;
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
    for (let next = 0; next < nodes.length; next++) {
      const node = nodes[next];
      const form: Form = states[next] >> 1;
      if (node.instruction && this.isSource(node.instruction, form)) hits[form].add(node);
      if (nodes.length > mostSteps) continue;
      unlessMalformed(() => this.visit(node, states[next]));
      for (let call = graph.changed.pop(); call; call = graph.changed.pop()) this.revisit(call);
    }
    this.isExhausted ||= nodes.length > mostSteps;
    nodes.length = 0;
    states.length = 0;
    return hits.flatMap((found, form) =>
      [...found].flatMap(({ id, instruction }) => {
        const uses = this.uses.get(id, 2 * form) | this.uses.get(id, 2 * form + DOWN);
        return instruction ? { body: instruction.body, variable: instruction.variable, form, uses } : [];
      }),
    );
  }

  private visit(node: Node, state: number): void {
    const uses = this.uses.get(node.id, state);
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
    const { foreign } = this.options;
    const isForeign = foreign && node.instruction && foreign.includes(node.instruction.body.method.owner);
    if (isForeign && this.foreignSteps >= foreign.mostSteps) return;
    const uses = this.uses.get(node.id, state);
    if ((uses | added) === uses) return;
    if (isForeign) this.foreignSteps++;
    this.uses.set(node.id, state, uses | added);
    this.enqueue(node, state);
  }

  private revisit(node: Node): void {
    for (let state = 0; state < STATES; state++) if (this.uses.get(node.id, state) !== 0) this.enqueue(node, state);
  }

  private enqueue(node: Node, state: number): void {
    this.nodes.push(node);
    this.states.push(state);
  }
}
