import type { Term } from '../graal/passes/term.ts';
import type { JavaField, JavaMethod, JavaType } from '../jvm/types.ts';
import type { Content } from './constants.ts';

/**
 * The body of a method that has no bytecode of its own: a lambda, a proxy's method, a summary of a substitution.
 * The receiver is the first parameter. A script that never calls `returns` describes a method that never returns.
 */
export type Script = (body: Body, parameters: readonly Term[]) => void;

export const THROWS: Script = () => {};

/** What a script can do. Each step is off until the one before it can complete. */
export interface Body {
  /** A value that can be any of the contents. */
  valueOf(...contents: Content[]): Term;
  /** Any value of a type, by its descriptor: null, an instance that the program makes, or any primitive. */
  anyValue(descriptor: string): Term;
  allocate(type: JavaType): Term;
  /** Makes a type reachable. */
  mention(type: JavaType): void;
  cast(value: Term, type: JavaType): Term;
  load(field: JavaField, object?: Term): Term;
  store(field: JavaField, value: Term, object?: Term): void;
  /** Calls exactly this method. Arguments that are left out are any value of their types. */
  call(method: JavaMethod, args?: readonly Term[]): Term;
  /** Calls the method that the receiver selects. */
  callVirtual(method: JavaMethod, args?: readonly Term[]): Term;
  /** Steps that do not hold up those after them. They may return. */
  aside(steps: () => void): void;
  returns(value?: Term): void;
}
