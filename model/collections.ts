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

/** The index of the first item that fails a test, in a list where all that pass it come first. */
export function partitionPoint<T>(items: readonly T[], isBefore: (item: T) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (isBefore(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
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

/** The result lives no longer than its key. */
export function weaklyMemoized<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const known = new WeakMap<K, V>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as V;
  };
}

/** For keys with dense ids, where an array is several times faster than a `Map`. */
export function memoizedById<K extends { readonly id: number }, V>(compute: (key: K) => V): (key: K) => V {
  const known: (V | typeof NOT_COMPUTED)[] = [];
  return (key) => {
    while (known.length <= key.id) known.push(NOT_COMPUTED);
    const stored = known[key.id];
    if (stored !== NOT_COMPUTED) return stored;
    const value = compute(key);
    known[key.id] = value;
    return value;
  };
}

const NOT_COMPUTED = Symbol();

/** Takes the items out of a worklist in order, those that are added meanwhile too. An item can come again. */
export function* drain<T>(worklist: Set<T>): Iterable<T> {
  for (const item of worklist) {
    worklist.delete(item);
    yield item;
  }
}
