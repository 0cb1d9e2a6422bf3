/**
 * What stayed out of the image, each with its nearest miss. Far more stays out than goes in, so classes and methods are
 * stored as columns of numbers.
 */
import type { Denial } from './access.ts';
import type { Place } from './place.ts';

/** What keeps a class or a method out, whoever refers to it. */
export type ExclusionReason =
  | 'absent' // a class that code refers to, and that is not found
  | 'hidden' // the builder's class loader does not look in its JAR or module
  | 'unlinkable' // its supertype `culprit` is missing
  | 'unverifiable' // the JVM cannot verify the class without `culprit`, which is missing
  | 'inaccessible' // the module system refuses it to its referrer, or refuses it a supertype: see `denial`
  | 'unreadable' // its class file is corrupt
  | 'substitution' // the class is part of the substitution of `culprit`, and is merged into it
  | 'deleted' // the substitution `culprit` deletes it
  | 'abstract'
  | 'no-instance' // an instance method of a class that has no instance, though it could have one
  | 'no-subclass' // likewise, of an abstract class or an interface
  | 'overridden'; // every instantiated subclass, such as `culprit`, has a method of its own

/** The kind of code that refers to it. The nearest to reachable code is kept. */
export type Referrer =
  | 'live-code' // a reachable method, `Image.methods[referrer]`, at an instruction that is reached
  | 'dead-code' // such a method, at an instruction that is not: `guard` says why
  | 'replaced-code' // the original body of such a method, which is substituted
  | 'method' // a method that is out, `UnreachableElements.methods` at `referrer`
  | 'class'; // a class that is out, `UnreachableElements.classes` at `referrer`

export interface Exclusion {
  readonly obstacle?: ExclusionReason;
  readonly culprit?: string;
  readonly denial?: Denial;
  /** Undefined when nothing that is near the image refers to it. */
  readonly referrer?: Referrer;
  /** The reference is a virtual call of a method that this one overrides. */
  readonly virtual?: true;
  readonly guard?: Guard;
}

/** Where control stops on its way to dead code. */
export interface Guard {
  readonly kind: 'condition' | 'no-return' | 'handler';
  /** A clause that completes "because …", such as "`Config.DEBUG` is always false". */
  readonly text: string;
  readonly line: number;
}

export interface ExclusionColumns {
  /** Indices into `UnreachableElements.missTable`. */
  readonly misses: readonly number[];
  readonly referrers: readonly number[];
  /** The source line of the reference, or 0. */
  readonly lines: readonly number[];
}

/** An entry of the metadata whose condition is not reachable. */
export interface UnmetEntry {
  readonly type: string;
  /** The methods that it would register, by name. `<init>` stands for the constructors, and `*` for the rest. */
  readonly methods: readonly string[];
  readonly condition: string;
  readonly place: Place;
}

/** A line of a services file or a `provides` clause, whose class is not instantiated. */
export interface IdleProvider {
  readonly service: string;
  readonly provider: string;
  readonly source: number;
  readonly place: Place;
  /** The clause is in a JAR on the class path, or the services file in a module that has a descriptor. */
  readonly ignored?: 'class-path' | 'module-path';
}

/** Each `source` is an index into `Image.sources`, or -1 for none. */
export interface UnreachableElements {
  /** Sorted by name. */
  readonly classes: ExclusionColumns & { readonly names: readonly string[]; readonly sources: readonly number[] };
  /** Those of reachable classes only, sorted by `owners`, which are indices into `Image.classes`. */
  readonly methods: ExclusionColumns & { readonly owners: readonly number[]; readonly signatures: readonly number[] };
  /** A method's name and descriptor. */
  readonly signatureTable: readonly string[];
  readonly missTable: readonly Exclusion[];
  /** For each source, its classes for which the class loader finds another copy. */
  readonly shadowed: readonly (readonly string[])[];
  /** For each source, its files that are neither classes nor included. */
  readonly resources: readonly (readonly string[])[];
  readonly unmetEntries: readonly UnmetEntry[];
  readonly providers: readonly IdleProvider[];
  /** The module that each JAR on the class path would be on the module path. */
  readonly classPathModules: readonly { readonly name: string; readonly source: number; readonly automatic: boolean }[];
}

const NO_COLUMNS = { misses: [], referrers: [], lines: [] } as const;

export const NOTHING_UNREACHABLE: UnreachableElements = {
  classes: { ...NO_COLUMNS, names: [], sources: [] },
  methods: { ...NO_COLUMNS, owners: [], signatures: [] },
  signatureTable: [],
  missTable: [],
  shadowed: [],
  resources: [],
  unmetEntries: [],
  providers: [],
  classPathModules: [],
};
