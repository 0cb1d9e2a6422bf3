/**
 * Shrinks the recorded heap. An object that a static field holds stays as it is, as code may fold its fields or compare
 * it with another. Other objects of one class are merged where they share a place: the entries of a map become one.
 */

import type { Value } from '../../analyzer/graal/profile/format.ts';
import { groupBy } from '../../model/collections.ts';
import { type Knowledge, memberOf } from './knowledge.ts';
import type { Records } from './recording.ts';

type Recorded = Records['object'];

export interface MergedObject {
  readonly type: string;
  readonly baseImage: boolean;
  readonly pinned: boolean;
  /** By the field's name. The elements of an array are under the empty name. */
  readonly places: ReadonlyMap<string, readonly Value[]>;
  readonly invokes: readonly string[];
}

function placesOf(objects: readonly Recorded[]): Map<string, Value[]> {
  const entries = objects.flatMap(({ fields = {}, elements }): [string, Value[]][] => [
    ...Object.entries(fields).map(([field, values]): [string, Value[]] => [memberOf(field), values]),
    ...(elements ? [['', elements] satisfies [string, Value[]]] : []),
  ]);
  const groups = groupBy(entries, ([name]) => name);
  return new Map([...groups].map(([name, group]) => [name, [...new Set(group.flatMap(([, values]) => values))]]));
}

/** `shared` lists further values that share a place. The result maps each reference to its merged object. */
export function mergeObjects(
  { objects }: Knowledge,
  pinned: ReadonlySet<Value>,
  shared: readonly (readonly Value[])[],
): Map<Value, MergedObject> {
  const leaders = new Map<Recorded, Recorded>();
  let changed = true;

  function leaderOf(object: Recorded): Recorded {
    let leader = object;
    for (let next = leaders.get(leader); next; next = leaders.get(leader)) leader = next;
    if (leader !== object) leaders.set(object, leader);
    return leader;
  }

  function merge(values: readonly Value[]): void {
    const free = values.flatMap((value) => (pinned.has(value) ? [] : (objects.get(value) ?? [])));
    // What the base image holds stays apart, or it would bring the rest into every image.
    for (const [first, ...others] of groupBy(free, ({ type, baseImage }) => `${type} ${baseImage}`).values()) {
      for (const other of others) {
        if (leaderOf(other) === leaderOf(first)) continue;
        leaders.set(leaderOf(other), leaderOf(first));
        changed = true;
      }
    }
  }

  const groups = (): Recorded[][] => [...groupBy(objects.values(), (object) => `${leaderOf(object).id}`).values()];
  const isEmpty = ({ fields, elements }: Recorded): boolean => !elements && Object.keys(fields ?? {}).length === 0;
  merge([...objects].flatMap(([reference, object]) => (isEmpty(object) ? [reference] : [])));
  for (const values of shared) merge(values);
  while (changed) {
    changed = false;
    // An object counts as being in each of its own places, which folds a chain of nodes into one.
    for (const group of groups()) for (const values of placesOf(group).values()) merge([`@${group[0].id}`, ...values]);
  }

  return new Map(
    groups().flatMap((group) => {
      const [{ id, type, baseImage = false }] = group;
      const invokes = baseImage ? [] : [...new Set(group.flatMap((object) => object.invokes ?? []))].sort();
      const merged = { type, baseImage, pinned: pinned.has(`@${id}`), places: placesOf(group), invokes };
      return group.map((object) => [`@${object.id}`, merged] as const);
    }),
  );
}
