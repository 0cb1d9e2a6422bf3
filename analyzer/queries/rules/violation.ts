import type { Premise } from '../../../model/reason.ts';
import { suggest } from '../../../model/suggest.ts';
import { matchesWildcard } from '../wildcards.ts';

/** One way in which an Image breaks a rule, or departs from its baseline. */
export interface Violation {
  readonly message: string;
  /** What to ask `why` about. */
  readonly subject?: string;
  /** The code that leads from one module to another. */
  readonly trail?: readonly Premise[];
  readonly fix?: string;
}

/** Gives the names that a pattern stands for. `what` words the complaint when there are none. */
export type Select = (pattern: string, names: Iterable<string>, what: string) => string[];

export function matching(pattern: string, names: Iterable<string>): string[] {
  return [...new Set(names)].filter((name) => matchesWildcard(pattern, name));
}

export function selectsNothing(pattern: string, names: Iterable<string>, what: string): Violation {
  const [near] = suggest(pattern, names, 1);
  return {
    message: `${pattern} matches no ${what} on any path, so the rule checks nothing.`,
    fix: near ? `Did you mean ${near}?` : 'Mend the name. If it is meant to be absent, set "allowEmpty": true.',
  };
}
