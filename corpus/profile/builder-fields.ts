/** The profile has no fields for the builder's own classes, so a load of one is replaced by all that it can give. */
import type { Value } from '../../analyzer/builder/profile/format.ts';
import { isPrimitive } from '../../model/descriptors.ts';
import { anyOf } from './estimates.ts';
import { hasKind, type Knowledge } from './knowledge.ts';
import { groupBy } from './recording.ts';

/** The builder makes its own collections, so one of these is of the classes that it had in the floor. */
const COLLECTION = /^java\.util\.(concurrent\.Concurrent)?(Map|List|Set|Collection)$/;

export function builderFieldContents({ recording, floorFields }: Knowledge): (field: string, type: string) => Value[] {
  const effects = recording('code').flatMap((code) => code.effects ?? []);
  const stores = groupBy(
    effects.flatMap((effect) => (effect.kind === 'store' ? effect : [])),
    ({ field }) => field,
  );
  const initial = groupBy(recording('builderField'), ({ name }) => name);

  return (field, type) => {
    const known = initial.get(field)?.flatMap(({ contents }) => contents);
    const stored = stores.get(field)?.flatMap(({ value }) => value.sources) ?? [];
    const fresh = stored.length > 0 ? [isPrimitive(type) ? 0 : null] : [];
    const values = [...new Set([...(known ?? []), ...stored, ...fresh])];
    const { unsafe, opaque, state = [] } = floorFields.get(field) ?? {};
    // A field that the builder adds to a class of the JDK has no recorded contents.
    const isOpen = unsafe || opaque || !known || values.some((value) => hasKind(value, '$%*'));
    if (!isOpen) return values;
    const isOwn = COLLECTION.test(type) && [...values, ...state].some((value) => hasKind(value, '='));
    return [...values.filter((value) => hasKind(value, '@=')), ...(isOwn ? [...state, null] : anyOf(type))];
  };
}
