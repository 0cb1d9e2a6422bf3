import { groupBy } from '../../model/collections.ts';

/** One side's facts, each with what led to it. A fact is a class, `new ` and a class, or a method. */
export interface Trail {
  has(fact: string): boolean;
  /** The facts that it followed from, the more telling first, or else a reason in words. */
  premisesOf(fact: string): readonly string[];
}

export interface Cause {
  /** The first fact that only one side has. */
  readonly fact: string;
  /** What it followed from there. */
  readonly after: string;
  readonly differences: readonly string[];
}

/** The largest group first. */
export function groupByFirstCause(differences: readonly string[], trail: Trail, other: Trail): Cause[] {
  const groups = groupBy(differences, (difference) => firstCauseOf(difference, trail, other));
  return [...groups]
    .map(([fact, group]) => ({ fact, after: trail.premisesOf(fact).join(' and '), differences: group }))
    .sort((a, b) => b.differences.length - a.differences.length);
}

function firstCauseOf(difference: string, trail: Trail, other: Trail): string {
  const walked = new Set([difference]);
  let first = difference;
  for (const fact of walked) {
    first = fact;
    const earlier = trail
      .premisesOf(fact)
      .find((premise) => trail.has(premise) && !other.has(premise) && !walked.has(premise));
    if (earlier) walked.add(earlier);
  }
  return first;
}

/** The two sides number lambdas differently, so those of one class count as one. */
export function withoutLambdaNumbers(text: string): string {
  return text.replace(/\$\$Lambda\/\w+/g, '$$$$Lambda');
}
