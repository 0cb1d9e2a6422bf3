import { type FactId, factId } from '../../model/derivation.ts';
import { type Content, type HeapObject, isHeapObject } from '../jvm/constants.ts';
import { JavaType } from '../jvm/types.ts';
import { type Provenance, type StepVisitor, visitProvenance } from './provenance.ts';

/**
 * Which object holds which. An object is in the image because of each root that leads to it. The class of its
 * holder would not do as a premise: one list in the heap does not bring what another holds.
 */
export class HeapOrigins {
  private readonly roots = new Map<HeapObject, Provenance[]>();
  private readonly held = new Map<HeapObject, Set<HeapObject | JavaType>>();

  addRoot(object: HeapObject, provenance: Provenance): void {
    this.roots.get(object)?.push(provenance) ?? this.roots.set(object, [provenance]);
  }

  addHeld(holder: HeapObject, content: Content): void {
    if (!isHeapObject(content) && !(content instanceof JavaType)) return;
    this.held.get(holder)?.add(content) ?? this.held.set(holder, new Set([content]));
  }

  /** For all that is reachable from a root. The root itself has its own provenance. */
  forEachStep(visit: StepVisitor): void {
    for (const [root, origins] of this.roots) {
      for (const fact of this.factsBehind(root))
        for (const provenance of origins) visitProvenance(visit, fact, provenance);
    }
  }

  private factsBehind(root: HeapObject): Set<FactId> {
    const facts = new Set<FactId>();
    // A Set's iteration goes on to the items that are added meanwhile.
    const reached = new Set(this.held.get(root));
    for (const content of reached) {
      if (content instanceof JavaType) facts.add(factId('class', content.element.id));
      else {
        facts.add(factId(content.type.component ? 'class' : 'instance', content.type.element.id));
        for (const next of this.held.get(content) ?? []) reached.add(next);
      }
    }
    return facts;
  }
}
