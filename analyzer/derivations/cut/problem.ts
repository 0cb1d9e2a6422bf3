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

/** What still holds when some items are removed. Both lists have a 1 for yes. Nothing is derived past the goal. */
export interface Remainder {
  readonly holds: Uint8Array;
  readonly removed: Uint8Array;
  /** Puts an item back, unless the goal would then hold. */
  restoreIfHarmless(item: number): void;
}

export type Closure = (removed: Iterable<number>) => Remainder;

export function closureOf({ conclusions, premises, receivers, items, nodeCount, itemCount, goal }: Rules): Closure {
  const [byPremise, byReceiver] = [premises, receivers].map((column) => rulesBy(column, nodeCount));
  const byItem = rulesBy(items, itemCount);
  const roots = [...conclusions.keys()].filter((rule) => premises[rule] === NONE && receivers[rule] === NONE);

  return (cut) => {
    const holds = new Uint8Array(nodeCount);
    const removed = new Uint8Array(itemCount);
    for (const item of cut) removed[item] = 1;
    let derived: number[] = [];
    const given = (node: number): boolean => node === NONE || holds[node] === 1;
    const apply = (rule: number): void => {
      if (holds[conclusions[rule]] === 1 || !given(premises[rule]) || !given(receivers[rule])) return;
      if (items[rule] !== NONE && removed[items[rule]] === 1) return;
      holds[conclusions[rule]] = 1;
      derived.push(conclusions[rule]);
    };
    const spread = (): void => {
      for (let at = 0; at < derived.length && holds[goal] === 0; at++) {
        byPremise(derived[at], apply);
        byReceiver(derived[at], apply);
      }
    };
    roots.forEach(apply);
    spread();
    return {
      holds,
      removed,
      restoreIfHarmless(item) {
        derived = [];
        removed[item] = 0;
        byItem(item, apply);
        spread();
        if (holds[goal] === 0) return;
        removed[item] = 1;
        for (const node of derived) holds[node] = 0;
      },
    };
  };
}

/** Visits the rules that have a value in a column, which it keeps as a linked list for each value. */
function rulesBy(column: readonly number[], limit: number): (value: number, visit: (rule: number) => void) => void {
  const heads = new Int32Array(limit).fill(NONE);
  const nexts = new Int32Array(column.length);
  for (let rule = 0; rule < column.length; rule++) {
    if (column[rule] === NONE) continue;
    nexts[rule] = heads[column[rule]];
    heads[column[rule]] = rule;
  }
  return (value, visit) => {
    for (let rule = heads[value]; rule !== NONE; rule = nexts[rule]) visit(rule);
  };
}
