/** A name of which only a part is known, such as `"com.example." + kind + "Codec"`. */

import { matchesWildcard } from '../../../model/wildcards.ts';
import { listed } from '../../../model/wording.ts';
import { librarySources } from '../../graal/class-lists.ts';
import type { Source } from '../../input/modules/program.ts';
import type { Inspection } from '../inspection.ts';
import type { Lookup } from '../lookups.ts';
import { HOLE, type Value } from '../values/value.ts';

export interface Namespace {
  namesIn(source: Source): readonly string[];
  isRegistered(name: string): boolean;
}

const MAY_BE_IN_JDK = /^(\*|(javax?|jdk|sun|com.sun)\W)/;

/** A clause that says what is known of the name. Undefined when all that it can be is registered, or absent. */
export function doubtAbout(
  { build, ownership }: Inspection,
  { call }: Lookup,
  name: Value,
  namespace: Namespace,
): string | undefined {
  // Searching the paths is only worth its time for the user's own code.
  const isTelling = typeof name === 'string' && /\w/.test(name) && ownership.ofType(call.method.owner) === 'own';
  if (!isTelling) return 'the name is only known at run time';
  const pattern = name.replaceAll(HOLE, '*');
  const candidates = librarySources(build.program).flatMap((source) =>
    namespace.namesIn(source).filter((each) => matchesWildcard(pattern, each)),
  );
  if (candidates.length === 0) return MAY_BE_IN_JDK.test(pattern) ? `the name is ${pattern}` : undefined;
  const open = [...new Set(candidates)].filter((each) => !namespace.isRegistered(each)).sort();
  return open.length === 0 ? undefined : `the name is ${pattern}, and the image has no entry for ${listed(open)}`;
}
