/**
 * What the IR is translated to: operations on the nodes of the flow graph, as integers in one list. An operation does
 * nothing until control reaches it, and control stops at a guard until its condition can hold: guards are the
 * predicate edges of the analysis.
 */

import { IntList } from '../../model/tables.ts';
import type { JavaMethod } from '../jvm/types.ts';
import { NOTHING, type State, withoutNull } from './lattice.ts';

/** Each is followed by the words that its comment names. */
export enum FlowOp {
  /** Ends a run of operations. */
  Halt,
  /** position */
  Jump,
  /** position: control goes there, and goes on here as well. */
  Fork,
  /** source, test */
  Guard,
  /** left, right, comparison: a guard. */
  Compare,
  /** source, target node */
  Move,
  /** source, target node, type, mode */
  Filter,
  /** The words of `FieldWord`. */
  Load,
  /** The words of `FieldWord`. */
  Store,
  /** place, bci, method, selector: the method's code follows in line. */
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
  /** The instances of just that class. */
  Exact,
  NotExact,
}

export enum Dispatch {
  Static,
  Direct,
  Virtual,
  /** Stands for all the virtual calls of a method whose receivers are saturated. */
  Shared,
}

/** What selected an inlined method, unless it is an allocated receiver: then this is the id of its type. */
export enum Selector {
  None = -1,
  /** A constant receiver, which need not itself be in the image. */
  Constant = -2,
}

export enum Callees {
  None = -1,
  Several = -2,
}

/** Offsets within a Call. A place is a method's id, or the complement of an index into `ProvenanceLog.roots`. */
export enum CallWord {
  Place = 1,
  Bci,
  Method,
  Dispatch,
  Result,
  /** The id of the class whose instances a saturated receiver stands for. */
  Bound,
  /** The receivers that it has been linked for, as a state. */
  Linked,
  /** The id of the one method that it has been linked to, or a `Callees`. */
  Callee,
  Arity,
  Arguments,
}

/** Offsets within a Load or a Store. */
export enum FieldWord {
  /** Saturated for a field that does not tell objects apart. */
  Object = 1,
  /** The node that is loaded into, or the operand that is stored. */
  Value,
  Field,
  /** The classes of objects that need no more work, as a state. */
  Linked,
}

/** Set on the first word of an operation once control has reached it. */
export const VISITED = 0x100;

const LENGTHS: readonly number[] = [1, 2, 2, 3, 4, 3, 5, 5, 5, 5, 5];

export class Operations extends IntList {
  /** Returns its position. */
  add(op: FlowOp, a = 0, b = 0, c = 0, d = 0): number {
    const at = this.length;
    const data = this.reserve(at + 4);
    data[at] = op;
    data[at + 1] = a;
    data[at + 2] = b;
    data[at + 3] = c;
    data[at + 4] = d;
    this.length += LENGTHS[op];
    return at;
  }

  addCall(
    place: number,
    bci: number,
    method: JavaMethod,
    dispatch: Dispatch,
    result: number,
    args: Operand[],
    bound = method.owner,
  ): number {
    const at = this.add(FlowOp.Call, place, bci, method.id, dispatch);
    this.length = at + CallWord.Arguments + args.length;
    const data = this.reserve(this.length);
    data[at + CallWord.Result] = result;
    data[at + CallWord.Bound] = bound.id;
    data[at + CallWord.Linked] = NOTHING;
    data[at + CallWord.Callee] = Callees.None;
    data[at + CallWord.Arity] = args.length;
    for (let i = 0; i < args.length; i++) data[at + CallWord.Arguments + i] = args[i];
    return at;
  }

  /** Makes the Jump or Fork at a position lead to the operation that is added next. */
  bind(jump: number): void {
    this.retarget(jump, this.length);
  }

  retarget(jump: number, target: number): void {
    this.data[jump + 1] = target;
  }

  targetOf(jump: number): number {
    return this.data[jump + 1];
  }

  opAt(at: number): FlowOp {
    return this.data[at] & ~VISITED;
  }

  isVisited(at: number): boolean {
    return (this.data[at] & VISITED) !== 0;
  }

  after(at: number): number {
    const op = this.data[at] & ~VISITED;
    return at + (op === FlowOp.Call ? CallWord.Arguments + this.data[at + CallWord.Arity] : LENGTHS[op]);
  }
}

export function keepsMatches(mode: Mode): boolean {
  return mode !== Mode.NotInstance && mode !== Mode.NotExact;
}

/** A node, a node's state without null, or a fixed state. Null checks and constants thus need no nodes of their own. */
export type Operand = number;

export function nodeOperand(node: number): Operand {
  return node << 1;
}

export function nodeOf(operand: Operand): number {
  return operand >> 1;
}

export function fixedOperand(state: State): Operand {
  return ~state;
}

export function nonNullOperand(operand: Operand): Operand {
  return operand < 0 ? fixedOperand(withoutNull(~operand)) : operand | 1;
}
