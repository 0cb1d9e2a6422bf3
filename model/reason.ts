import type { Place } from './place.ts';

/** Reasons that follow from the bytecode and the JVM's rules. */
export type CodeReasonKind =
  | 'call' // a method calls this one directly
  | 'virtual-call' // a method makes a virtual call, and the receiver's class selects this one
  | 'allocation' // a method makes an instance
  | 'reference' // a method names the class: in a literal, a field access or an initialization check
  | 'declaration' // the class declares a reachable method, or is instantiated
  | 'supertype' // a reachable class extends or implements it
  | 'initializer' // the class is reachable, and is initialized at run time
  | 'heap'; // an object made before the program starts is reachable from a field that is read

/** Reasons that the builder adds. */
export type BuildReasonKind =
  | 'entry-point'
  | 'option' // an argument; `place` has it
  | 'metadata' // an entry of a metadata file
  | 'service' // a line of a services file, or a `provides` clause
  | 'folded' // a reflective call or a resource look-up with constant arguments
  | 'implied' // follows from another registration: a signature type, an annotation, an enum's values
  | 'substitution' // the code that replaces a method
  | 'feature' // a well-known `Feature`
  | 'floor' // it is part of the base image, which an empty program holds too
  | 'trigger'; // a rule of the builder profile

export interface Reason {
  readonly kind: CodeReasonKind | BuildReasonKind;
  /** A phrase that completes "because …" where the kind and the place do not say it all. */
  readonly detail?: string;
  readonly place?: Place;
  /** Of a virtual call: the class that declares the method which the call names. */
  readonly declaredBy?: string;
  /** Of an allocation: the first method, as `a.B#name`, that gets the new object as an argument. */
  readonly passedTo?: string;
}

/** The reachable class or method that a reason depends on. */
export interface Premise {
  readonly kind: 'class' | 'method';
  readonly name: string;
  readonly line?: number;
}

/** Why a resource or a registration is in the image. */
export interface Cause {
  readonly reason: Reason;
  readonly premise?: Premise;
}

/** The reason for what an empty program holds too. */
export const BASE_IMAGE: Reason = { kind: 'floor' };
