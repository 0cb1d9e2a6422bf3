/** The answer to "why is this in the image?" or "why is it not?", as data. `why --format json` prints it as it is. */

import type { Chain } from '../../../model/chain.ts';
import type { ReachabilityMetadata } from '../../../model/finding.ts';
import type { Place } from '../../../model/place.ts';
import type { Subject } from '../../../model/subject.ts';

export interface Explanation {
  /** For a bare name that fits nothing, the kind is a guess. */
  readonly subject: Subject;
  /** `unknown`: no input has that name, or the inputs do not tell. */
  readonly status: 'in' | 'out' | 'unknown';
  /** The answer in one sentence. */
  readonly summary: string;
  /** The strongest reason first, or for what is out, the nearest miss. */
  readonly reasons: readonly Statement[];
  /** Each is enough alone. The smallest comes first. */
  readonly fixes: readonly Fix[];
  /** What may have been meant instead. */
  readonly suggestions: readonly Subject[];
}

export interface Statement {
  /** Stable and in kebab case, such as `only-static`. `docs/why.md` lists them. */
  readonly id: string;
  readonly message: string;
  readonly place?: Place;
  readonly chain?: Chain;
}

export interface Fix {
  readonly message: string;
  /** Arguments of `native-image` to add. */
  readonly add?: readonly string[];
  /** Path entries, arguments or metadata entries to take out. */
  readonly remove?: readonly Place[];
  /** The content of a `reachability-metadata.json` to add. */
  readonly metadata?: ReachabilityMetadata;
  /** The same by the names of the files, for a release that needs `reflect-config.json` and its kin. */
  readonly files?: Readonly<Record<string, object>>;
}

/** An explanation but for its subject. What is left out is empty. */
export type Answer = Pick<Explanation, 'status' | 'summary'> &
  Partial<Pick<Explanation, 'reasons' | 'fixes' | 'suggestions'>>;
