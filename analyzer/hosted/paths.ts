/**
 * The paths through a method that branches on unknown values. One runs and the others wait. The one with the lowest bci
 * goes first, so that the arms of a branch meet, and are joined, before the code after them runs.
 */
import type { Version } from './journal.ts';
import type { Machine, PossibleThrow } from './machine.ts';
import { type JavaObject, type JavaValue, join } from './values.ts';

/** Beyond every bci. A path that has returned waits here, with its result on the stack. */
export const RETURNED = 0x10000;
/** The bci of a path that goes no further. */
export const ENDED = 0x10001;

/** A loop whose exit condition is unknown runs this many iterations, each joined with the one before. */
const UNCERTAIN_ITERATIONS = 4;

/** The part of a stack frame that differs between paths. */
interface RunningPath {
  readonly machine: Machine;
  readonly bci: number;
  readonly next: number;
  locals: JavaValue[];
  stack: JavaValue[];
}

interface State {
  readonly locals: JavaValue[];
  readonly stack: JavaValue[];
  readonly heap: Version;
}

interface Loop {
  /** When its back edge was last taken. */
  time: number;
  iterations: number;
  state?: State;
}

export class Paths {
  /** The exceptions with which some paths have left the method. */
  possibleThrow: PossibleThrow | undefined;
  private readonly waiting = new Map<number, { readonly state: State; readonly time: number }>();
  private readonly loops = new Map<number, Loop>();
  private time = 0;

  constructor(private readonly frame: RunningPath) {}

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
    const target = next <= bci && !this.takeBackEdge(next) ? ENDED : next;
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

  /** False when the loop has had enough iterations to show what it does. */
  private takeBackEdge(head: number): boolean {
    for (const inner of this.loops.keys()) if (inner > head) this.loops.delete(inner);
    const loop = this.loops.get(head) ?? { time: this.time, iterations: 0 };
    this.loops.set(head, loop);
    const mayHaveLeft = [...this.waiting.values()].some(({ time }) => time > loop.time);
    loop.time = this.time;
    if (!mayHaveLeft) return true;
    if (loop.state) this.absorb(loop.state);
    loop.state = this.capture();
    return ++loop.iterations < UNCERTAIN_ITERATIONS;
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
