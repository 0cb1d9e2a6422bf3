import { type Constant, type Content, soleConstant, Unknown } from '../../jvm/constants.ts';
import { type Missing, Unresolved } from '../../jvm/links.ts';
import { type JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Answers } from '../../pointsto/answers.ts';
import type { Fields } from '../../pointsto/fields.ts';
import type { FlowGraph } from '../../pointsto/graph.ts';
import { SATURATED } from '../../pointsto/lattice.ts';
import type { Nodes } from '../../pointsto/nodes.ts';
import {
  type Comparison,
  Dispatch,
  fixedOperand,
  nodeOperand,
  nonNullOperand,
  Op,
  type Operand,
  type Operations,
  Test,
} from '../../pointsto/operations.ts';
import type { Note } from './notes.ts';
import { anyReference, exactly, numberTerm, PRIMITIVE, Term } from './term.ts';
import { Throws } from './throws.ts';

/** An inlined method may leave this much work behind, where a field access, a calculation or a call counts as one. */
const INLINING_BUDGET = 1;

/**
 * The state of one method's decoding, and the operations that every kind of step needs. It also collects notes: what
 * the mere presence of the code brings into the image, whether or not control ever reaches it.
 */
export class Emitter {
  readonly notes: Note[] = [];
  /** The merges that something has used. */
  readonly merges: Term[] = [];
  /** The methods that are being inlined, outermost first. */
  readonly inlined: JavaMethod[] = [];
  /** The method whose code is being read, and where. */
  method: JavaMethod;
  bci = -1;
  /** Where `root` is. */
  rootBci = -1;
  /** Control cannot go on from here. */
  halted = false;
  cost = 0;
  /** Of the instruction of `root` that is being decoded. */
  throws = Throws.Nothing;
  /** Loads from merged arrays, whose element type is known only at the end. */
  readonly elementLoads: { readonly array: Term; readonly move: number }[] = [];

  constructor(
    readonly root: JavaMethod,
    readonly operations: Operations,
    readonly graph: FlowGraph,
    readonly nodes: Nodes,
    readonly fields: Fields,
    readonly answers: Answers,
  ) {
    this.method = root;
  }

  get isOverBudget(): boolean {
    return this.inlined.length > 0 && (this.halted || this.cost > INLINING_BUDGET);
  }

  moveTo(bci: number): void {
    this.bci = bci;
    if (this.inlined.length === 0) this.rootBci = bci;
  }

  /** For work that no inlined method may contain. Returns whether to go on with it. */
  spendAll(): boolean {
    this.cost += INLINING_BUDGET + 1;
    return this.inlined.length === 0;
  }

  mayThrow(thrown: Throws): void {
    if (thrown > this.throws) this.throws = thrown;
  }

  note(subject: Note['subject']): void {
    if (subject !== this.root.owner) this.notes.push({ subject, bci: this.rootBci });
  }

  noteMissing({ name }: Missing): void {
    this.note(new Unresolved(name, this.method, this.bci));
  }

  /** Returns a term to stand for the result that there is not. */
  halt(missing?: Missing): Term {
    if (missing) this.noteMissing(missing);
    this.operations.add(Op.Halt);
    this.halted = true;
    this.mayThrow(Throws.Anything);
    return anyReference();
  }

  /** Steps that do not hold up those after them. */
  aside(steps: () => void): void {
    const { halted } = this;
    const fork = this.operations.add(Op.Fork);
    steps();
    this.operations.add(Op.Halt);
    this.operations.land(fork);
    this.halted = halted;
  }

  constant(constant: Constant): Term {
    if (typeof constant === 'number') return numberTerm(constant);
    const term = new Term();
    term.constant = constant;
    if (constant === null) return term;
    if (typeof constant === 'string') return exactly(term, this.nodes.stringType);
    return exactly(term, constant instanceof JavaType ? this.nodes.classType : constant.type);
  }

  oneOf(contents: readonly Content[]): Term {
    const constant = soleConstant(contents);
    if (constant !== undefined) return this.constant(constant);
    for (const content of contents) this.embed(content);
    const term = new Term(this.nodes.ofContents(contents));
    term.nonNull = contents.every((it) => (it instanceof Unknown ? it.type : it !== null && typeof it !== 'number'));
    return term;
  }

  anyValue(descriptor: string): Term {
    return descriptor.length === 1 ? PRIMITIVE : new Term(this.nodes.anyValue(descriptor), descriptor);
  }

  /** To ask for a term's operand is to use it. */
  operandOf(term: Term): Operand {
    if (term.operand !== undefined) return term.operand;
    if (term.base !== term) return nonNullOperand(this.operandOf(term.base));
    if (term.constant !== undefined) {
      this.embed(term.constant);
      return this.nodes.ofContent(term.constant);
    }
    this.merges.push(term);
    term.operand = nodeOperand(this.graph.addNodes(1));
    return term.operand;
  }

  await(term: Term, test: Test): void {
    const operand = this.operandOf(term);
    if (operand !== fixedOperand(SATURATED)) this.operations.add(Op.Await, operand, test);
  }

  awaitComparison(left: Term, comparison: Comparison, right: Term): void {
    if (left === PRIMITIVE || right === PRIMITIVE) return;
    this.operations.add(Op.Compare, this.operandOf(left), this.operandOf(right), comparison);
  }

  dereference(term: Term): Term {
    if (term.nonNull) return term;
    if (term.constant === null) return this.halt().withoutNull();
    this.mayThrow(Throws.Check);
    if (this.spendAll()) this.await(term, Test.NotNull);
    return term.withoutNull();
  }

  move(term: Term, node: number): void {
    this.operations.add(Op.Move, this.operandOf(term), node);
  }

  /** Control goes on once a callee can return. */
  call(target: JavaMethod, dispatch: Dispatch, args: readonly Term[]): Term {
    const result = this.graph.addNodes(1);
    const operands: Operand[] = [];
    for (let i = 0; i < args.length; i++) operands.push(this.operandOf(args[i]));
    const tested = dispatch === Dispatch.Virtual ? args[0].origin : undefined;
    const bound = tested?.kind === 'instance' && tested.type.isSubtypeOf(target.owner) ? tested.type : undefined;
    this.cost++;
    this.mayThrow(Throws.Anything);
    this.operations.addCall(this.method.id, this.bci, target, dispatch, result, operands, bound);
    this.operations.add(Op.Await, nodeOperand(result), Test.Anything);
    return new Term(nodeOperand(result), target.parts[target.parts.length - 1]);
  }

  embed(content: Content): void {
    if (content !== null && typeof content !== 'number' && !(content instanceof Unknown)) this.note(content);
  }
}
