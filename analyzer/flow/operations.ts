/**
 * What methods are decoded to: operations on the nodes of the flow graph, as integers in one list. An operation does
 * nothing until control reaches it, and control stops at a guard until its condition can hold.
 */
import { type State, withoutNull } from './solve/lattice.ts';

/** Each is followed by the words that its comment names. */
export enum Op {
  /** Ends a run of operations. */
  Halt,
  /** position */
  Jump,
  /** position: control goes there, and goes on here as well. */
  Fork,
  /** source, test: a guard. */
  Await,
  /** left, right, comparison: a guard. */
  Compare,
  /** source, target node */
  Move,
  /** source, target node, type, mode */
  Filter,
  /** source, field */
  Store,
  /** place, bci, type */
  New,
  /** place, bci, method: the method's code follows in line. */
  Inline,
  /** place, bci, method, and the words of `CallWord`. */
  Call,
}

export enum Test {
  Anything,
  NotNull,
  Null,
}

export enum Mode {
  Cast,
  Instance,
  NotInstance,
}

/** In the order of the JVM's conditional jumps, so that flipping the lowest bit negates one. */
export enum Comparison {
  Equal,
  NotEqual,
  Less,
  GreaterOrEqual,
  Greater,
  LessOrEqual,
}

export enum Dispatch {
  Static,
  Direct,
  Virtual,
}

/** Offsets within a Call. Its place is a method's id, or the complement of the index of a listener's fact. */
export enum CallWord {
  Place = 1,
  Bci,
  Method,
  Dispatch,
  Result,
  /** The receivers that it has been linked for, as a state. */
  Linked,
  Arity,
  Arguments,
}

/** Set on the first word of an operation once control has reached it. */
export const VISITED = 0x100;

const LENGTHS: readonly number[] = [1, 2, 2, 3, 4, 3, 5, 3, 4, 4];

export function nextOperation(code: Int32Array, at: number): number {
  const op = code[at] & ~VISITED;
  return at + (op === Op.Call ? CallWord.Arguments + code[at + CallWord.Arity] : LENGTHS[op]);
}

export function holds(left: number, comparison: Comparison, right: number): boolean {
  const positive =
    comparison < Comparison.Less ? left === right : comparison < Comparison.Greater ? left < right : left > right;
  return positive !== ((comparison & 1) === 1);
}

/** A node, a node's state without null, or a fixed state. Null checks and constants thus need no nodes of their own. */
export type Operand = number;

export function nodeOperand(node: number): Operand {
  return node << 1;
}

export function fixedOperand(state: State): Operand {
  return ~state;
}

export function nonNullOperand(operand: Operand): Operand {
  return operand < 0 ? fixedOperand(withoutNull(~operand)) : operand | 1;
}
