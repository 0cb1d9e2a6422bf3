import { IntList } from '../../model/tables.ts';
import { type Content, Unknown } from '../jvm/constants.ts';
import type { Hierarchy } from '../jvm/hierarchy.ts';
import { type JavaMethod, JavaType } from '../jvm/types.ts';
import type { FlowGraph } from './graph.ts';
import { MAX_TYPES, NULL, SATURATED } from './lattice.ts';
import type { Discoveries } from './listener.ts';
import { fixedOperand, nodeOperand, type Operand } from './operations.ts';

/** The nodes that belong to no one method body: of signatures, and of the instances of each type. */
export class Nodes {
  readonly stringType: JavaType;
  readonly classType: JavaType;
  private readonly methods = new IntList();
  private readonly instances = new IntList();
  private readonly nullableInstances = new IntList();
  private readonly exactInstances = new IntList();

  constructor(
    private readonly graph: FlowGraph,
    private readonly hierarchy: Hierarchy,
    private readonly discoveries: Discoveries,
  ) {
    this.stringType = hierarchy.get('java.lang.String');
    this.classType = hierarchy.get('java.lang.Class');
  }

  /** The node of a method's result. Those of its parameters follow it. */
  ofMethod(method: JavaMethod): number {
    return this.methods.get(method.id) || this.create(this.methods, method.id, 1 + method.arity);
  }

  /** Has a call been linked to the method, so that its body is analysed? */
  isEntered(method: JavaMethod): boolean {
    return this.methods.get(method.id) !== 0;
  }

  /** Every instance that can be assigned to a type. */
  instancesOf(type: JavaType): Operand {
    if (this.instances.get(type.id) === 0) {
      const node = this.create(this.instances, type.id, 1);
      for (const instance of this.discoveries.instancesOf(type).slice(0, MAX_TYPES + 1)) this.flowType(instance, node);
    }
    return nodeOperand(this.instances.get(type.id));
  }

  /** Any value of a type: its instances and null, or any primitive. */
  anyValue(descriptor: string): Operand {
    if (descriptor.length === 1) return fixedOperand(SATURATED);
    const type = this.hierarchy.findByDescriptor(descriptor);
    if (!type) return fixedOperand(NULL);
    if (this.nullableInstances.get(type.id) === 0) {
      const node = this.create(this.nullableInstances, type.id, 1);
      this.graph.flow(NULL, node);
      this.graph.link(this.instancesOf(type), node);
    }
    return nodeOperand(this.nullableInstances.get(type.id));
  }

  /**
   * What is left of a saturated value in a field or an array of a type. The verifier does not check stores of
   * interface types, so these narrow nothing.
   */
  anyStored(descriptor: string): Operand {
    const unchecked = descriptor.length > 1 && this.hierarchy.findByDescriptor(descriptor)?.element.isInterface;
    return unchecked ? fixedOperand(SATURATED) : this.anyValue(descriptor);
  }

  ofContent(content: Content): Operand {
    const { lattice } = this.graph;
    if (content === null) return fixedOperand(NULL);
    if (typeof content === 'number') return fixedOperand(lattice.ofNumber(content));
    if (typeof content === 'string') return fixedOperand(lattice.ofType(this.stringType.id));
    if (content instanceof JavaType) return fixedOperand(lattice.ofType(this.classType.id));
    if (!(content instanceof Unknown)) return fixedOperand(lattice.ofType(content.type.id));
    if (!content.type) return fixedOperand(SATURATED);
    return content.exact ? this.exactly(content.type) : this.instancesOf(content.type);
  }

  ofContents(contents: readonly Content[]): Operand {
    if (contents.length === 1) return this.ofContent(contents[0]);
    const node = this.graph.addNodes(1);
    for (const content of contents) this.graph.link(this.ofContent(content), node);
    return nodeOperand(node);
  }

  visitInstance(type: JavaType): void {
    this.flowType(type, this.exactInstances.get(type.id));
    for (const supertype of type.supertypes) this.flowType(type, this.instances.get(supertype.id));
  }

  /** The one type, once it is instantiated. */
  exactly(type: JavaType): Operand {
    const node = this.exactInstances.get(type.id) || this.create(this.exactInstances, type.id, 1);
    if (this.discoveries.isInstantiated(type)) this.flowType(type, node);
    return nodeOperand(node);
  }

  private flowType(type: JavaType, node: number): void {
    if (node !== 0) this.graph.flow(this.graph.lattice.ofType(type.id), node);
  }

  private create(table: IntList, id: number, count: number): number {
    const node = this.graph.addNodes(count);
    table.set(id, node);
    return node;
  }
}
