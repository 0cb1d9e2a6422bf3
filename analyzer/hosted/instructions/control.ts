/** Branches, returns and `athrow`. */
import { jumpTarget, readSwitch } from '../../jvm/bytecode/instructions.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import type { Instruction, StackFrame } from '../frame.ts';
import { RETURNED } from '../paths.ts';
import { Stuck, Thrown } from '../signals.ts';
import {
  type Alternative,
  alternativesOf,
  JavaObject,
  type JavaValue,
  oneOf,
  UnknownInstance,
  ValueSet,
} from '../values.ts';
import { type InstructionTable, series, WIDTHS } from './table.ts';

type Test = (a: number, b: number) => boolean;

const TESTS: readonly Test[] = [
  (a, b) => a === b,
  (a, b) => a !== b,
  (a, b) => a < b,
  (a, b) => a >= b,
  (a, b) => a > b,
  (a, b) => a <= b,
];

/** `taken` is undefined where it is not known. */
function branch(frame: StackFrame, taken: boolean | undefined): void {
  if (taken) frame.next = jumpTarget(frame.bytes, frame.bci);
  else if (taken === undefined) frame.fork([frame.next, jumpTarget(frame.bytes, frame.bci)]);
}

function compareInts(frame: StackFrame, test: Test, b: JavaValue): void {
  const a = frame.pop();
  branch(frame, typeof a === 'number' && typeof b === 'number' ? test(a, b) : undefined);
}

function compareReferences(frame: StackFrame, whenSame: boolean, b: JavaValue): void {
  const same = areSame(frame.pop(), b);
  branch(frame, same === undefined ? undefined : same === whenSame);
}

/** After a test of a value that may be null, the arm on which it is not null knows that. */
function testNull(frame: StackFrame, jumpsIfNull: boolean): void {
  const value = frame.pop();
  const isNull = areSame(value, null);
  const target = jumpTarget(frame.bytes, frame.bci);
  if (isNull !== undefined || target === frame.next) {
    branch(frame, isNull === jumpsIfNull);
    return;
  }
  const nonNullArm = jumpsIfNull ? frame.next : target;
  const nonNull = oneOf(alternativesOf(value).filter((alternative) => alternative !== null));
  const { locals, stack } = frame;
  frame.fork([frame.next, target], (arm) => {
    const refine = (held: JavaValue): JavaValue => (held === value && arm === nonNullArm ? nonNull : held);
    frame.locals = locals.map(refine);
    frame.stack = stack.map(refine);
  });
}

/** Undefined if that is not known. */
export function areSame(a: JavaValue, b: JavaValue): boolean | undefined {
  if (!(a instanceof ValueSet || b instanceof ValueSet)) return a === b;
  const [ours, theirs] = [alternativesOf(a), alternativesOf(b)];
  const mayBe = (x: Alternative, y: Alternative): boolean =>
    x === y || (x !== null && y !== null && (x instanceof UnknownInstance || y instanceof UnknownInstance));
  const isNumber = ours.length === 0 || theirs.length === 0;
  return isNumber || ours.some((x) => theirs.some((y) => mayBe(x, y))) ? undefined : false;
}

function select(frame: StackFrame): void {
  const key = frame.pop();
  const { cases, otherwise } = readSwitch(frame.bytes, frame.bci);
  if (typeof key === 'number') frame.next = cases.find((it) => it.key === key)?.target ?? otherwise;
  else frame.fork([otherwise, ...cases.map(({ target }) => target)]);
}

function returning(width: number): Instruction {
  return (frame) => {
    frame.stack = [width === 0 ? null : frame.pop(width)];
    frame.next = RETURNED;
  };
}

function throwTop(frame: StackFrame): void {
  const { machine } = frame;
  const value = frame.pop();
  if (value === null) machine.raise('java.lang.NullPointerException');
  const [first, ...others] = alternativesOf(value).flatMap((alternative) => {
    if (alternative instanceof UnknownInstance) return [machine.allocate(alternative.type)];
    return alternative instanceof JavaObject ? [alternative] : [];
  });
  if (!first) throw new Stuck('it throws what is no exception');
  if (others.length > 0) machine.possibleThrow = { exceptions: others, heap: machine.journal.version() };
  throw new Thrown(first);
}

const jump: Instruction = (frame) => branch(frame, true);

function callSubroutine(frame: StackFrame): void {
  frame.push(frame.next);
  jump(frame);
}

export const CONTROL: InstructionTable = [
  ...series(Opcode.ifeq, TESTS, (test) => (frame) => compareInts(frame, test, 0)),
  ...series(Opcode.if_icmpeq, TESTS, (test) => (frame) => compareInts(frame, test, frame.pop())),
  ...series(Opcode.if_acmpeq, [true, false], (same) => (frame) => compareReferences(frame, same, frame.pop())),
  ...series(Opcode.ifnull, [true, false], (whenNull) => (frame) => testNull(frame, whenNull)),
  [Opcode.goto, jump],
  [Opcode.goto_w, jump],
  [Opcode.jsr, callSubroutine],
  [Opcode.jsr_w, callSubroutine],
  [Opcode.tableswitch, select],
  [Opcode.lookupswitch, select],
  ...series(Opcode.ireturn, [...WIDTHS, 0], returning),
  [Opcode.athrow, throwTop],
];
