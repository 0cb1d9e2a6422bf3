/**
 * A backtracking matcher, as Java's is. JavaScript's own would be faster, but it lacks inline flags and atomic groups,
 * and cannot be stopped once a pattern has turned out to take exponential time.
 */
import type { CharTest, Repeat, Tree } from './tree.ts';

/** Matches the rest of the pattern from a position. */
export type Step = (at: number) => boolean;

export interface MatchState {
  text: string;
  /** The start and the end of what each group last matched. */
  captures: (readonly [number, number] | undefined)[];
  /** Called at each point that the matcher may come back to. It throws to stop the search. */
  spend(steps: number): void;
}

export function compileStep(tree: Tree, next: Step, state: MatchState): Step {
  switch (tree.kind) {
    case 'char':
      return (at) => {
        const after = advance(state.text, at, tree.test);
        return after >= 0 && next(after);
      };
    case 'anchor':
      return (at) => tree.holds(state.text, at) && next(at);
    case 'sequence':
      return tree.parts.reduceRight((rest, part) => compileStep(part, rest, state), next);
    case 'choice': {
      const options = tree.parts.map((part) => compileStep(part, next, state));
      return (at) => {
        state.spend(options.length);
        return options.some((option) => option(at));
      };
    }
    case 'repeat':
      return tree.body.kind === 'char' && !tree.lazy ? run(tree, tree.body.test, next, state) : loop(tree, next, state);
    case 'capture':
      return capture(tree.group, tree.body, next, state);
    case 'reference':
      return reference(tree.group, tree.fold, next, state);
    case 'atomic': {
      let end = 0;
      const stop: Step = (at) => {
        end = at;
        return true;
      };
      const body = compileStep(tree.body, stop, state);
      return (at) => body(at) && next(end);
    }
    case 'look': {
      const holds = tree.behind ? behind(tree.body, state) : compileStep(tree.body, () => true, state);
      return (at) => holds(at) !== tree.negated && next(at);
    }
  }
}

/** The position after one character that passes the test, or -1. */
function advance(text: string, at: number, test: CharTest): number {
  const code = text.codePointAt(at);
  return code !== undefined && test(code) ? at + (code > 0xffff ? 2 : 1) : -1;
}

/** A greedy repetition of one character, which needs no recursion. */
function run({ min, max }: Repeat, test: CharTest, next: Step, state: MatchState): Step {
  return (start) => {
    const { text } = state;
    let at = start;
    let count = 0;
    for (let after = advance(text, at, test); after >= 0 && count < max; after = advance(text, at, test)) {
      at = after;
      count++;
    }
    state.spend(count + 1);
    for (; count >= min; count--) {
      if (next(at)) return true;
      at -= (text.codePointAt(at - 2) ?? 0) > 0xffff ? 2 : 1;
    }
    return false;
  };
}

function loop({ body, min, max, lazy }: Repeat, next: Step, state: MatchState): Step {
  // The round that is under way. An enclosing loop may enter this one again, so each entry puts back what it found.
  let round = { count: 0, start: 0 };
  // A round that matched nothing ends the loop.
  const once = compileStep(body, (at) => (at === round.start ? next(at) : proceed(at, round.count)), state);

  function enter(at: number, count: number): boolean {
    const outer = round;
    round = { count: count + 1, start: at };
    const matched = once(at);
    round = outer;
    return matched;
  }

  function proceed(at: number, count: number): boolean {
    state.spend(1);
    if (count < min) return enter(at, count);
    if (count >= max) return next(at);
    return lazy ? next(at) || enter(at, count) : enter(at, count) || next(at);
  }

  return (at) => proceed(at, 0);
}

function capture(group: number, tree: Tree, next: Step, state: MatchState): Step {
  let start = 0;
  const close: Step = (at) => {
    const before = state.captures[group];
    state.captures[group] = [start, at];
    if (next(at)) return true;
    state.captures[group] = before;
    return false;
  };
  const body = compileStep(tree, close, state);
  return (at) => {
    const outer = start;
    start = at;
    const matched = body(at);
    start = outer;
    return matched;
  };
}

function reference(group: number, fold: (code: number) => number, next: Step, state: MatchState): Step {
  return (at) => {
    const { text, captures } = state;
    const [start, end] = captures[group] ?? [0, Infinity];
    if (at + end - start > text.length) return false;
    for (let i = 0; i < end - start; i++) {
      if (fold(text.charCodeAt(start + i)) !== fold(text.charCodeAt(at + i))) return false;
    }
    return next(at + end - start);
  };
}

function behind(tree: Tree, state: MatchState): Step {
  let end = 0;
  const body = compileStep(tree, (at) => at === end, state);
  return (at) => {
    state.spend(at);
    end = at;
    for (let start = at; start >= 0; start--) if (body(start)) return true;
    return false;
  };
}
