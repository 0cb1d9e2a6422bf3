import type { Image } from '../../model/image.ts';
import { formatPlace, type Place } from '../../model/place.ts';
import { perImage } from './per-image.ts';

/** An entry of a metadata file. */
export interface NamedEntry {
  /** The type, the pattern or the bundle that it is written for. */
  readonly name: string;
  readonly isType: boolean;
  readonly condition?: string;
}

const entriesByPlace = perImage(({ configuration: { metadata } }) => {
  const { reflection, jni, serialization, includedResources, bundles } = metadata;
  const entries = new Map<string, NamedEntry>();
  for (const { type, place, condition } of [...reflection, ...jni, ...serialization]) {
    if (type.kind === 'named') entries.set(formatPlace(place), { name: type.name, isType: true, condition });
  }
  for (const { pattern, place } of includedResources) entries.set(formatPlace(place), { name: pattern, isType: false });
  for (const { name, place } of bundles) entries.set(formatPlace(place), { name, isType: false });
  return entries;
});

/** Undefined for an option, and for an entry that has no one name, such as a proxy's. */
export function entryAt(image: Image, place: Place | undefined): NamedEntry | undefined {
  return place && !place.argument ? entriesByPlace(image).get(formatPlace(place)) : undefined;
}

/** The entry at a place, if it is written for another class than the one that it brings in. */
export function entryOfOtherClass(image: Image, place: Place | undefined, className: string): NamedEntry | undefined {
  const entry = entryAt(image, place);
  return entry?.isType && entry.name.replaceAll('[]', '') !== className.replaceAll('[]', '') ? entry : undefined;
}
