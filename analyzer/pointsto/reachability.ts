import { append } from '../../model/collections.ts';
import { factId } from '../../model/derivation.ts';
import { IntList } from '../../model/tables.ts';
import type { JavaField, JavaMethod } from '../jvm/types.ts';
import { JavaType } from '../jvm/types.ts';
import type { Discoveries } from './listener.ts';
import { type Provenance, ProvenanceLog } from './provenance.ts';
import type { Worklist } from './worklist.ts';

/** An event is its subject's id, shifted left by two, with one of these in the low bits. */
export enum Event {
  TypeReachable,
  TypeInstantiated,
  MethodReachable,
  FieldRead,
}

const NO_TYPES: readonly JavaType[] = [];

/**
 * The sets that the analysis is after. Adding to one queues an event, and does nothing else that could reenter the
 * caller. The provenance is left out where the operations or the hierarchy already show why.
 */
export class Reachability implements Discoveries {
  readonly log = new ProvenanceLog();
  /** By id: a bit for each event that has been queued. */
  private readonly seen = new IntList();
  private readonly instances = new Map<JavaType, JavaType[]>();

  constructor(readonly events: Worklist) {}

  isReachable(subject: JavaType | JavaMethod): boolean {
    return this.has(subject instanceof JavaType ? Event.TypeReachable : Event.MethodReachable, subject.id);
  }

  isInstantiated(type: JavaType): boolean {
    return this.has(Event.TypeInstantiated, type.id);
  }

  isRead(field: JavaField): boolean {
    return this.has(Event.FieldRead, field.id);
  }

  instancesOf(type: JavaType): readonly JavaType[] {
    return this.instances.get(type) ?? NO_TYPES;
  }

  addType(type: JavaType, provenance?: Provenance): void {
    if (provenance) this.log.add(factId('class', type.element.id), provenance);
    if (this.isReachable(type) || type.isPrimitive) return;
    for (const supertype of type.supertypes) this.add(Event.TypeReachable, supertype.id);
    if (!type.component) return;
    // Arrays are also made by reflection and by copying, where no type is named.
    this.addType(type.component);
    for (const supertype of type.supertypes) if (supertype.component) this.addInstance(supertype);
  }

  addInstance(type: JavaType, provenance?: Provenance): void {
    if (provenance) this.log.add(factId(type.component ? 'class' : 'instance', type.element.id), provenance);
    if (!this.add(Event.TypeInstantiated, type.id)) return;
    this.addType(type);
    for (const supertype of type.supertypes) append(this.instances, supertype, type);
  }

  addMethod(method: JavaMethod, provenance?: Provenance): void {
    if (provenance) this.log.add(factId('method', method.id), provenance);
    if (this.add(Event.MethodReachable, method.id)) this.addType(method.owner);
  }

  addRead(field: JavaField, provenance?: Provenance): void {
    this.addType(field.owner, provenance);
    this.add(Event.FieldRead, field.id);
  }

  private has(event: Event, id: number): boolean {
    return (this.seen.get(id) & (1 << event)) !== 0;
  }

  private add(event: Event, id: number): boolean {
    if (this.has(event, id)) return false;
    this.seen.set(id, this.seen.get(id) | (1 << event));
    this.events.add((id << 2) | event);
    return true;
  }
}
