/** What the findings about classes that are initialized at build time have in common. */
import { basename } from 'node:path';
import type { Finding } from '../../../model/finding.ts';
import type { Site } from '../../hosted/build-time-jvm.ts';
import type { JavaType } from '../../jvm/types.ts';
import type { Inspection } from '../inspection.ts';
import { locate, placeOfClass } from '../sites.ts';

/** The place of the instruction at fault, or else of the class, and the class as the premise if it is reachable. */
export function locateInitializer(
  { build }: Inspection,
  type: JavaType,
  site?: Site,
): Pick<Finding, 'place' | 'premise'> {
  const place = site ? locate(build, site).place : placeOfClass(build, type);
  return build.discoveries.isReachable(type) ? { place, premise: { kind: 'class', name: type.name } } : { place };
}

/** An estimate of the image heap holds objects that the real one does not, and so makes more of a library reachable. */
export function isSureToBeReached({ image, ownership }: Inspection, type: JavaType): boolean {
  return ownership.ofType(type) === 'own' || !image.gaps.some(({ id }) => id === 'initializer-estimated');
}

export function buildFailure(isCertain: boolean, cause: string): Pick<Finding, 'severity' | 'message'> {
  return {
    severity: isCertain ? 'error' : 'warning',
    message: `The build ${isCertain ? 'will' : 'may'} fail: ${cause}.`,
  };
}

/** The builder refuses a class that is named for both times, so an option that names it has to be removed. */
export function howToDefer({ builder }: Inspection, type: JavaType): string {
  const rule = builder.initialization.buildTime.policy.forcingRuleOf(type);
  if (!rule) return `Initialize the class at run time with --initialize-at-run-time=${type.name}`;
  const { file, entry } = rule.place;
  const where = entry ? ` in ${entry} of ${basename(file ?? '')}` : '';
  return `Initialize the class at run time: remove ${rule.name} from --initialize-at-build-time${where}`;
}
