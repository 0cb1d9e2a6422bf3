/** Runs the bytecode of one method. */
import type { Code } from '../input/classfile/code.ts';
import { nextInstruction } from '../jvm/bytecode/instructions.ts';
import type { JavaMethod } from '../jvm/types.ts';
import { ENDED, type Instruction, RETURNED, StackFrame } from './frame.ts';
import { ARITHMETIC } from './instructions/arithmetic.ts';
import { ARRAYS } from './instructions/arrays.ts';
import { CALLS } from './instructions/calls.ts';
import { CONTROL } from './instructions/control.ts';
import { MOVES } from './instructions/moves.ts';
import { OBJECTS } from './instructions/objects.ts';
import type { Machine, PossibleThrow } from './machine.ts';
import { pathsOf } from './paths.ts';
import { Stuck, Thrown } from './signals.ts';
import type { JavaObject, JavaValue } from './values.ts';

const INSTRUCTIONS: Instruction[] = [];
for (const [opcode, instruction] of [...MOVES, ...ARITHMETIC, ...CONTROL, ...OBJECTS, ...ARRAYS, ...CALLS]) {
  INSTRUCTIONS[opcode] = instruction;
}

/** Null for a void method. */
export function execute(machine: Machine, method: JavaMethod, code: Code, args: readonly JavaValue[]): JavaValue {
  const frame = new StackFrame(machine, method, code, args);
  machine.frame = frame;
  try {
    const rounds = machine.iterations === Number.POSITIVE_INFINITY ? undefined : [];
    while (frame.bci < RETURNED) {
      try {
        run(frame, rounds);
      } catch (signal) {
        if (!(signal instanceof Thrown)) throw signal;
        throwIn(frame, signal);
      }
    }
    return outcomeOf(frame);
  } finally {
    machine.frame = frame.caller;
  }
}

function run(frame: StackFrame, rounds: number[] | undefined): void {
  const { machine, bytes } = frame;
  for (let bci = frame.bci; bci < RETURNED; bci = frame.bci) {
    machine.spend(1);
    frame.next = nextInstruction(bytes, bci);
    INSTRUCTIONS[bytes[bci]](frame);
    if (machine.possibleThrow && frame.forks) mayThrowIn(frame, machine.possibleThrow);
    if (rounds && frame.next <= bci) countRound(frame, rounds);
    frame.bci = frame.paths ? frame.paths.advance() : frame.next;
  }
}

/** `rounds` holds the head and the count of each loop that control is in, outermost first. */
function countRound({ next: head, machine }: StackFrame, rounds: number[]): void {
  while (rounds.length > 0 && rounds[rounds.length - 2] > head) rounds.length -= 2;
  if (rounds[rounds.length - 2] !== head) rounds.push(head, 0);
  if (++rounds[rounds.length - 1] > machine.iterations) throw new Stuck('a loop repeats too often');
}

function throwIn(frame: StackFrame, thrown: Thrown): void {
  const { machine } = frame;
  if (machine.possibleThrow && frame.forks) mayThrowIn(frame, machine.possibleThrow);
  const handler = handlerOf(frame, thrown.exception);
  if (handler === undefined && !frame.paths) throw thrown;
  if (handler === undefined) frame.paths?.leave(thrown.exception);
  frame.stack = [thrown.exception];
  frame.next = handler ?? ENDED;
  frame.bci = frame.paths ? frame.paths.advance() : frame.next;
}

function mayThrowIn(frame: StackFrame, { exceptions, heap }: PossibleThrow): void {
  frame.machine.possibleThrow = undefined;
  const paths = pathsOf(frame);
  for (const exception of exceptions) {
    paths.onCopy(heap, () => {
      const handler = handlerOf(frame, exception);
      frame.stack = [exception];
      if (handler === undefined) paths.leave(exception);
      else paths.park(handler);
    });
  }
}

function handlerOf({ code, links, bci }: StackFrame, { type }: JavaObject): number | undefined {
  const catches = (index: number): boolean => index === 0 || type.supertypes.some((t) => t === links.type(index));
  return code.handlers.find(({ start, end, catchType }) => start <= bci && bci < end && catches(catchType))?.target;
}

function outcomeOf({ machine, bci, stack, paths }: StackFrame): JavaValue {
  const leaving = paths?.possibleThrow;
  if (bci === RETURNED) {
    if (leaving) machine.possibleThrow = leaving;
    return stack[0];
  }
  if (!leaving) throw new Stuck('it may never return');
  const [exception, ...others] = leaving.exceptions;
  machine.journal.restore(leaving.heap);
  if (others.length > 0) machine.possibleThrow = { exceptions: others, heap: leaving.heap };
  throw new Thrown(exception);
}
