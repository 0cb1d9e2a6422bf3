/**
 * The profile declares no fields for the builder's own classes. A load of one is replaced by all that it can give,
 * unless values of the program pass through it: such a field becomes a static field of one stand-in class.
 */

import type { MemberEntry, Value } from '../../analyzer/graal/profile/format.ts';
import { Access } from '../../analyzer/input/classfile/access.ts';
import { groupBy } from '../../model/collections.ts';
import { descriptorOf, isPrimitive } from '../../model/descriptors.ts';
import { simpleNameOf } from '../../model/names.ts';
import { anyOf, COLLECTION } from './estimates.ts';
import { hasKind, type Knowledge, memberOf, ownerOf } from './knowledge.ts';

export const STATE_CLASS = 'com.oracle.svm.core.State';

export interface BuilderFields {
  contentsOf(field: string, type: string): Value[];
  /** The field of the stand-in class that takes its place, if any does. */
  standInOf(field: string): string | undefined;
  readonly standIns: readonly { readonly entry: MemberEntry; readonly initial: readonly Value[] }[];
}

export function builderFields({ recording, baseFields, inJdk, isGenerated }: Knowledge): BuilderFields {
  const effects = recording('code').flatMap((code) => code.effects ?? []);
  const stores = groupBy(
    effects.flatMap((effect) => (effect.kind === 'store' ? effect : [])),
    ({ field }) => field,
  );
  const initial = groupBy(recording('builderField'), ({ name }) => name);
  const initialOf = (field: string): Value[] | undefined => initial.get(field)?.flatMap(({ contents }) => contents);
  const storedIn = (field: string): Value[] => stores.get(field)?.flatMap(({ value }) => value.sources) ?? [];

  function contentsOf(field: string, type: string): Value[] {
    const known = initialOf(field);
    const stored = storedIn(field);
    const fresh = stored.length > 0 ? [isPrimitive(type) ? 0 : null] : [];
    const values = [...new Set([...(known ?? []), ...stored, ...fresh])];
    const { unsafe, opaque, state = [] } = baseFields.get(field) ?? {};
    // A field that the builder adds to a class of the JDK has no recorded contents.
    const isOpen = unsafe || opaque || !known || values.some((value) => hasKind(value, '$%*'));
    if (!isOpen) return values;
    const isOwn = COLLECTION.test(type) && [...values, ...state].some((value) => hasKind(value, '='));
    return [...values.filter((value) => hasKind(value, '@=')), ...(isOwn ? [...state, null] : anyOf(type))];
  }

  const passages = new Map<string, BuilderFields['standIns'][number]>();
  for (const effect of effects) {
    if (effect.kind !== 'load' || effect.jdk || isGenerated(ownerOf(effect.field))) continue;
    const { field, type } = effect;
    const isInBaseImage = baseFields.get(field)?.read || stores.get(field)?.some(({ seen }) => seen);
    if (isInBaseImage || !inJdk(type) || !storedIn(field).some((value) => hasKind(value, '$%'))) continue;
    const entry = [`${simpleNameOf(ownerOf(field))}$${memberOf(field)}`, descriptorOf(type), Access.Static] as const;
    passages.set(field, { entry, initial: [...(initialOf(field) ?? []), null] });
  }

  return {
    contentsOf,
    standInOf: (field) => (passages.has(field) ? `${STATE_CLASS}#${passages.get(field)?.entry[0]}` : undefined),
    standIns: [...passages.keys()].sort().flatMap((field) => passages.get(field) ?? []),
  };
}
