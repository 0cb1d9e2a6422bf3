/**
 * A context-insensitive points-to analysis over types, with saturation, primitive constants and predicate edges: the
 * design of SkipFlow (Kozak, Stancu, Vojnar and Wimmer, CGO 2025).
 *
 * The fixed point is the least one in which
 * - each node (a parameter, a result, a field, a phi, a filtered value) holds all that can flow into it: a set of
 *   types and perhaps null, or one primitive constant. More than twenty types, or two constants, saturate it;
 * - control has reached each operation whose guards can hold. A branch arm waits for its condition, code after a call
 *   for a callee that can return, and a handler for a throwable that it catches;
 * - each call that control has reached is linked to the method that each of its receivers selects;
 * - each listener has heard of each discovery, and has nothing to add.
 *
 * Three worklists drive it: events, positions for control to go on from, and nodes that have grown. Every rule is
 * monotone, so their order does not matter.
 *
 * Known imprecision: objects are told apart only by their class, and arrays not at all, a throw is not followed to its
 * handler, and there is no arithmetic on values that flow.
 */
import type { Reason } from '../../model/reason.ts';
import { IntList } from '../../model/tables.ts';
import type { ClassFormatError } from '../input/classfile/byte-reader.ts';
import type { Hierarchy } from '../jvm/hierarchy.ts';
import { Unresolved } from '../jvm/links.ts';
import { JavaField, type JavaMethod, JavaType } from '../jvm/types.ts';
import { type Answers, collectAnswers } from './answers.ts';
import { Calls } from './calls.ts';
import { Execution } from './execution.ts';
import { Fields } from './fields.ts';
import { FlowGraph } from './graph.ts';
import { type Handler, type Handlers, handlersOf } from './handlers.ts';
import { Heap } from './heap.ts';
import type { Claim, Facts, Listener } from './listener.ts';
import { Nodes } from './nodes.ts';
import { Dispatch, FlowOp, Operations } from './operations.ts';
import type { Provenance } from './provenance.ts';
import { Event, type Reachability } from './reachability.ts';
import { Emitter } from './translation/emitter.ts';
import { type PassFactory, Translator } from './translation/translator.ts';
import { Allocation, type Used } from './translation/uses.ts';
import { type Random, Worklist } from './worklist.ts';

export interface SolverOptions {
  readonly passes: readonly PassFactory[];
  /** With `false`, control passes every guard: all of a method's code is reached, and conditions only filter values. */
  readonly predicates?: boolean;
  readonly onMalformed: (method: JavaMethod, error: ClassFormatError) => void;
  /** Called now and then with the number of methods translated so far. */
  readonly onProgress?: (methods: number) => void;
  readonly random?: Random;
}

const REFERENCE: Reason = { kind: 'reference' };
const ALLOCATION: Reason = { kind: 'allocation' };
const CONSTANT: Reason = { kind: 'heap', detail: 'it is in a constant that is made at build time' };
const INITIALIZER: Reason = { kind: 'initializer' };
const PROGRESS_INTERVAL = 2000;
/** Is added to a returned parameter's index, so that 0 is left for a method that has not been entered. */
const ENTERED = 2;

export class Solver {
  readonly operations = new Operations([FlowOp.Halt]);
  readonly graph: FlowGraph;
  readonly calls: Calls;
  readonly translator: Translator;
  readonly answers: Answers;
  readonly unresolved: Unresolved[] = [];
  private readonly positions: Worklist;
  private readonly changed: Worklist;
  private readonly nodes: Nodes;
  private readonly fields: Fields;
  readonly heap: Heap;
  private readonly execution: Execution;
  private readonly handlers: Handlers;
  private readonly entered = new IntList();
  /** By type: the complement of the id of the last method to name it. One use in each method is enough to record. */
  private readonly latestUser = new IntList();
  private translatedCount = 0;

  constructor(
    readonly hierarchy: Hierarchy,
    readonly reachability: Reachability,
    private readonly listeners: readonly Listener[],
    private readonly options: SolverOptions,
  ) {
    const { operations } = this;
    this.positions = new Worklist(options.random);
    this.changed = new Worklist(options.random);
    this.handlers = handlersOf(listeners);
    this.answers = collectAnswers(listeners);
    this.graph = new FlowGraph(this.changed);
    const { answers, graph } = this;
    this.nodes = new Nodes(graph, hierarchy, reachability);
    this.fields = new Fields(operations, graph, this.nodes, hierarchy);
    this.heap = new Heap(graph, this.nodes, this.fields, reachability, answers);
    const emitter = new Emitter(hierarchy, operations, graph, this.nodes, this.fields, answers);
    this.translator = new Translator(emitter, options.passes, options.onMalformed);
    this.calls = new Calls(operations, graph, this.nodes, hierarchy, reachability, (method) => this.enter(method));
    this.execution = new Execution(
      operations,
      this.positions,
      graph,
      this.nodes,
      this.fields,
      this.calls,
      reachability,
      hierarchy,
      options.predicates ?? true,
    );
  }

  solve(): void {
    for (const listener of this.listeners) this.addFacts(listener.start?.());
    this.resume([]);
  }

  /** Adds facts, and goes on to the next fixed point. */
  resume(facts: Facts): void {
    this.addFacts(facts);
    do {
      do {
        while (this.step());
        this.addFacts(this.translator.emitter.passes.idle());
      } while (this.step());
      for (const listener of this.listeners) this.addFacts(listener.idle?.());
    } while (this.step());
  }

  /** Nodes come last, so that each passes on many changes at once. */
  private step(): boolean {
    const { events } = this.reachability;
    if (!this.positions.isEmpty) this.execution.run(this.positions.take());
    else if (!events.isEmpty) this.visit(events.take());
    else if (!this.changed.isEmpty) this.graph.propagate(this.changed.take(), this.execution.rerun);
    else return this.heap.scanNext();
    return true;
  }

  private visit(event: number): void {
    const { types, methods, fields } = this.hierarchy;
    const id = event >> 2;
    switch (event & 3) {
      case Event.TypeReachable:
        this.visitType(types[id]);
        break;
      case Event.TypeInstantiated:
        this.nodes.visitInstance(types[id]);
        this.calls.visitInstance(types[id]);
        this.tell(this.handlers.typeInstantiated, types[id], types[id]);
        break;
      case Event.MethodReachable:
        this.tell(this.handlers.methodReachable, methods[id], methods[id]);
        break;
      default:
        this.heap.visitRead(fields[id]);
        this.tell(this.handlers.fieldRead, fields[id], fields[id].owner);
    }
  }

  private visitType(type: JavaType): void {
    const initializer = type.method('<clinit>');
    if (initializer?.isStatic && type.missingClass === undefined && !this.answers.isInitialized(type)) {
      this.addCall({ kind: 'invoked', method: initializer }, { reason: INITIALIZER, premise: type });
    }
    this.tell(this.handlers.typeReachable, type, type);
  }

  private enter(method: JavaMethod): number {
    if (this.entered.get(method.id) === 0) {
      const { entry, returnedParameter, uses } = this.translator.translate(method);
      this.entered.set(method.id, returnedParameter + ENTERED);
      this.reachability.addMethod(method);
      this.positions.add(entry);
      for (let i = 0; i < uses.count; i++) this.addUse(uses.subjects[i], method, uses.bcis.data[i]);
      if (++this.translatedCount % PROGRESS_INTERVAL === 0) this.options.onProgress?.(this.translatedCount);
    }
    return this.entered.data[method.id] - ENTERED;
  }

  private addUse(subject: Used, method: JavaMethod, bci: number): void {
    const { reachability } = this;
    if (subject instanceof JavaField) {
      reachability.addRead(
        subject,
        subject.owner === method.owner ? undefined : { reason: REFERENCE, premise: method, bci },
      );
    } else if (subject instanceof Allocation) {
      reachability.addInstance(subject.type, { reason: ALLOCATION, premise: method, bci });
    } else if (subject instanceof JavaType) {
      if (this.latestUser.get(subject.id) === ~method.id) return;
      this.latestUser.set(subject.id, ~method.id);
      this.heap.embed(subject, { reason: REFERENCE, premise: method, bci });
    } else if (subject instanceof Unresolved) this.unresolved.push(subject);
    else if (typeof subject === 'function') this.addFacts(subject(), method, bci);
    else this.heap.embed(subject, { reason: CONSTANT, premise: method, bci });
  }

  private tell<S>(handlers: readonly Handler<S>[], subject: S, premise: JavaType | JavaMethod): void {
    for (let i = 0; i < handlers.length; i++) {
      const facts = handlers[i](subject);
      if (facts) this.addFacts(facts, premise);
    }
  }

  private addFacts(facts: Facts, subject?: JavaType | JavaMethod, bci?: number): void {
    if (!facts) return;
    for (const fact of facts) {
      const premise = fact.premise ?? subject;
      this.addClaim(fact, { reason: fact.reason, premise, bci: premise === subject ? bci : fact.bci });
    }
  }

  private addClaim(claim: Claim, provenance: Provenance): void {
    const { reachability, heap } = this;
    switch (claim.kind) {
      case 'reachable':
        reachability.addType(claim.type, provenance);
        break;
      case 'instantiated':
        if (claim.type.isConcrete) reachability.addInstance(claim.type, provenance);
        else reachability.addType(claim.type, provenance);
        break;
      case 'embedded':
        heap.embed(claim.object, provenance);
        break;
      case 'invoked':
        this.addCall(claim, provenance);
        break;
      case 'present':
        reachability.addMethod(claim.method, provenance);
        break;
      case 'read':
        reachability.addRead(claim.field, provenance);
        break;
      case 'stored':
        if (claim.contents) heap.addContents(claim.field, claim.contents, provenance);
        else this.fields.storeAnything(claim.field);
        break;
    }
  }

  private addCall(
    { method, virtual, arguments: given, bound }: Claim & { kind: 'invoked' },
    provenance: Provenance,
  ): void {
    const { operations, nodes } = this;
    const isVirtual = virtual && method.isVirtual;
    if (method.isAbstract && !isVirtual) return;
    const args = method.argumentTypes.map((descriptor, i) => {
      const contents = given?.[i];
      if (!contents) return nodes.anyValue(descriptor);
      for (const content of contents) this.heap.embed(content, provenance);
      return nodes.ofContents(contents);
    });
    const dispatch = method.isStatic ? Dispatch.Static : isVirtual ? Dispatch.Virtual : Dispatch.Direct;
    const place = ~(this.reachability.log.roots.push(provenance) - 1);
    this.positions.add(operations.addCall(place, 0, method, dispatch, this.graph.addNodes(1), args, bound));
    operations.add(FlowOp.Halt);
  }
}
