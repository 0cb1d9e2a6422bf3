/** Regular expressions with the meaning that `java.util.regex` gives them. */
import { LIMITS } from '../../../model/limits.ts';
import { type NamePattern, PatternError } from './name-pattern.ts';
import { compileStep, type MatchState, type Step } from './regex/backtracking.ts';
import { parseRegex } from './regex/parse.ts';
import type { Tree } from './regex/tree.ts';

export interface JavaRegex extends NamePattern {
  /** Does any part of the text match? */
  find(text: string): boolean;
}

/** Throws a `PatternError` where Java would throw a `PatternSyntaxException`. */
export function compileRegex(source: string): JavaRegex {
  const tree = parseRegex(source);
  const literals = literalRuns(tree);
  const required = literals.reduce(longer);
  const tooSlow = (): PatternError => new PatternError('takes too long to match');

  let allowance: number = LIMITS.regexSteps;
  const state: MatchState = {
    text: '',
    captures: [],
    spend(steps) {
      allowance -= steps;
      if (allowance < 0) throw tooSlow();
    },
  };

  function attempt(text: string, step: Step, lastStart: number): boolean {
    if (!text.includes(required)) return false;
    allowance = Math.min(LIMITS.regexSteps, allowance + LIMITS.regexStepsPerName);
    state.text = text;
    state.captures = [];
    try {
      for (let start = 0; start <= lastStart; start++) if (step(start)) return true;
      return false;
    } catch (error) {
      // A group that repeats thousands of times exhausts the stack, in Java too.
      throw error instanceof RangeError ? tooSlow() : error;
    }
  }

  const whole = compileStep(tree, (at) => at === state.text.length, state);
  const part = compileStep(tree, () => true, state);
  return {
    prefix: literals[0],
    infix: literals.slice(1).reduce(longer, ''),
    matches: (name) => attempt(name, whole, 0),
    find: (text) => attempt(text, part, text.length),
  };
}

function longer(a: string, b: string): string {
  return b.length > a.length ? b : a;
}

/** Texts that every match holds, in order. It starts with the first, which may be empty. */
function literalRuns(tree: Tree): string[] {
  const runs = [''];
  const visit = (part: Tree): void => {
    if (part.kind === 'sequence') part.parts.forEach(visit);
    else if (part.kind === 'capture' || part.kind === 'atomic') visit(part.body);
    else if (part.kind === 'char' && part.literal !== undefined) runs[runs.length - 1] += part.literal;
    else if (part.kind !== 'anchor' && part.kind !== 'look') runs.push('');
  };
  visit(tree);
  return runs;
}
