import { append } from '../../model/collections.ts';
import { BASE_IMAGE, type Reason } from '../../model/reason.ts';
import { type Content, type HeapObject, isHeapObject, opaqueObject, Unknown } from '../jvm/constants.ts';
import { type JavaField, JavaType } from '../jvm/types.ts';
import type { Answers } from './answers.ts';
import type { Fields } from './fields.ts';
import type { FlowGraph } from './graph.ts';
import { HeapOrigins } from './heap-origins.ts';
import { NULL, SATURATED } from './lattice.ts';
import type { Nodes } from './nodes.ts';
import type { Provenance } from './provenance.ts';
import type { Reachability } from './reachability.ts';

/** What fields hold apart from the stores in code: their defaults, and the objects made before the program starts. */
export class Heap {
  readonly origins = new HeapOrigins();
  private readonly objects = new Set<HeapObject>();
  private readonly unscanned: HeapObject[] = [];
  /** By class: the scanned objects of it and its subclasses, and those of its instance fields that are read. */
  private readonly scanned = new Map<JavaType, HeapObject[]>();
  private readonly readFields = new Map<JavaType, JavaField[]>();
  private readonly anyString: HeapObject;
  private readonly anyClass: HeapObject;

  constructor(
    private readonly graph: FlowGraph,
    private readonly nodes: Nodes,
    private readonly fields: Fields,
    private readonly reachability: Reachability,
    private readonly answers: Answers,
  ) {
    this.anyString = opaqueObject(nodes.stringType);
    this.anyClass = opaqueObject(nodes.classType);
  }

  /** Brings a constant into the image, with its own provenance or as part of another object. */
  embed(content: Content, origin: Provenance | HeapObject): void {
    const provenance = 'reason' in origin ? origin : undefined;
    if (!('reason' in origin)) this.origins.addHeld(origin, content);
    else if (isHeapObject(content)) this.origins.addRoot(content, origin);
    if (isHeapObject(content)) {
      this.reachability.addInstance(content.type, provenance);
      if (this.objects.has(content)) return;
      this.objects.add(content);
      this.unscanned.push(content);
    } else if (typeof content === 'string') {
      if (!this.objects.has(this.anyString)) this.embed(this.anyString, { reason: BASE_IMAGE });
    } else if (content instanceof JavaType) {
      this.reachability.addType(content, provenance);
      if (!this.objects.has(this.anyClass)) this.embed(this.anyClass, { reason: BASE_IMAGE });
    }
  }

  addContents(field: JavaField, contents: readonly Content[], origin: Provenance | HeapObject): void {
    const holder = 'reason' in origin ? undefined : origin.type;
    for (const content of contents) {
      this.embed(content, origin);
      const source = this.nodes.ofContent(content);
      if (content instanceof Unknown && this.graph.stateOf(source) === SATURATED)
        this.fields.storeAnything(field, holder);
      else this.graph.link(source, this.fields.toStore(field, holder));
    }
  }

  visitRead(field: JavaField): void {
    const { owner } = field;
    if (field.isStatic) {
      this.addContents(field, this.answers.initialContents(field), { reason: behind(field), premise: owner });
      return;
    }
    append(this.readFields, owner, field);
    // Any object can be allocated without its constructor, so every instance field can have its default.
    this.graph.flow(field.isPrimitive ? this.graph.lattice.ofNumber(0) : NULL, this.fields.toStore(field));
    for (const object of this.scanned.get(owner) ?? []) this.scanField(object, field);
  }

  /** Scans one object. Returns false when none was waiting. */
  scanNext(): boolean {
    const object = this.unscanned.pop();
    if (!object) return false;
    if (object.type.component) for (const element of object.elements()) this.embed(element, object);
    for (let owner = object.type; owner.superclass; owner = owner.superclass) {
      append(this.scanned, owner, object);
      for (const field of this.readFields.get(owner) ?? []) this.scanField(object, field);
    }
    return true;
  }

  private scanField(object: HeapObject, field: JavaField): void {
    this.addContents(field, object.contentsOf(field), object);
  }
}

function behind(field: JavaField): Reason {
  return { kind: 'heap', detail: `it is reachable from the field ${field}` };
}
