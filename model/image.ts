import type { Derivations } from './derivation.ts';
import type { Diagnostic } from './diagnostic.ts';
import type { Finding } from './finding.ts';
import type { Layer, LayerPolicy, ModuleFact } from './module.ts';
import type { Registration } from './registration.ts';
import type { Configuration } from './request.ts';
import type { ResourceFact, ResourceRule } from './resource.ts';
import type { Sizes } from './size.ts';
import type { UnreachableElements } from './unreachable.ts';

/** Version 1 has no sizes. */
export const IMAGE_VERSION = 2;

/** The inputs of the build. */
export interface BuildFact {
  readonly arguments: readonly string[];
  readonly workingDirectory: string;
  readonly jdk: { readonly home: string; readonly version: string };
  /** The builder that the profile was recorded from, and the feature version of its JDK. */
  readonly profile: { readonly builder: string; readonly jdk: number };
  readonly entryPoints: readonly string[];
}

/** A JAR, a folder or a module of the JDK. */
export interface SourceFact {
  readonly kind: 'class-path' | 'module-path' | 'jdk';
  /** Short, for output: the file's name, or the JDK module's. */
  readonly name: string;
  readonly path: string;
  readonly module?: string;
  /** On the class path: the module that its descriptor declares, to no effect. */
  readonly ignoredModule?: string;
}

export type Initialization = 'build' | 'simulated' | 'run';

export interface ClassFact {
  readonly name: string;
  /** Index into `Image.sources`. A generated class has that of its host, and a class of the builder has -1. */
  readonly source: number;
  readonly sourceFile?: string;
  /** Set for a class that has no class file. */
  readonly generated?: 'lambda' | 'proxy' | 'builder';
  readonly instantiated: boolean;
  readonly initialization: Initialization;
}

export interface MethodFact {
  /** Index into `Image.classes`. */
  readonly owner: number;
  readonly name: string;
  readonly descriptor: string;
  /** The length of its bytecode. */
  readonly bytes: number;
  readonly substituted?: true;
}

/** What the image holds. */
export interface ImageContents {
  readonly version: 1 | typeof IMAGE_VERSION;
  readonly build: BuildFact;
  /** Remarks about the inputs. */
  readonly warnings: readonly Diagnostic[];
  /** What the prediction does not cover, such as a `Feature` that only the builder can run. */
  readonly gaps: readonly Diagnostic[];
  readonly sources: readonly SourceFact[];
  readonly modules: readonly ModuleFact[];
  readonly layers: Readonly<Record<LayerPolicy, Layer>>;
  readonly classes: readonly ClassFact[];
  readonly methods: readonly MethodFact[];
  readonly resources: readonly ResourceFact[];
  readonly resourceRules: readonly ResourceRule[];
  readonly configuration: Configuration;
  readonly sizes?: Sizes;
}

/** Why the user's metadata names a class or a resource. */
export interface NeedFact extends Pick<Finding, 'subject' | 'place' | 'premise'> {
  /** The call or the file that needs it at run time. */
  readonly by: string;
}

/** All that lists and counts need. */
export interface ImageOutline extends ImageContents {
  readonly findings: readonly Finding[];
  /** An Image that an earlier release saved has none. */
  readonly needs?: readonly NeedFact[];
}

/** The whole prediction: one JSON document, sorted throughout, that answers queries with no JAR at hand. */
export interface Image extends ImageOutline {
  readonly registrations: readonly Registration[];
  readonly derivations: Derivations;
  readonly misses: UnreachableElements;
}

export function methodNameOf(image: ImageContents, method: MethodFact): string {
  return `${image.classes[method.owner].name}#${method.name}${method.descriptor}`;
}

/** Undefined for the unnamed module. */
export function moduleOf(image: ImageContents, type: ClassFact): string | undefined {
  return image.sources[type.source]?.module;
}

/** Is it a lambda's class or a proxy, whose name means nothing outside this Image? */
export function isSynthetic({ generated }: ClassFact): boolean {
  return generated === 'lambda' || generated === 'proxy';
}
