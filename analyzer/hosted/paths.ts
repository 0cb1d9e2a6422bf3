/**
 * The paths through a method that branches on unknown values. One runs and the others wait. The one with the lowest bci
 * goes first, so that the arms of a branch meet, and are joined, before the code after them runs.
 */
import { ENDED, type StackFrame } from './frame.ts';
import type { Version } from './journal.ts';
import { APPROXIMATION_STEPS, type PossibleThrow } from './machine.ts';
import { Stuck } from './signals.ts';
import { type JavaObject, type JavaValue, join } from './values.ts';

/** A loop that may have been left is joined with its last round from the first of these, and given up at the second. */
const ROUNDS_BEFORE_JOINING = 1;
const ROUNDS_BEFORE_LEAVING = 4;

interface State {
  readonly locals: JavaValue[];
  readonly stack: JavaValue[];
  readonly heap: Version;
}

interface Loop {
  /** When control last came round. */
  time: number;
  rounds: number;
  state?: State;
}

export function pathsOf(frame: StackFrame): Paths {
  if (!frame.forks) throw new Stuck('it branches on an unknown value');
  frame.paths ??= new Paths(frame);
  return frame.paths;
}

/** Control may go to any of the targets. */
export function fork(frame: StackFrame, targets: readonly number[]): void {
  const [first, ...others] = [...new Set(targets)].sort((a, b) => a - b);
  for (const target of others) pathsOf(frame).park(target);
  frame.machine.spend(APPROXIMATION_STEPS);
  frame.next = first;
}

export class Paths {
  /** What leaves the method by an exception. */
  possibleThrow: PossibleThrow | undefined;
  private readonly waiting = new Map<number, { readonly state: State; readonly time: number }>();
  private readonly loops = new Map<number, Loop>();
  private time = 0;

  constructor(private readonly frame: StackFrame) {}

  /** Leaves a copy of the running path waiting at a bci. */
  park(bci: number): void {
    const earlier = this.waiting.get(bci);
    let state = this.capture();
    if (earlier) {
      const running = state;
      this.absorb(earlier.state);
      state = this.capture();
      this.resume(running);
    }
    this.waiting.set(bci, { state, time: ++this.time });
  }

  /** Runs `steps` on a copy of the running path, which has the given heap. */
  onCopy(heap: Version, steps: () => void): void {
    const running = this.capture();
    this.frame.machine.journal.restore(heap);
    steps();
    this.resume(running);
  }

  /** The running path may leave the method with this exception. */
  leave(exception: JavaObject): void {
    const { journal } = this.frame.machine;
    const { exceptions = [], heap } = this.possibleThrow ?? {};
    if (heap) journal.absorb(heap);
    const known = exceptions.some(({ type }) => type === exception.type);
    this.possibleThrow = { exceptions: known ? exceptions : [...exceptions, exception], heap: journal.version() };
  }

  /** The bci to run next, in this path or in another. */
  advance(): number {
    const { bci, next } = this.frame;
    const target = next <= bci && !this.comeRound(next) ? ENDED : next;
    let lowest = ENDED;
    for (const waiting of this.waiting.keys()) lowest = Math.min(lowest, waiting);
    const other = this.waiting.get(lowest);
    if (!other || target < lowest) return target;
    this.waiting.delete(lowest);
    if (target === lowest) this.absorb(other.state);
    else {
      if (target !== ENDED) this.park(target);
      this.resume(other.state);
    }
    return lowest;
  }

  /** False when the loop has had enough rounds to show what it does. */
  private comeRound(head: number): boolean {
    for (const inner of this.loops.keys()) if (inner > head) this.loops.delete(inner);
    const loop = this.loops.get(head) ?? { time: this.time, rounds: 0 };
    this.loops.set(head, loop);
    const mayHaveLeft = [...this.waiting.values()].some(({ time }) => time > loop.time);
    loop.time = this.time;
    if (!mayHaveLeft || ++loop.rounds < ROUNDS_BEFORE_JOINING) return true;
    if (loop.state) this.absorb(loop.state);
    loop.state = this.capture();
    return loop.rounds < ROUNDS_BEFORE_LEAVING;
  }

  private capture(): State {
    const { locals, stack, machine } = this.frame;
    machine.spend(locals.length);
    return { locals: [...locals], stack: [...stack], heap: machine.journal.version() };
  }

  private resume({ locals, stack, heap }: State): void {
    this.frame.locals = [...locals];
    this.frame.stack = [...stack];
    this.frame.machine.journal.restore(heap);
  }

  private absorb({ locals, stack, heap }: State): void {
    const { frame } = this;
    const joined = (ours: JavaValue[], theirs: JavaValue[]): JavaValue[] =>
      ours.map((value, index) => (index < theirs.length ? join(value, theirs[index]) : value));
    frame.locals = joined(frame.locals, locals);
    frame.stack = joined(frame.stack, stack);
    frame.machine.journal.absorb(heap);
  }
}
