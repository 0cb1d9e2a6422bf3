import type { Block } from '../../ir/method-ir.ts';
import type { Constant } from '../../jvm/constants.ts';
import type { JavaField, JavaType } from '../../jvm/types.ts';
import { SATURATED } from '../lattice.ts';
import { fixedOperand, type Operand } from '../operations.ts';

/** What is known of an SSA value while its method is translated, before the solver has a say. */
export class AbstractValue {
  /** Its node or its fixed state. Undefined for a constant, a view, a type test, and a phi that nothing has used yet. */
  operand: Operand | undefined;
  constant: Constant | undefined = undefined;
  exactType: JavaType | undefined = undefined;
  /** A type that a cast or a test has shown it to have. */
  bound: JavaType | undefined = undefined;
  /** The descriptor of its static type, if that is an array type. */
  arrayType: string | undefined = undefined;
  nonNull = false;
  origin: Origin | undefined = undefined;
  /** Itself, or the value of which it is the view without null. */
  base: AbstractValue = this;
  /** On a base: the narrower value that stands for it on the current path. `Refinements` keeps it up to date. */
  refined: AbstractValue | undefined = undefined;

  constructor(operand?: Operand, descriptor?: string) {
    this.operand = operand;
    if (descriptor === 'Z') this.origin = BOOLEAN;
    else if (descriptor?.[0] === '[') this.arrayType = descriptor;
  }

  withoutNull(): AbstractValue {
    if (this.nonNull) return this;
    const view = new AbstractValue(undefined, this.arrayType);
    view.base = this;
    view.bound = this.bound;
    view.nonNull = true;
    return view;
  }

  /** Marks a new value as an instance of just that type. */
  exactly(type: JavaType): this {
    this.exactType = type;
    this.nonNull = true;
    if (type.component) this.arrayType = type.descriptor;
    return this;
  }

  from(origin: Origin): this {
    this.origin = origin;
    return this;
  }
}

/** How a value came about, where that tells more than its type. */
export type Origin =
  /** It merges input number `index` of each edge, and gets a node only if something uses it. */
  | { readonly kind: 'phi'; readonly edges: readonly Edge[]; readonly index: number }
  | { readonly kind: 'parameter'; readonly index: number }
  /** A boolean from a field or a call, which is known to be 0 or 1. */
  | { readonly kind: 'boolean' }
  /** The result of `instanceof`. */
  | { readonly kind: 'type-test'; readonly subject: AbstractValue; readonly type: JavaType }
  /** It is not null, and has just passed a type test or a cast. */
  | { readonly kind: 'instance'; readonly type: JavaType }
  /** A new object. `move` is the position of a Move of it, whose target is set if the method returns it. */
  | { readonly kind: 'new'; readonly move: number }
  /** The result of `getClass`. */
  | { readonly kind: 'class'; readonly subject: AbstractValue }
  /** A constant object, with the static field that it was read from. */
  | { readonly kind: 'static'; readonly field: JavaField }
  /** A small array that the method fills in place, as for a variable number of arguments. */
  | { readonly kind: 'array'; readonly elements: (Constant | undefined)[] };

/** One thing that was learnt of a value on a path, linked to what was learnt before it. */
export interface Refinement {
  readonly base: AbstractValue;
  readonly refined: AbstractValue;
  readonly replaced: AbstractValue | undefined;
  readonly earlier: Refinement | undefined;
  readonly depth: number;
}

/** An edge of the control flow graph that survived folding. */
export interface Edge {
  readonly from: Block;
  /** The position of its Jump or Fork. */
  readonly jump: number;
  readonly refinements: Refinement | undefined;
  /** What it brings to each phi of its target. */
  readonly inputs: AbstractValue[];
}

const BOOLEAN: Origin = { kind: 'boolean' };

/** Any primitive. It also stands for the result of a void method. */
export const PRIMITIVE = new AbstractValue(fixedOperand(SATURATED));

export const NULL_VALUE = new AbstractValue();
NULL_VALUE.constant = null;

/** Each is a value of its own, so that what is learnt about one does not pass to another. */
export function anyReference(): AbstractValue {
  return new AbstractValue(fixedOperand(SATURATED));
}

const SMALL_NUMBERS = Array.from({ length: 256 }, (_, number) => newNumber(number));

export function numberValue(number: number): AbstractValue {
  return number >= 0 && number < SMALL_NUMBERS.length ? SMALL_NUMBERS[number] : newNumber(number);
}

function newNumber(number: number): AbstractValue {
  const value = new AbstractValue();
  value.constant = number;
  return value;
}

/** A boolean is cut to one bit where it is stored or returned. A parameter may have more bits, so that is arithmetic. */
export function narrowed(value: AbstractValue, descriptor: string): AbstractValue {
  return descriptor === 'Z' && value.origin?.kind === 'parameter' ? PRIMITIVE : value;
}
