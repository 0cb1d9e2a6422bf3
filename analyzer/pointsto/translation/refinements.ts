/**
 * What the current path has shown of values: that one is not null, or has passed a cast or a test. Other compilers
 * put pi nodes into the IR for this. Here each path has a list, and paths share the part of it that they have in common.
 */
import { type AbstractValue, PRIMITIVE, type Refinement } from './abstract-value.ts';

export class Refinements {
  /** The list of the current path. */
  latest: Refinement | undefined = undefined;

  /** The narrowest value that stands for a value on the current path. */
  current(value: AbstractValue): AbstractValue {
    let narrowest = value;
    for (let next = value.base.refined; next && next !== narrowest; next = next.base.refined) narrowest = next;
    return narrowest;
  }

  /** Returns the refined value. */
  add(value: AbstractValue, refined: AbstractValue): AbstractValue {
    if (refined === value || value === PRIMITIVE || value.constant !== undefined) return refined;
    const { base } = value;
    const earlier = this.latest;
    this.latest = { base, refined, replaced: base.refined, earlier, depth: depthOf(earlier) + 1 };
    base.refined = refined;
    return refined;
  }

  /** Makes another path the current one. */
  switchTo(path: Refinement | undefined): void {
    if (path === this.latest) return;
    const common = commonPart(this.latest, path);
    for (let undone = this.latest; undone && undone !== common; undone = undone.earlier) {
      undone.base.refined = undone.replaced;
    }
    const redone: Refinement[] = [];
    for (let step = path; step && step !== common; step = step.earlier) redone.push(step);
    for (let i = redone.length - 1; i >= 0; i--) redone[i].base.refined = redone[i].refined;
    this.latest = path;
  }
}

export function commonPart(one: Refinement | undefined, other: Refinement | undefined): Refinement | undefined {
  let [a, b] = [one, other];
  while (a && b && a !== b) {
    if (a.depth >= b.depth) a = a.earlier;
    else b = b.earlier;
  }
  return a === b ? a : undefined;
}

function depthOf(refinement: Refinement | undefined): number {
  return refinement?.depth ?? 0;
}
