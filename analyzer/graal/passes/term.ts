import type { Constant } from '../../jvm/constants.ts';
import type { JavaField, JavaType } from '../../jvm/types.ts';
import { SATURATED } from '../../pointsto/lattice.ts';
import { fixedOperand, type Operand } from '../../pointsto/operations.ts';

/** What more is known of how a value came about. */
export type Origin =
  /** Control flow merges here. It gets a node only if something uses it. */
  | { readonly kind: 'merge'; readonly slot: number; readonly edges: readonly Edge[] }
  /** The result of `instanceof`. */
  | { readonly kind: 'test'; readonly subject: Term; readonly type: JavaType }
  /** It has just passed a type test, or a cast of what is not null. */
  | { readonly kind: 'instance'; readonly type: JavaType }
  | { readonly kind: 'parameter'; readonly index: number }
  /** A boolean from a field or a call, which is known to be 0 or 1. */
  | { readonly kind: 'bit' }
  /** A new object. `move` is the position of a Move of it that leads nowhere yet. */
  | { readonly kind: 'new'; readonly move: number }
  /** The result of `getClass`. */
  | { readonly kind: 'class'; readonly subject: Term }
  /** The constant table of a switch on an enum. */
  | { readonly kind: 'switch-map'; readonly field: JavaField }
  /** The result of `lcmp`. */
  | { readonly kind: 'order'; readonly left: Term; readonly right: Term }
  /** A small array that the method fills in place, as for a variable number of arguments. */
  | { readonly kind: 'array'; readonly elements: (Constant | undefined)[] };

/** A jump between blocks, with the frame that it carries. */
export interface Edge {
  readonly slots: readonly (Term | undefined)[];
  /** Where its Jump operation is. */
  readonly jump: number;
  /** Pairs of a merge's node and the operand that this edge gives it. */
  readonly moves: number[];
}

const BIT: Origin = { kind: 'bit' };

/** A value in a frame while a method is decoded, with all that can be told of it without the solver. */
export class Term {
  /** Undefined for a constant, a view, and a merge that nothing has used yet. */
  operand: Operand | undefined;
  constant: Constant | undefined = undefined;
  exactType: JavaType | undefined = undefined;
  /** A type that a cast or a test has shown it to have. */
  bound: JavaType | undefined = undefined;
  /** Its static type's descriptor, if that is an array type. */
  arrayType: string | undefined = undefined;
  nonNull = false;
  origin: Origin | undefined = undefined;
  /** Itself, or the term of which it is the view without null. */
  base: Term = this;

  constructor(operand?: Operand, descriptor?: string) {
    this.operand = operand;
    if (descriptor === 'Z') this.origin = BIT;
    else if (descriptor?.[0] === '[') this.arrayType = descriptor;
  }

  withoutNull(): Term {
    if (this.nonNull) return this;
    const view = new Term(undefined, this.arrayType);
    view.base = this;
    view.bound = this.bound;
    view.nonNull = true;
    return view;
  }
}

/** Any primitive. It also fills the second slot of a long or a double. */
export const PRIMITIVE = new Term(fixedOperand(SATURATED));

/** Any reference. Each is a term of its own, so that what is learnt about one does not pass to another. */
export function anyReference(descriptor?: string): Term {
  return new Term(fixedOperand(SATURATED), descriptor);
}

export function numberTerm(value: number): Term {
  const term = new Term();
  term.constant = value;
  return term;
}

/** Marks a new term as an instance of just that type. */
export function exactly(term: Term, type: JavaType): Term {
  term.exactType = type;
  term.nonNull = true;
  if (type.component) term.arrayType = type.descriptor;
  return term;
}

/** A boolean is cut to one bit where it is stored or returned. A parameter may have more, so that is arithmetic. */
export function narrowed(value: Term, descriptor: string): Term {
  return descriptor === 'Z' && value.origin?.kind === 'parameter' ? PRIMITIVE : value;
}
