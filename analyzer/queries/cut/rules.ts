/** A system of rules over integer nodes, some of which a removal can switch off. It knows nothing of Java. */
export const NONE = -1;

/** Rule `i` derives `conclusions[i]` from `premises[i]` and `receivers[i]`, unless the item `items[i]` is removed. */
export interface Rules {
  readonly conclusions: readonly number[];
  readonly premises: readonly number[];
  readonly receivers: readonly number[];
  readonly items: readonly number[];
  readonly nodeCount: number;
  readonly itemCount: number;
  /** The node to get rid of. */
  readonly goal: number;
}

/** Marks the nodes that hold when the marked items are removed. */
export type Closure = (removed: Uint8Array) => Uint8Array;

export function closureOf({ conclusions, premises, receivers, items, nodeCount }: Rules): Closure {
  // For each node a linked list of its uses: `2 * rule` as the premise, and one more as the receiver.
  const heads = new Int32Array(nodeCount).fill(NONE);
  const nexts = new Int32Array(2 * conclusions.length);
  const link = (node: number, use: number): void => {
    if (node === NONE) return;
    nexts[use] = heads[node];
    heads[node] = use;
  };
  const roots: number[] = [];
  for (let rule = 0; rule < conclusions.length; rule++) {
    link(premises[rule], 2 * rule);
    link(receivers[rule], 2 * rule + 1);
    if (premises[rule] === NONE && receivers[rule] === NONE) roots.push(rule);
  }

  return (removed) => {
    const holds = new Uint8Array(nodeCount);
    const pending: number[] = [];
    const given = (node: number): boolean => node === NONE || holds[node] === 1;
    const apply = (rule: number): void => {
      if (holds[conclusions[rule]] === 1 || !given(premises[rule]) || !given(receivers[rule])) return;
      if (items[rule] !== NONE && removed[items[rule]] === 1) return;
      holds[conclusions[rule]] = 1;
      pending.push(conclusions[rule]);
    };
    roots.forEach(apply);
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      for (let use = heads[node]; use !== NONE; use = nexts[use]) apply(use >> 1);
    }
    return holds;
  };
}
