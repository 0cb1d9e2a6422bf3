import type { CodeContext } from '../input/classfile/code.ts';
import type { Hierarchy } from '../jvm/hierarchy.ts';
import { Links } from '../jvm/links.ts';
import { selectMethod } from '../jvm/resolution.ts';
import type { JavaMethod, JavaType } from '../jvm/types.ts';

/** Caches the resolution of references and the selection of virtual methods. */
export class Linkage {
  private readonly pools = new Map<CodeContext, Links>();
  private readonly selections = new Map<JavaMethod, Map<JavaType, JavaMethod | undefined>>();

  constructor(readonly hierarchy: Hierarchy) {}

  linksOf(context: CodeContext): Links {
    let links = this.pools.get(context);
    if (!links) {
      links = new Links(context, this.hierarchy);
      this.pools.set(context, links);
    }
    return links;
  }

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
