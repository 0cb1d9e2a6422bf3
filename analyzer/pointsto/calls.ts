import { append } from '../../model/collections.ts';
import { IntList, PairTable } from '../../model/tables.ts';
import { selectCallee } from '../jvm/resolution.ts';
import type { JavaMethod, JavaType, Universe } from '../jvm/types.ts';
import type { FlowGraph } from './graph.ts';
import { NOTHING, SATURATED, type State } from './lattice.ts';
import type { Discoveries } from './listener.ts';
import type { Nodes } from './nodes.ts';
import {
  Callees,
  CallWord,
  Dispatch,
  nodeOperand,
  nonNullOperand,
  type Operand,
  type Operations,
} from './operations.ts';

/** Makes a method reachable and starts its body. Gives the index of the parameter that it always returns, or -1. */
export type Enter = (method: JavaMethod) => number;

/** Is its receiver known to be of a subclass of the class that declares the method? Then it shares nothing. */
export function isNarrowed({ data }: Operations, call: number, { methods }: Universe): boolean {
  return data[call + CallWord.Bound] !== methods[data[call + CallWord.Method]].owner.id;
}

/** Links each Call operation to its callees as receivers arrive. A call is known by its position. */
export class Calls {
  private readonly linked = new PairTable();
  private readonly selections = new PairTable();
  /** By method: the call that its saturated calls share. */
  private readonly sharedByMethod = new IntList();
  /** By method: 1 if a call with several callees leads to it, or a call from outside the bytecode. */
  private readonly calledIndirectly = new IntList();
  private readonly openByBound = new Map<JavaType, number[]>();

  constructor(
    private readonly operations: Operations,
    private readonly graph: FlowGraph,
    private readonly nodes: Nodes,
    private readonly universe: Universe,
    private readonly discoveries: Discoveries,
    private readonly enter: Enter,
  ) {}

  start(call: number): void {
    if (this.word(call, CallWord.Dispatch) === Dispatch.Static) this.connect(call, this.targetOf(call));
    else {
      this.graph.watch(this.argument(call, 0), call);
      this.update(call);
    }
  }

  /** The receiver has changed. */
  update(call: number): void {
    const receivers = this.graph.stateOf(nonNullOperand(this.argument(call, 0)));
    const known = this.word(call, CallWord.Linked);
    if (receivers === known || known === SATURATED) return;
    if (this.word(call, CallWord.Dispatch) === Dispatch.Direct) this.updateDirect(call, receivers, known);
    else this.updateVirtual(call, receivers, known);
  }

  visitInstance(type: JavaType): void {
    for (const supertype of type.supertypes) {
      const open = this.openByBound.get(supertype);
      if (open) for (const call of open) this.dispatch(call, type, selectCallee(type, this.targetOf(call)));
    }
  }

  select(receiver: JavaType, target: JavaMethod): JavaMethod | undefined {
    let entry = this.selections.get(receiver.id, target.id);
    if (entry === 0) {
      entry = ~(selectCallee(receiver, target)?.id ?? -2);
      this.selections.set(receiver.id, target.id, entry);
    }
    return entry < 0 ? this.universe.methods[~entry] : undefined;
  }

  /** Undefined if the call has several callees, or none. */
  soleCalleeOf(call: number): JavaMethod | undefined {
    const isShared =
      this.word(call, CallWord.Dispatch) === Dispatch.Virtual &&
      this.word(call, CallWord.Linked) === SATURATED &&
      !isNarrowed(this.operations, call, this.universe);
    const callee = this.word(isShared ? this.sharedByMethod.get(this.targetOf(call).id) : call, CallWord.Callee);
    return callee < 0 ? undefined : this.universe.methods[callee];
  }

  isCalledIndirectly(method: JavaMethod): boolean {
    return this.calledIndirectly.get(method.id) === 1;
  }

  private updateDirect(call: number, receivers: State, known: State): void {
    const callee = this.targetOf(call);
    const instances = receivers === SATURATED ? this.nodes.instancesOf(callee.owner) : undefined;
    if (instances !== undefined && this.graph.stateOf(instances) !== SATURATED) {
      // Only instances of its class can receive it, and there may be few of those, or none.
      this.operations.data[call + CallWord.Arguments] = instances;
      this.start(call);
    } else if (receivers !== NOTHING) {
      this.operations.data[call + CallWord.Linked] = receivers;
      if (known === NOTHING) this.connect(call, callee);
      this.deliver(call, callee, receivers);
    }
  }

  private updateVirtual(call: number, receivers: State, known: State): void {
    this.operations.data[call + CallWord.Linked] = receivers;
    if (receivers === SATURATED) {
      if (isNarrowed(this.operations, call, this.universe)) this.openToAll(call);
      else this.share(call);
      return;
    }
    const target = this.targetOf(call);
    this.graph.lattice.forEachAdded(receivers, known, (id) => {
      const receiver = this.universe.types[id];
      this.dispatch(call, receiver, this.select(receiver, target));
    });
  }

  private dispatch(call: number, receiver: JavaType, callee: JavaMethod | undefined): void {
    if (!callee) return;
    if (this.linked.add(call, callee.id)) this.connect(call, callee);
    this.deliver(call, callee, this.graph.lattice.ofType(receiver.id));
  }

  private share(call: number): void {
    const target = this.targetOf(call);
    const shared = this.sharedByMethod.get(target.id) || this.createShared(target);
    const result = this.word(shared, CallWord.Result);
    for (let i = 1; i < target.arity; i++) this.graph.link(this.argument(call, i), result + 1 + i);
    this.graph.link(nodeOperand(result), this.word(call, CallWord.Result));
  }

  private createShared(target: JavaMethod): number {
    const result = this.graph.addNodes(1 + target.arity);
    const args = Array.from({ length: target.arity }, (_, i) => nodeOperand(result + 1 + i));
    const call = this.operations.addCall(0, 0, target, Dispatch.Shared, result, args);
    this.sharedByMethod.set(target.id, call);
    this.openToAll(call);
    return call;
  }

  /** Links a call for every instance of its bound, now and later. */
  private openToAll(call: number): void {
    const bound = this.universe.types[this.word(call, CallWord.Bound)];
    const target = this.targetOf(call);
    append(this.openByBound, bound, call);
    for (const instance of this.discoveries.instancesOf(bound))
      this.dispatch(call, instance, selectCallee(instance, target));
  }

  /** Links all but the receiver. A parameter that is only handed back does not mix with other callers' arguments. */
  private connect(call: number, callee: JavaMethod): void {
    this.addCallee(call, callee);
    const returned = this.enter(callee);
    const signature = this.nodes.ofMethod(callee);
    const result = this.word(call, CallWord.Result);
    const first = callee.isStatic ? 0 : 1;
    for (let i = first; i < callee.arity; i++) this.graph.link(this.argument(call, i), signature + 1 + i);
    if (returned < 0) this.graph.link(nodeOperand(signature), result);
    else if (returned >= first) this.graph.link(this.argument(call, returned), result);
  }

  private addCallee(call: number, { id }: JavaMethod): void {
    const known = this.word(call, CallWord.Callee);
    const isSole = known === Callees.None || known === id;
    this.operations.data[call + CallWord.Callee] = isSole ? id : Callees.Several;
    if (!isSole && known !== Callees.Several) this.calledIndirectly.set(known, 1);
    if (!isSole || this.word(call, CallWord.Place) < 0) this.calledIndirectly.set(id, 1);
  }

  private deliver(call: number, callee: JavaMethod, receivers: State): void {
    this.graph.flow(receivers, this.nodes.ofMethod(callee) + 1);
    if (this.enter(callee) === 0) this.graph.flow(receivers, this.word(call, CallWord.Result));
  }

  private targetOf(call: number): JavaMethod {
    return this.universe.methods[this.word(call, CallWord.Method)];
  }

  private argument(call: number, index: number): Operand {
    return this.operations.data[call + CallWord.Arguments + index];
  }

  private word(call: number, word: CallWord): number {
    return this.operations.data[call + word];
  }
}
