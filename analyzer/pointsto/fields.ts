import { IntList, PairTable } from '../../model/tables.ts';
import { Access } from '../input/classfile/access.ts';
import type { JavaField, JavaType, Universe } from '../jvm/types.ts';
import type { FlowGraph } from './graph.ts';
import { NOTHING, SATURATED, type State } from './lattice.ts';
import type { Nodes } from './nodes.ts';
import { FieldWord, nodeOperand, nonNullOperand, type Operations } from './operations.ts';

/**
 * The nodes of fields, and the operations on them. A field of a class that may have subclasses has a node for each class of objects, so that what
 * one subclass keeps in it does not mix with what another does. Two more stand for objects of unknown class: one flows
 * into all of those nodes, and they all flow into the other.
 */
export class Fields {
  private readonly firstNodes = new IntList();
  private readonly byClass = new PairTable();

  constructor(
    private readonly operations: Operations,
    private readonly graph: FlowGraph,
    private readonly nodes: Nodes,
    private readonly universe: Universe,
  ) {}

  /** What is stored here is in the field of every object of a class, or without one, of every object. */
  toStore(field: JavaField, holder?: JavaType): number {
    return holder && hasNodePerClass(field) ? this.ofClass(field, holder) : this.firstNodeOf(field);
  }

  /** All that the field holds in any object of a class, or without one, in any object. */
  toLoad(field: JavaField, holder?: JavaType): number {
    if (!hasNodePerClass(field)) return this.firstNodeOf(field);
    return holder ? this.ofClass(field, holder) : this.firstNodeOf(field) + 1;
  }

  /** Its object has changed. */
  load(at: number): void {
    const { graph } = this;
    const { data } = this.operations;
    const field = this.universe.fields[data[at + FieldWord.Field]];
    const target = data[at + FieldWord.Value];
    const holders = graph.stateOf(nonNullOperand(data[at + FieldWord.Object]));
    const known = data[at + FieldWord.Linked];
    data[at + FieldWord.Linked] = holders;
    this.forEachHolder(field, holders, known, (holder) => graph.link(nodeOperand(this.toLoad(field, holder)), target));
  }

  /** Its object or its value has changed. */
  store(at: number): void {
    const { graph } = this;
    const { data } = this.operations;
    const field = this.universe.fields[data[at + FieldWord.Field]];
    const value = graph.stateOf(data[at + FieldWord.Value]);
    const holders = graph.stateOf(nonNullOperand(data[at + FieldWord.Object]));
    const isSettled = value === SATURATED;
    const known = data[at + FieldWord.Linked];
    if (isSettled) data[at + FieldWord.Linked] = holders;
    this.forEachHolder(field, holders, known, (holder) => {
      if (isSettled) this.storeAnything(field, holder);
      else graph.flow(value, this.toStore(field, holder));
    });
  }

  storeAnything(field: JavaField, holder?: JavaType): void {
    this.graph.link(this.nodes.anyStored(field.descriptor), this.toStore(field, holder));
  }

  /** Those that are not known yet. Undefined stands for all. */
  private forEachHolder(field: JavaField, holders: State, known: State, visit: (holder?: JavaType) => void): void {
    if (holders === known || holders === NOTHING) return;
    if (holders === SATURATED) visit();
    else
      this.graph.lattice.forEachAdded(holders, known, (id) => {
        const holder = this.universe.types[id];
        if (holder.isSubtypeOf(field.owner)) visit(holder);
      });
  }

  private firstNodeOf(field: JavaField): number {
    let node = this.firstNodes.get(field.id);
    if (node === 0) {
      node = this.graph.addNodes(2);
      this.firstNodes.set(field.id, node);
      if (hasNodePerClass(field)) this.graph.link(nodeOperand(node), node + 1);
    }
    return node;
  }

  private ofClass(field: JavaField, holder: JavaType): number {
    let node = this.byClass.get(field.id, holder.id);
    if (node === 0) {
      const first = this.firstNodeOf(field);
      node = this.graph.addNodes(1);
      this.byClass.set(field.id, holder.id, node);
      this.graph.link(nodeOperand(first), node);
      this.graph.link(nodeOperand(node), first + 1);
    }
    return node;
  }
}

/** Can objects of several classes have it? */
export function hasNodePerClass(field: JavaField): boolean {
  return !field.isStatic && (field.owner.flags & Access.Final) === 0;
}
