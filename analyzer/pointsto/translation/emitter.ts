/** Appends the solver's operations for the method that is being translated, and holds the state of that translation. */
import type { Comparison } from '../../ir/instructions.ts';
import { type Constant, type Content, soleConstant, Unknown } from '../../jvm/constants.ts';
import type { Hierarchy } from '../../jvm/hierarchy.ts';
import { type Missing, Unresolved } from '../../jvm/links.ts';
import { type JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Answers } from '../answers.ts';
import type { Fields } from '../fields.ts';
import type { FlowGraph } from '../graph.ts';
import { SATURATED } from '../lattice.ts';
import type { Nodes } from '../nodes.ts';
import {
  Dispatch,
  FlowOp,
  fixedOperand,
  keepsMatches,
  Mode,
  nodeOperand,
  nonNullOperand,
  type Operand,
  type Operations,
  Test,
} from '../operations.ts';
import { AbstractValue, anyReference, NULL_VALUE, numberValue, PRIMITIVE, type Refinement } from './abstract-value.ts';
import { type Body, createBodies } from './bodies.ts';
import { combinePasses } from './pass.ts';
import { Refinements } from './refinements.ts';
import { Residual, Thrown, thrownBy } from './residual.ts';
import { ResidualLog } from './residual-log.ts';
import { type Used, Uses } from './uses.ts';

/** A state to which the emitter can go back. */
export interface Checkpoint {
  readonly operations: number;
  readonly uses: number;
  readonly residuals: number;
  readonly thrown: Thrown;
  readonly refinements: Refinement | undefined;
}

export class Emitter {
  /** Set once, after the passes have been given this emitter. */
  passes = combinePasses([]);
  readonly bodyOf: (method: JavaMethod) => Body;
  readonly uses = new Uses();
  readonly residuals: ResidualLog;
  readonly refinements = new Refinements();
  /** The phis that something has used. */
  readonly usedPhis: AbstractValue[] = [];
  /** Loads from arrays that are phis, whose element type is known only at the end. */
  readonly elementLoads: { readonly array: AbstractValue; readonly move: number }[] = [];

  /** The method that is being translated, and the instruction. */
  root!: JavaMethod;
  rootBci = -1;
  /** The same, or while a call is being inlined, its callee and the instruction there. */
  method!: JavaMethod;
  bci = -1;
  /** Control cannot go on from here. */
  halted = false;
  /** What the current instruction of `root` may throw. */
  thrown = Thrown.Nothing;

  constructor(
    readonly hierarchy: Hierarchy,
    readonly operations: Operations,
    readonly graph: FlowGraph,
    readonly nodes: Nodes,
    readonly fields: Fields,
    readonly answers: Answers,
  ) {
    this.bodyOf = createBodies(hierarchy, answers);
    this.residuals = new ResidualLog(operations);
  }

  begin(root: JavaMethod): void {
    this.root = this.method = root;
    this.rootBci = this.bci = -1;
    this.halted = false;
    this.uses.truncate(0);
    this.residuals.begin();
    this.refinements.switchTo(undefined);
    if (this.usedPhis.length > 0) this.usedPhis.length = 0;
    if (this.elementLoads.length > 0) this.elementLoads.length = 0;
  }

  checkpoint(): Checkpoint {
    const { operations, uses, residuals, thrown, refinements } = this;
    return {
      operations: operations.length,
      uses: uses.count,
      residuals: residuals.entries.length,
      thrown,
      refinements: refinements.latest,
    };
  }

  rollBack(checkpoint: Checkpoint): void {
    this.operations.length = checkpoint.operations;
    this.uses.truncate(checkpoint.uses);
    this.residuals.entries.length = checkpoint.residuals;
    this.thrown = checkpoint.thrown;
    this.refinements.switchTo(checkpoint.refinements);
    this.halted = false;
  }

  /** Records work that remains for run time. A pass may halt the emitter in response. */
  emit(residual: Residual, compiledAs = residual): void {
    this.residuals.add(compiledAs);
    const thrown = thrownBy(residual);
    if (thrown > this.thrown) this.thrown = thrown;
    this.passes.emitted(residual);
  }

  use(subject: Used): void {
    if (subject !== this.root.owner) this.uses.add(subject, this.rootBci);
  }

  useContent(content: Content): void {
    if (content !== null && typeof content !== 'number' && !(content instanceof Unknown)) this.use(content);
  }

  useMissing({ name }: Missing): void {
    this.use(new Unresolved(name, this.method, this.bci));
  }

  /** Ends the path with an exception. The result is a placeholder, since no code after it runs. */
  halt(missing?: Missing): AbstractValue {
    if (missing) this.useMissing(missing);
    this.emit(Residual.Throw);
    this.operations.add(FlowOp.Halt);
    this.halted = true;
    return anyReference();
  }

  /** Emits a branch of its own, which what is emitted after it does not wait for. */
  fork(branch: () => void): void {
    const { halted, operations, refinements } = this;
    const { latest } = refinements;
    const fork = operations.add(FlowOp.Fork);
    branch();
    operations.add(FlowOp.Halt);
    operations.bind(fork);
    refinements.switchTo(latest);
    this.halted = halted;
  }

  /** The result of any of the arms that can complete. */
  choose(arms: readonly (() => AbstractValue)[]): AbstractValue {
    const node = this.graph.addNodes(1);
    for (const arm of arms) this.fork(() => this.move(arm(), node));
    return new AbstractValue(nodeOperand(node));
  }

  constant(constant: Constant): AbstractValue {
    if (typeof constant === 'number') return numberValue(constant);
    if (constant === null) return NULL_VALUE;
    const value = new AbstractValue();
    value.constant = constant;
    if (typeof constant === 'string') return value.exactly(this.nodes.stringType);
    return value.exactly(constant instanceof JavaType ? this.nodes.classType : constant.type);
  }

  oneOf(contents: readonly Content[]): AbstractValue {
    const constant = soleConstant(contents);
    if (constant !== undefined) return this.constant(constant);
    for (const content of contents) this.useContent(content);
    const value = new AbstractValue(this.nodes.ofContents(contents));
    value.nonNull = contents.every((it) => (it instanceof Unknown ? it.type : it !== null && typeof it !== 'number'));
    return value;
  }

  anyValue(descriptor: string): AbstractValue {
    return descriptor.length === 1 ? PRIMITIVE : new AbstractValue(this.nodes.anyValue(descriptor), descriptor);
  }

  /** The value as the solver sees it. This counts as a use: a constant becomes reachable, and a phi gets its node. */
  operandOf(value: AbstractValue): Operand {
    if (value.operand !== undefined) return value.operand;
    if (value.base !== value) return nonNullOperand(this.operandOf(value.base));
    if (value.constant !== undefined) {
      this.useContent(value.constant);
      return this.nodes.ofContent(value.constant);
    }
    if (value.origin?.kind === 'type-test') return this.outcomeOfTest(value.origin.subject, value.origin.type);
    this.usedPhis.push(value);
    value.operand = nodeOperand(this.graph.addNodes(1));
    return value.operand;
  }

  /** A predicate edge: control goes on once the value can pass the test. */
  guard(value: AbstractValue, test: Test): void {
    const operand = this.operandOf(value);
    if (operand !== fixedOperand(SATURATED)) this.operations.add(FlowOp.Guard, operand, test);
  }

  guardComparison(left: AbstractValue, comparison: Comparison, right: AbstractValue): void {
    if (left === PRIMITIVE || right === PRIMITIVE) return;
    this.operations.add(FlowOp.Compare, this.operandOf(left), this.operandOf(right), comparison);
  }

  /** Control goes on, with what passes the filter, once anything does. */
  filter(value: AbstractValue, type: JavaType, mode: Mode): AbstractValue {
    const node = this.graph.addNodes(1);
    this.operations.add(FlowOp.Filter, this.operandOf(value), node, type.id, mode);
    this.operations.add(FlowOp.Guard, nodeOperand(node), Test.Anything);
    const matches = keepsMatches(mode);
    const result = new AbstractValue(nodeOperand(node), matches && type.component ? type.descriptor : value.arrayType);
    result.bound = matches ? type : value.bound;
    if (mode === Mode.Exact) return result.exactly(type);
    if (mode !== Mode.Instance && !value.nonNull) return result;
    return matches ? result.withoutNull().from({ kind: 'instance', type }) : result.withoutNull();
  }

  /** Checks a value for null. From here on, it is known not to be null. */
  dereference(value: AbstractValue): AbstractValue {
    if (value.nonNull) return value;
    if (value.constant === null) return this.halt().withoutNull();
    this.emit(Residual.NullCheck);
    if (!this.halted) this.guard(value, Test.NotNull);
    return this.refinements.add(value, value.withoutNull());
  }

  /** Code needs no check for its own class, nor for one that is initialized before the program starts. */
  ensureInitialized(type: JavaType): void {
    if (this.halted || type === this.method.owner || this.answers.isInitialized(type)) return;
    this.passes.initializationChecked(type);
    this.emit(Residual.InitializationCheck);
    this.use(type);
  }

  move(value: AbstractValue, node: number): void {
    this.operations.add(FlowOp.Move, this.operandOf(value), node);
  }

  /** Control goes on once a callee can return. */
  call(target: JavaMethod, dispatch: Dispatch, args: readonly AbstractValue[]): AbstractValue {
    const result = this.graph.addNodes(1);
    const operands: Operand[] = [];
    for (let i = 0; i < args.length; i++) operands.push(this.operandOf(args[i]));
    const tested = dispatch === Dispatch.Virtual ? args[0].origin : undefined;
    const bound = tested?.kind === 'instance' && tested.type.isSubtypeOf(target.owner) ? tested.type : undefined;
    this.emit(Residual.Call);
    this.operations.addCall(this.method.id, this.bci, target, dispatch, result, operands, bound);
    this.operations.add(FlowOp.Guard, nodeOperand(result), Test.Anything);
    return new AbstractValue(nodeOperand(result), target.returnType);
  }

  /** Most type tests only decide a branch, so the few that are needed as a value are emitted where they are used. */
  private outcomeOfTest(subject: AbstractValue, type: JavaType): Operand {
    const outcome = (mode: Mode) => (): AbstractValue => {
      this.filter(subject, type, mode);
      return numberValue(Number(mode === Mode.Instance));
    };
    return this.operandOf(this.choose([outcome(Mode.Instance), outcome(Mode.NotInstance)]));
  }
}
