import type { Image } from '../../../model/image.ts';
import type { LayerPolicy } from '../../../model/module.ts';
import { didYouMean } from '../../../model/suggest.ts';
import type { Chain, Explanation, Subject } from '../why/explanation.ts';
import { why } from '../why.ts';
import { matchesWildcard } from '../wildcards.ts';

/** One way in which an Image breaks a rule, or departs from its baseline. */
export interface Violation {
  readonly message: string;
  readonly subject?: Subject;
  /** Why the subject is in the image, or out. */
  readonly explanation?: Explanation;
  /** The code that leads from one module to another. */
  readonly chain?: Chain;
  readonly fix?: string;
}

/** Gives the names that a pattern stands for. `what` words the complaint when there are none. */
export type Select = (pattern: string, names: readonly string[], what: string) => string[];

export function matching(pattern: string, names: readonly string[]): string[] {
  return [...new Set(names.filter((name) => matchesWildcard(pattern, name)))];
}

export function selectsNothing(pattern: string, names: readonly string[], what: string): Violation {
  return {
    message: `${pattern} matches no ${what} on any path.`,
    fix: didYouMean(pattern, names) ?? 'Mend the name. If it is meant to be absent, set "allowEmpty": true.',
  };
}

export function explained(image: Image, violations: readonly Violation[], layer: LayerPolicy): Violation[] {
  return violations.map((each) =>
    each.subject ? { ...each, explanation: why(image, each.subject, { layer }) } : each,
  );
}
