/** The call graph as a tree: each method hangs under the first call that a breadth-first search finds for it. */
import type { Image } from '../../../model/image.ts';
import type { Reason } from '../../../model/reason.ts';
import { type CallSite, callSitesOf, uncalledRoots } from './calls.ts';

export interface CallTreeNode {
  /** Counts from 0, in the order of the search. */
  readonly id: number;
  /** An index into `Image.methods`. */
  readonly method: number;
  readonly sites: readonly CallSite[];
  /** The call that it hangs under. Any other call only refers to it. */
  readonly parent?: CallSite;
  /** Why a root is one. */
  readonly reason?: Reason['kind'] | 'subject';
}

/** By method, in the order of the ids. */
export type CallTree = ReadonlyMap<number, CallTreeNode>;

/** Without a subject it holds every method, and the entry points come first with all that they call. */
export function callTree(image: Image, subject?: ReadonlySet<number>): CallTree {
  const tree = new Map<number, CallTreeNode>();
  const searched = new Set<CallSite['callees']>();

  function grow(roots: readonly (readonly [number, CallTreeNode['reason']])[]): void {
    const queue: CallTreeNode[] = [];
    const add = (method: number, origin: Pick<CallTreeNode, 'parent' | 'reason'>): void => {
      if (tree.has(method)) return;
      const node = { id: tree.size, method, sites: callSitesOf(image, method), ...origin };
      tree.set(method, node);
      queue.push(node);
    };
    for (const [method, reason] of roots) add(method, { reason });
    for (const { sites } of queue) {
      for (const site of sites) {
        if (searched.has(site.callees)) continue;
        if (site.kind === 'saturated') searched.add(site.callees);
        for (const callee of site.callees) add(callee, { parent: site });
      }
    }
  }

  if (subject) {
    grow([...subject].map((method) => [method, 'subject']));
  } else {
    const roots = [...uncalledRoots(image)];
    grow(roots.filter(([, reason]) => reason === 'entry-point'));
    grow(roots);
  }
  return tree;
}
