import type { Chain } from '../../../model/chain.ts';
import type { Image } from '../../../model/image.ts';
import type { LayerPolicy } from '../../../model/module.ts';
import type { Subject } from '../../../model/subject.ts';
import { didYouMean } from '../../../model/suggest.ts';
import { matchesWildcard } from '../../../model/wildcards.ts';
import { modulesByName } from '../../image/layer-view.ts';
import type { Explanation } from '../why/explanation.ts';
import { why } from '../why.ts';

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
    message: `${pattern} matches no ${what} on the class path, on the module path or in the JDK.`,
    fix: didYouMean(pattern, names) ?? 'Correct the name. If it is meant to be absent, set "allowEmpty": true.',
  };
}

/**
 * Adds the explanations. One new `requires` brings a whole tree of modules: those come last, and each only names the
 * one that requires it.
 */
export function explained(image: Image, violations: readonly Violation[], layer: LayerPolicy): Violation[] {
  const modules = modulesByName(image);
  const blamed = new Set(violations.flatMap(({ subject }) => (subject?.kind === 'module' ? [subject.name] : [])));
  const bringerOf = ({ subject }: Violation): string | undefined => {
    const reason = image.layers[layer].find(({ name }) => subject?.kind === 'module' && name === subject.name)?.reason;
    const idle = subject && modules.get(subject.name)?.uses.length === 0;
    return idle && reason?.kind === 'required' && blamed.has(reason.by) ? reason.by : undefined;
  };
  return [
    ...violations
      .filter((each) => !bringerOf(each))
      .map((each) => (each.subject ? { ...each, explanation: why(image, each.subject, { layer }) } : each)),
    ...violations
      .filter(bringerOf)
      .map((each) => ({ ...each, message: `${each.message} ${bringerOf(each)} requires it.` })),
  ];
}
