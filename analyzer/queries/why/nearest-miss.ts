/** Follows what is out back, from referrer to referrer, to where it comes nearest to the image. */

import type { Image } from '../../../model/image.ts';
import type { ExclusionReason } from '../../../model/unreachable.ts';
import { isApplication } from '../../derivations/facts.ts';
import { type Unreachable, unreachableReferrer } from '../unreachable.ts';
import { configurationMisses, ownCondition } from './configuration-out.ts';
import type { Fix, Statement } from './explanation.ts';
import { grantAccess } from './fixes.ts';
import { exclusionOf, isNear, readable, referenceOf, verbOf } from './miss-statements.ts';

/** Referrers beyond these many are summed up, as what matters is where the trail meets the image. */
const MAX_REFERRERS = 3;
/** Stands for the length of a trail that never meets the image. */
const FAR = 1e6;
const FINAL_REASONS: ReadonlySet<ExclusionReason | undefined> = new Set([
  'abstract',
  'unlinkable',
  'substitution',
  'deleted',
]);

export interface Nearest {
  readonly reasons: readonly Statement[];
  readonly fixes: readonly Fix[];
}

/** The nearest miss among the classes of a module, a package or a JAR. Empty when none comes near. */
export function nearestOf(image: Image, classes: readonly Unreachable[]): Nearest & { readonly type?: Unreachable } {
  const named = new Set([
    ...image.misses.unmetEntries.filter(({ type, condition }) => type !== condition).map(({ type }) => type),
    ...image.misses.providers
      .filter(({ source }) => isApplication(image.sources[source]))
      .map(({ provider }) => provider),
  ]);
  const referenced = nearest(
    image,
    classes.filter(({ miss }) => miss.referrer),
  );
  const configured = classes.find(({ name }) => named.has(name));
  const type = referenced && (!configured || trailOf(image, referenced).length === 1) ? referenced : configured;
  return type ? { type, ...nearestMiss(image, type, `Its class ${type.name}`) } : { reasons: [], fixes: [] };
}

export function nearest(image: Image, candidates: readonly Unreachable[]): Unreachable | undefined {
  const distance = (each: Unreachable): number => {
    const trail = trailOf(image, each);
    return trail.some(isNear) ? trail.length : each.miss.referrer ? FAR : 2 * FAR;
  };
  const distances = candidates.map(distance);
  return candidates[distances.indexOf(distances.reduce((a, b) => Math.min(a, b), Infinity))];
}

/** It, what refers to it, what refers to that, and so on while they are out. */
function trailOf(image: Image, start: Unreachable): Unreachable[] {
  const trail = new Map<string, Unreachable>();
  for (
    let next: Unreachable | undefined = start;
    next && !trail.has(next.name);
    next = unreachableReferrer(image, next)
  ) {
    trail.set(next.name, next);
  }
  return [...trail.values()];
}

export function nearestMiss(image: Image, start: Unreachable, who: string): Nearest {
  const trail = tellingPart(image, trailOf(image, start));
  const last = trail[trail.length - 1];
  const subjectOf = (each: Unreachable): string => (readable(each) === readable(start) ? who : `That ${each.kind}`);
  const hops = trail.slice(0, -1).flatMap((each, index): Statement[] => {
    const referrer = readable(trail[index + 1]);
    // A bridge reads the same as the method that it calls.
    if (referrer === readable(each)) return [];
    return [{ id: 'referrer-out', message: `${subjectOf(each)} ${verbOf(each)} by ${referrer}, which is out too` }];
  });
  if (hops.length > MAX_REFERRERS + 1) {
    const message = `That leads back, through ${hops.length - MAX_REFERRERS} more that are out, to ${readable(last)}`;
    hops.splice(MAX_REFERRERS - 1, Infinity, { id: 'referrer-out', message });
  }
  const obstacles = (each: Unreachable): Statement[] => exclusionOf(image, each, subjectOf(each));
  const configured = configurationMisses(image, last, subjectOf(last));
  const reference = isNear(last) || configured.reasons.length === 0 ? referenceOf(image, last, subjectOf(last)) : [];
  return {
    reasons: [
      ...obstacles(start),
      ...hops,
      ...(hops.length === 0 ? [] : obstacles(last)),
      ...configured.reasons,
      ...reference,
      ...ownCondition(image, start, who),
    ],
    fixes: [
      ...(last.miss.denial ? grantAccess(image, last.miss.denial) : []),
      ...(last === start ? configured.fixes : []),
    ],
  };
}

/** A trail says nothing more once it meets what could never come in, or what the configuration nearly brings in. */
function tellingPart(image: Image, trail: readonly Unreachable[]): readonly Unreachable[] {
  const end = trail.findIndex(
    (each) => FINAL_REASONS.has(each.miss.obstacle) || configurationMisses(image, each, '').reasons.length > 0,
  );
  return end < 0 ? trail : trail.slice(0, end + 1);
}
