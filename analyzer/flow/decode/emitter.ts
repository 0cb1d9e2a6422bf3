import type { Answers } from '../answers.ts';
import { type Constant, type Content, isHeapObject, soleConstant, Unknown } from '../constants.ts';
import { type JavaField, type JavaMethod, JavaType } from '../hierarchy/types.ts';
import {
  type Comparison,
  type Dispatch,
  fixedOperand,
  Mode,
  nodeOperand,
  nonNullOperand,
  Op,
  type Operand,
  type Operations,
  Test,
} from '../operations.ts';
import type { FlowGraph } from '../solve/graph.ts';
import { SATURATED } from '../solve/lattice.ts';
import type { Nodes } from '../solve/nodes.ts';
import { type Missing, Unresolved } from './links.ts';
import { arrayTypeOf } from './merges.ts';
import type { Note } from './notes.ts';
import { anyReference, numberTerm, PRIMITIVE, Term } from './term.ts';

/** An inlined method may leave this much work behind, where a field access, a calculation or a call counts as one. */
const INLINING_BUDGET = 1;

/**
 * Turns the steps of one method into operations, folding what is constant. It also collects notes: what the mere
 * presence of the code brings into the image, whether or not control ever reaches it.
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
  private readonly elementLoads: { readonly array: Term; readonly move: number }[] = [];

  constructor(
    readonly root: JavaMethod,
    readonly operations: Operations,
    private readonly graph: FlowGraph,
    private readonly nodes: Nodes,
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
    if (this.spendAll()) this.await(term, Test.NotNull);
    return term.withoutNull();
  }

  /** Goes on with what passes the filter, once anything does. */
  filter(term: Term, type: JavaType, mode: Mode): Term {
    const node = this.graph.addNodes(1);
    this.operations.add(Op.Filter, this.operandOf(term), node, type.id, mode);
    this.operations.add(Op.Await, nodeOperand(node), Test.Anything);
    const passes = mode !== Mode.NotInstance;
    const result = new Term(nodeOperand(node), passes && type.component ? type.descriptor : term.arrayType);
    result.bound = passes ? type : term.bound;
    return mode === Mode.Instance || term.nonNull ? result.withoutNull() : result;
  }

  cast(term: Term, type: JavaType): Term {
    if (term.constant === null || !type.superclass || (term.exactType ?? term.bound)?.isSubtypeOf(type)) return term;
    if (term.exactType) return this.halt();
    if (type.component) this.note(type);
    return this.spendAll() ? this.filter(term, type, Mode.Cast) : term;
  }

  /** A test that only a jump looks at needs no value of its own. */
  test(subject: Term, type: JavaType, needsValue: boolean): Term {
    if (subject.constant === null) return numberTerm(0);
    if (subject.exactType) return numberTerm(Number(subject.exactType.isSubtypeOf(type)));
    if (subject.nonNull && subject.bound?.isSubtypeOf(type)) return numberTerm(1);
    this.cost++;
    if (type.component) this.note(type);
    const outcome = (mode: Mode) => (): Term => {
      this.filter(subject, type, mode);
      return numberTerm(Number(mode === Mode.Instance));
    };
    const result = needsValue
      ? this.choose([Mode.Instance, Mode.NotInstance].map(outcome))
      : new Term(PRIMITIVE.operand);
    result.origin = { kind: 'test', subject, type };
    return result;
  }

  /** The result of any of the arms that can complete. */
  choose(arms: readonly (() => Term)[]): Term {
    const node = this.graph.addNodes(1);
    for (const arm of arms) this.aside(() => this.move(arm(), node));
    return new Term(nodeOperand(node));
  }

  move(term: Term, node: number): void {
    this.operations.add(Op.Move, this.operandOf(term), node);
  }

  /** A check that a class is initialized names the class. */
  initialize(type: JavaType): void {
    if (type === this.method.owner || this.answers.isInitialized(type)) return;
    this.cost++;
    this.note(type);
  }

  allocate(type: JavaType): Term {
    if (!type.isConcrete || !this.spendAll()) return this.halt();
    if (type.component) this.note(type);
    else {
      this.initialize(type);
      this.operations.add(Op.New, this.method.id, this.bci, type.id);
    }
    return exactly(new Term(fixedOperand(this.graph.lattice.ofType(type.id))), type);
  }

  load(field: JavaField, object?: Term): Term {
    const constant = field.isStatic ? this.answers.constantOf(field) : finalValueOf(field, object);
    this.note(constant === undefined ? field : field.owner);
    if (constant !== undefined) return this.constant(constant);
    this.access(field, object);
    return new Term(nodeOperand(this.nodes.ofField(field)), field.descriptor);
  }

  store(field: JavaField, value: Term, object?: Term): void {
    this.access(field, object);
    // A constructor that sets a final field also ends with a barrier.
    if (field.isFinal) this.cost++;
    this.note(field.owner);
    this.operations.add(Op.Store, this.operandOf(value), field.id);
  }

  /** Arrays are not told apart: an element is any value of the array's static element type. */
  loadElement(array: Term): Term {
    if (!this.spendAll()) return anyReference();
    this.operandOf(array);
    if (array.base.origin?.kind !== 'merge')
      return new Term(this.elementsOf(array.arrayType), array.arrayType?.slice(1));
    const node = this.graph.addNodes(1);
    this.elementLoads.push({ array, move: this.operations.add(Op.Move, 0, node) });
    return new Term(nodeOperand(node));
  }

  /** Control goes on once a callee can return. */
  call(target: JavaMethod, dispatch: Dispatch, args: readonly Term[]): Term {
    const result = this.graph.addNodes(1);
    const operands: Operand[] = [];
    for (let i = 0; i < args.length; i++) operands.push(this.operandOf(args[i]));
    this.cost++;
    this.operations.addCall(this.method.id, this.bci, target.id, dispatch, result, operands);
    this.operations.add(Op.Await, nodeOperand(result), Test.Anything);
    return new Term(nodeOperand(result), target.parts[target.parts.length - 1]);
  }

  /** To be called once every edge is known. */
  settleElementLoads(): void {
    for (const { array, move } of this.elementLoads)
      this.operations.data[move + 1] = this.elementsOf(arrayTypeOf(array));
  }

  private elementsOf(arrayType: string | undefined): Operand {
    return arrayType ? this.nodes.anyStored(arrayType.slice(1)) : fixedOperand(SATURATED);
  }

  private access(field: JavaField, object: Term | undefined): void {
    this.cost++;
    if (field.isStatic) this.initialize(field.owner);
    else if (object?.constant) this.embed(object.constant);
    else if (object) this.dereference(object);
  }

  private embed(content: Content): void {
    if (content !== null && typeof content !== 'number' && !(content instanceof Unknown)) this.note(content);
  }
}

function exactly(term: Term, type: JavaType): Term {
  term.exactType = type;
  term.nonNull = true;
  if (type.component) term.arrayType = type.descriptor;
  return term;
}

function finalValueOf(field: JavaField, object: Term | undefined): Constant | undefined {
  const constant = object?.constant;
  const known = field.isFinal && constant && isHeapObject(constant) && constant.type.isSubtypeOf(field.owner);
  return known ? soleConstant(constant.contentsOf(field)) : undefined;
}
