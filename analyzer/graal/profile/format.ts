/** The profile's data as it is stored. docs/profile.md describes it; corpus/profile writes it. */
import type { Initialization } from '../../../model/image.ts';

/**
 * Null, a number, or a string whose first character tells its kind:
 *
 * | `*` | anything | `'text` | a string | `#a.B` | a `Class` object | `@12` | an object of the heap |
 * | `=a.B` | an instance of exactly that class | `<a.B` | an instance of it or of a subtype |
 *
 * and, in a summary, `$0` for a parameter, `%3` for the result of a step, and `.a.B#f` for what a field holds.
 */
export type Value = null | number | string;

/** All that something can be. A sole value stands for itself. */
export type Values = Value | readonly Value[];

export type Step =
  | readonly ['new', type: string]
  | readonly ['use', constant: string]
  | readonly ['read', field: string]
  | readonly ['store', field: string, value: Values]
  /** The arguments start with the receiver. */
  | readonly ['call' | 'virtual', method: string, ...args: Values[]];

/** What a piece of the builder's code does to the JDK, beyond what every image holds. */
export interface Summary {
  readonly steps?: readonly Step[];
  /** Absent when it never returns. */
  readonly returns?: Values;
}

export type MemberEntry = readonly [name: string, descriptor: string, flags: number];

/** Stands in for the class file of a class that the JDK does not have. */
export interface Declaration {
  readonly flags: number;
  readonly superName: string;
  readonly interfaceNames: readonly string[];
  readonly fields: readonly MemberEntry[];
  readonly methods: readonly MemberEntry[];
}

export interface ClassEntry {
  readonly time: Initialization;
  /** What each static field holds when the program starts, but for those that the class file gives a constant. */
  readonly statics?: Readonly<Record<string, Values>>;
  /** By name and descriptor: the methods whose own code the builder does not use. */
  readonly replaced?: Readonly<Record<string, Summary>>;
  /** By `get FIELD` or `set FIELD`: the method that the builder calls in place of each load or store. */
  readonly accessors?: Readonly<Record<string, string>>;
  /** The static fields that are not final, and that the builder folds all the same. */
  readonly final?: readonly string[];
  /** The fields that are accessed with no field instruction: through `Unsafe`, a `VarHandle` or an updater. */
  readonly exposed?: readonly string[];
  readonly declaration?: Declaration;
}

/** One object, or several of one class merged. */
export interface ObjectEntry {
  readonly type: string;
  readonly fields?: Readonly<Record<string, Values>>;
  readonly elements?: Values;
  /** For a reflective object or the target of a method handle: the methods that it makes invocable. */
  readonly invokes?: readonly string[];
}

/** An object with the class and the field names of an earlier one has just its number, and then its own values. */
export type ObjectLine = ObjectEntry | readonly [like: number, ...values: Values[]];

/** What the image of an empty program was seen to hold. */
export interface Holdings {
  readonly resources: readonly { readonly name: string; readonly module: string }[];
  /** By class: whether it is instantiated, then its methods. */
  readonly classes: Readonly<Record<string, readonly [instantiated: boolean, ...methods: string[]]>>;
}

/** What the builder's own code and its entry points bring into every image. */
export interface BaseImage extends Holdings {
  readonly steps: readonly Step[];
}

/** The features of `--enable-monitoring`. The holdings of `all` are those that only several features together bring. */
export const MONITORING = [
  'heapdump',
  'jcmd',
  'jfr',
  'jmxclient',
  'jmxserver',
  'jvmstat',
  'nmt',
  'threaddump',
  'all',
] as const;
export type Monitoring = (typeof MONITORING)[number];

export interface Header {
  readonly builder: string;
  /** The feature version of the JDK that it was recorded on. */
  readonly jdk: number;
  /** Objects that triggers and folded calls refer to. */
  readonly named: Readonly<Record<string, Values>>;
}

export function listOf(values: Values): readonly Value[] {
  return typeof values === 'object' && values !== null ? values : [values];
}
