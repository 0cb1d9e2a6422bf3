/** Runs the bytecode of one method. */
import type { Code } from '../input/classfile/code.ts';
import { nextInstruction } from '../jvm/bytecode/instructions.ts';
import type { JavaMethod } from '../jvm/types.ts';
import { type Instruction, StackFrame } from './frame.ts';
import { ARITHMETIC } from './instructions/arithmetic.ts';
import { ARRAYS } from './instructions/arrays.ts';
import { CALLS } from './instructions/calls.ts';
import { CONTROL } from './instructions/control.ts';
import { MOVES } from './instructions/moves.ts';
import { OBJECTS } from './instructions/objects.ts';
import type { Machine, PossibleThrow } from './machine.ts';
import { ENDED, RETURNED } from './paths.ts';
import { Stuck, Thrown } from './signals.ts';
import type { JavaObject, JavaValue } from './values.ts';

const INSTRUCTIONS: Instruction[] = [];
for (const [opcode, instruction] of [...MOVES, ...ARITHMETIC, ...CONTROL, ...OBJECTS, ...ARRAYS, ...CALLS]) {
  INSTRUCTIONS[opcode] = instruction;
}

/** Returns the method's result, or null for a void method. */
export function execute(machine: Machine, method: JavaMethod, code: Code, args: readonly JavaValue[]): JavaValue {
  const frame = new StackFrame(machine, method, code, args);
  machine.frame = frame;
  try {
    const iterations = machine.iterations === Number.POSITIVE_INFINITY ? undefined : [];
    while (frame.bci < RETURNED) {
      try {
        run(frame, iterations);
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

function run(frame: StackFrame, iterations: number[] | undefined): void {
  const { machine, bytes } = frame;
  for (let bci = frame.bci; bci < RETURNED; bci = frame.bci) {
    machine.spend(1);
    frame.next = nextInstruction(bytes, bci);
    INSTRUCTIONS[bytes[bci]](frame);
    if (machine.possibleThrow && frame.forks) mayThrowIn(frame, machine.possibleThrow);
    if (iterations && frame.next <= bci) countIteration(frame, iterations);
    frame.bci = frame.paths ? frame.paths.advance() : frame.next;
  }
}

/** `iterations` holds the head and the count of each loop that control is in, outermost first. */
function countIteration({ next: head, machine }: StackFrame, iterations: number[]): void {
  while (iterations.length > 0 && iterations[iterations.length - 2] > head) iterations.length -= 2;
  if (iterations[iterations.length - 2] !== head) iterations.push(head, 0);
  if (++iterations[iterations.length - 1] > machine.iterations) throw new Stuck('a loop repeats too often');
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
  const paths = frame.forkedPaths();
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
