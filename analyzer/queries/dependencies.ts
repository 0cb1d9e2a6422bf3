import type { Image } from '../../model/image.ts';
import { isApplication } from '../derivations/facts.ts';
import { type Retained, retainedBy } from '../derivations/retained.ts';
import { measureSources, type Size, weightOf } from './summary.ts';

/** What one JAR, folder or module of the JDK costs. */
export interface Dependency extends Size {
  /** An index into `Image.sources`. */
  readonly source: number;
  /** Reachable or not. */
  readonly allClasses: number;
  /** What it alone keeps alive elsewhere. Not worked out for the JDK, whose modules are not the user's to drop. */
  readonly retained?: Retained;
}

/** Every entry of the two paths, and the JDK's modules that add something; the largest first. */
export function dependenciesOf(image: Image): Dependency[] {
  const { sizes } = measureSources(image);
  const unreachable = image.sources.map((_, source) => image.misses.shadowed[source]?.length ?? 0);
  for (const source of image.misses.classes.sources) if (source >= 0) unreachable[source]++;
  const own = [...image.sources.keys()].filter((source) => isApplication(image.sources[source]));
  const retained = retainedBy(image, own);

  return sizes
    .map((size, source) => ({
      ...size,
      source,
      allClasses: size.classes + unreachable[source],
      retained: retained[own.indexOf(source)],
    }))
    .filter(({ source, classes, resources }) => own.includes(source) || classes + resources > 0)
    .sort((a, b) => weightOf(b) - weightOf(a) || b.classes - a.classes);
}
