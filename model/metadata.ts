/** Reachability metadata of every file format, in one shape. */
import { ALL_UNNAMED } from './module.ts';
import type { Place } from './place.ts';

export interface Entry {
  /** The entry applies once this class is reachable (`typeReachable` and `typeReached`). */
  readonly condition?: string;
  readonly place: Place;
}

export type TypeSelector =
  | { readonly kind: 'named'; readonly name: string }
  | { readonly kind: 'proxy'; readonly interfaces: readonly string[] }
  | { readonly kind: 'lambda'; readonly declaringClass: string; readonly interfaces?: readonly string[] };

export interface MethodSelector {
  readonly name: string;
  /** Without them, every overload. */
  readonly parameterTypes?: readonly string[];
}

export type TypeFlag =
  | `${'all' | 'queryAll'}${'Declared' | 'Public'}${'Methods' | 'Constructors'}`
  | `all${'Declared' | 'Public'}${'Fields' | 'Classes'}`
  | 'allRecordComponents'
  | 'allPermittedSubclasses'
  | 'allNestMembers'
  | 'allSigners'
  | 'unsafeAllocated';

export interface TypeEntry extends Entry {
  readonly type: TypeSelector;
  /** Written with `type`, which registers all that can be queried, and not with the older `name`. */
  readonly complete: boolean;
  readonly flags: readonly TypeFlag[];
  readonly methods: readonly MethodSelector[];
  readonly queriedMethods: readonly MethodSelector[];
  readonly fields: readonly string[];
}

export interface SerializationEntry extends Entry {
  readonly type: TypeSelector;
}

export interface ResourceEntry extends Entry {
  readonly syntax: 'regex' | 'glob';
  readonly pattern: string;
  readonly module?: string;
}

/** Without a module, a regex looks everywhere, and a glob only on the class path, for which `holder` is undefined. */
export function looksIn({ syntax, module }: ResourceEntry, holder: string | undefined): boolean {
  return (module === undefined && syntax === 'regex') || (module === ALL_UNNAMED ? undefined : module) === holder;
}

export interface BundleEntry extends Entry {
  readonly name: string;
  readonly module?: string;
  readonly locales?: readonly string[];
  readonly classNames?: readonly string[];
}

/** From metadata files and from the options that say the same, such as `-H:IncludeResources`. */
export interface Metadata {
  /** Proxies too, whichever file listed them. */
  readonly reflection: readonly TypeEntry[];
  readonly jni: readonly TypeEntry[];
  readonly serialization: readonly SerializationEntry[];
  readonly includedResources: readonly ResourceEntry[];
  readonly excludedResources: readonly ResourceEntry[];
  readonly bundles: readonly BundleEntry[];
}
