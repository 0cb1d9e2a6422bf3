/** What the standard library of Node 20 lacks for lists and maps. */

/** Adds an item to the list under a key. */
export function append<K, V>(lists: Map<K, V[]>, key: K, item: V): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** The groups are in the order of their first items. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

/** In the order of `compareText`, which is also that of `sort`. */
export function sortedUnique(texts: Iterable<string>): string[] {
  return unique(texts).sort();
}

export function allOrNone<T>(items: readonly (T | undefined)[]): T[] | undefined {
  const present = items.filter((item) => item !== undefined);
  return present.length === items.length ? present : undefined;
}

export function memoized<K, V>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    const stored = known.get(key);
    if (stored !== undefined || known.has(key)) return stored as V;
    const value = compute(key);
    known.set(key, value);
    return value;
  };
}

/** Takes the items out of a worklist in order, those that are added meanwhile too. An item can come again. */
export function* drain<T>(worklist: Set<T>): Iterable<T> {
  for (const item of worklist) {
    worklist.delete(item);
    yield item;
  }
}
