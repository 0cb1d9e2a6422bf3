import type { Hierarchy } from '../jvm/hierarchy.ts';
import { selectMethod } from '../jvm/resolution.ts';
import type { JavaMethod, JavaType } from '../jvm/types.ts';

/** Caches the selection of virtual methods. */
export class Linkage {
  private readonly selections = new Map<JavaMethod, Map<JavaType, JavaMethod | undefined>>();

  constructor(readonly hierarchy: Hierarchy) {}

  select(receiver: JavaType, resolved: JavaMethod): JavaMethod | undefined {
    if (receiver === resolved.owner && !resolved.isAbstract) return resolved;
    let selected = this.selections.get(resolved);
    if (!selected) {
      selected = new Map();
      this.selections.set(resolved, selected);
    }
    if (!selected.has(receiver)) selected.set(receiver, selectMethod(receiver, resolved));
    return selected.get(receiver);
  }
}
