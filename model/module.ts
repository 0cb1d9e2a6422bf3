import type { Place } from './place.ts';

/** Stands for the class path, where an option or a pattern takes the name of a module. */
export const ALL_UNNAMED = 'ALL-UNNAMED';

export interface Requires {
  readonly name: string;
  readonly transitive: boolean;
  readonly static: boolean;
}

export interface PackageAccess {
  readonly package: string;
  /** Empty when it is unqualified. */
  readonly to: readonly string[];
}

export interface ModuleDescriptor {
  readonly name: string;
  readonly version?: string;
  readonly kind: 'normal' | 'open' | 'automatic';
  readonly requires: readonly Requires[];
  readonly exports: readonly PackageAccess[];
  readonly opens: readonly PackageAccess[];
  readonly uses: readonly string[];
  readonly provides: readonly { readonly service: string; readonly providers: readonly string[] }[];
  readonly packages: readonly string[];
  readonly mainClass?: string;
  /** Set on the JDK's incubator modules, which are resolved only when they are asked for. */
  readonly resolvedOnRequest?: true;
}

/** Why a module counts as used: the first of each kind. */
export interface ModuleUse {
  readonly kind: 'class' | 'reflection' | 'resource' | 'main' | 'added';
  /** The class or the resource. */
  readonly name?: string;
  readonly place?: Place;
}

/** A module on the module path or in the JDK, whether or not it is in a layer. */
export interface ModuleFact {
  readonly descriptor: ModuleDescriptor;
  /** Index into `Image.sources`, or -1 for a module that only the builder has. */
  readonly source: number;
  readonly loader: 'boot' | 'platform' | 'application';
  /** False when `--limit-modules` hides it. */
  readonly observable: boolean;
  /** One of the builder's own modules, which are listed apart and add nothing. */
  readonly builder: boolean;
  /** Empty when it is not used. */
  readonly uses: readonly ModuleUse[];
  /** The packages that have a reachable class. */
  readonly reachablePackages: readonly string[];
}

export function isBuilderModule(name: string): boolean {
  return /^(org\.graalvm\.|jdk\.graal\.|jdk\.internal\.vm\.(ci|compiler)$|jdk\.proxy\d+$)/.test(name);
}

export const LAYER_POLICIES = ['closure', 'reachable', 'jvm', 'graalvm'] as const;
export type LayerPolicy = (typeof LAYER_POLICIES)[number];

/** Why a module is in a layer. Following `by` leads to a root by a shortest way. */
export type LayerReason =
  | { readonly kind: 'used' }
  | { readonly kind: 'root'; readonly detail: string; readonly place?: Place }
  | { readonly kind: 'required'; readonly by: string }
  | { readonly kind: 'automatic'; readonly by: string }
  | { readonly kind: 'provider'; readonly by: string; readonly service: string };

/** A module of a synthesized layer, with what the command line added to its descriptor. */
export interface LayerModule {
  readonly name: string;
  readonly reason: LayerReason;
  /** Modules of the layer. `--add-reads` may add `ALL-UNNAMED`. */
  readonly reads: readonly string[];
  readonly exports: readonly PackageAccess[];
  readonly opens: readonly PackageAccess[];
  /** For each service that it uses, the modules of the layer that provide it. */
  readonly bindings: readonly { readonly service: string; readonly modules: readonly string[] }[];
}

/** Sorted by name. */
export type Layer = readonly LayerModule[];
