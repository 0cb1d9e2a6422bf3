/**
 * How everything beyond the JVM's own rules reaches the engine. A listener hears of each discovery once, and returns the
 * facts that follow from it. The result must not depend on the order of the discoveries.
 */

import type { Constant, Content, HeapObject } from '../jvm/constants.ts';
import type { ModelTable } from '../jvm/model-table.ts';
import type { SyntheticBody } from '../jvm/synthetic.ts';
import type { JavaField, JavaMethod, JavaType } from '../jvm/types.ts';
import type { Provenance } from './provenance.ts';

export type Claim =
  | { readonly kind: 'reachable'; readonly type: JavaType }
  /** Allocated somewhere unseen. An abstract type only becomes reachable. */
  | { readonly kind: 'instantiated'; readonly type: JavaType }
  /** An object that exists before the program starts. */
  | { readonly kind: 'embedded'; readonly object: HeapObject }
  /**
   * Called from somewhere unseen; an instance method, once there is a receiver. With `virtual`, so are its overriders.
   * `arguments` start with the receiver. Those that are left out are any value of their types.
   */
  | {
      readonly kind: 'invoked';
      readonly method: JavaMethod;
      readonly virtual?: boolean;
      /** Keeps a saturated receiver to the instances of this class, where it would else be any that has the method. */
      readonly bound?: JavaType;
      readonly arguments?: readonly (readonly Content[] | undefined)[];
    }
  /** In the image, but with no code to follow: an intrinsic, or a method whose effects other facts cover. */
  | { readonly kind: 'present'; readonly method: JavaMethod }
  | { readonly kind: 'read'; readonly field: JavaField }
  /** Without `contents`, any value of the field's type. */
  | { readonly kind: 'stored'; readonly field: JavaField; readonly contents?: readonly Content[] };

/**
 * Without a premise, a fact follows from the subject of the event that returned it (for a field, its class; for a call,
 * the caller), and from nothing for `start` and `idle`.
 */
export type Fact = Claim & Provenance;

export type Facts = Iterable<Fact> | undefined;

/** Undefined where it is not a constant. An array that the caller fills in place is given as its elements. */
export type Argument = Constant | undefined | readonly (Constant | undefined)[];

/** A call as it is translated, perhaps in a trivial method that is being inlined into `caller`. */
export interface Call {
  readonly target: JavaMethod;
  /** The receiver first. */
  readonly arguments: readonly Argument[];
  /** The class whose code has the call, as a caller-sensitive method sees it. */
  readonly callingClass: JavaType;
  readonly caller: JavaMethod;
  /** Within `caller`. */
  readonly bci: number;
}

/** `facts` runs once the call is sure to be kept: an attempt to inline can be taken back, so a model itself is pure. */
export type Folding = { readonly facts?: () => Facts } & (
  | { readonly kind: 'returns'; readonly value: Content; readonly initializes?: JavaType } // replaced by its result
  | { readonly kind: 'throws' } // the call is replaced by an exception
  | { readonly kind: 'stays' }
);

/** Undefined leaves the call as it is. */
export type CallModel = (call: Call) => Folding | undefined;

export interface Listener {
  start?(): Facts;
  /** Array types too. */
  typeReachable?(type: JavaType): Facts;
  typeInstantiated?(type: JavaType): Facts;
  methodReachable?(method: JavaMethod): Facts;
  fieldRead?(field: JavaField): Facts;
  /** The worklist is empty. The analysis ends when this brings nothing new. */
  idle?(): Facts;
  /** By the method that a call resolves to. */
  readonly calls?: ModelTable<CallModel>;

  // Questions. The first listener with an answer decides, and the answer must never change.

  /** Is the class initialized before the program starts? If not, its initializer is reachable when it is. */
  isInitialized?(type: JavaType): boolean | undefined;
  /** What a static field holds when the program starts. A final field with one constant is folded. */
  initialContents?(field: JavaField): readonly Content[] | undefined;
  /** A constant to fold every read of a static field to, whatever its class does. */
  constantOf?(field: JavaField): Constant | undefined;
  /** A body to analyse in place of the method's own. */
  replacementOf?(method: JavaMethod): SyntheticBody | undefined;
  /** A static method to call in place of each read, or each write, of a field. It gets the object, then the value. */
  accessorOf?(field: JavaField, access: 'get' | 'set'): JavaMethod | undefined;
  /** Is a call to be left out, as if it were not written? Leaving out a constructor leaves out its allocation. */
  omits?(caller: JavaMethod, callee: JavaMethod): boolean;
}

/** What has been discovered so far. */
export interface Discoveries {
  isReachable(subject: JavaType | JavaMethod): boolean;
  isInstantiated(type: JavaType): boolean;
  isRead(field: JavaField): boolean;
  /** The instantiated types that can be assigned to a type, itself included. */
  instancesOf(type: JavaType): readonly JavaType[];
}
