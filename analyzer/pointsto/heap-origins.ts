import { type FactId, factId } from '../../model/derivation.ts';
import { JavaType } from '../jvm/types.ts';
import { type Content, type HeapObject, isHeapObject } from './constants.ts';
import type { Ground } from './evidence.ts';

/**
 * Which object holds which. An object is in the image on the ground of each root that leads to it. The class of its
 * holder would be no ground: one list in the heap does not bring what another holds.
 */
export class HeapOrigins {
  private readonly roots = new Map<HeapObject, Ground[]>();
  private readonly held = new Map<HeapObject, Set<HeapObject | JavaType>>();

  addRoot(object: HeapObject, ground: Ground): void {
    this.roots.get(object)?.push(ground) ?? this.roots.set(object, [ground]);
  }

  addHeld(holder: HeapObject, content: Content): void {
    if (!isHeapObject(content) && !(content instanceof JavaType)) return;
    this.held.get(holder)?.add(content) ?? this.held.set(holder, new Set([content]));
  }

  /** For all that lies behind a root. The root itself has its own evidence. */
  forEachStep(visit: (fact: FactId, ground: Ground) => void): void {
    for (const [root, grounds] of this.roots) {
      for (const fact of this.factsBehind(root)) for (const ground of grounds) visit(fact, ground);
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
