/** Which release of GraalVM a build is predicted for. */
import { InputError } from '../../../model/diagnostic.ts';
import { NEWEST_GRAALVM, nearestGraalvm, parseGraalvm, type Release, releaseOf } from '../../../model/release.ts';
import { findJdk, type Jdk } from '../archive/find-jdk.ts';
import type { Surroundings } from './draft.ts';

type Search = Pick<Surroundings, 'archives' | 'jdk' | 'cwd' | 'env'>;

/** The one that `--graalvm` names, else the one nearest to the JDK, else the newest. */
export function chooseRelease(search: Search, named: string | undefined): Release {
  const graalvm =
    named === undefined
      ? nearestGraalvm(jdkIfAny(search, NEWEST_GRAALVM)?.feature ?? NEWEST_GRAALVM)
      : parseGraalvm(named);
  return releaseOf(graalvm, named, jdkIfAny(search, graalvm)?.version);
}

/** Only the analysis needs a JDK, and it says what is wrong if there is none. */
export function jdkIfAny({ archives, jdk, cwd, env }: Search, preferredFeature: number): Jdk | undefined {
  try {
    return findJdk(archives, { jdk, cwd, env, preferredFeature });
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
