import type { Diagnostic } from './diagnostic.ts';
import type { TypeFlag } from './metadata.ts';
import type { Premise } from './reason.ts';

/**
 * Something that will fail, or surprise, in the build or at run time. An error fails the build, or the start of the image;
 * a warning fails once its code runs; a note is uncertain, or likely to be meant.
 */
export interface Finding extends Diagnostic {
  /** What it is about (a class, a resource, a module): with `id`, this identifies it across runs. */
  readonly subject: string;
  /** For a failure at run time. It will fail if the values are known and come from the application's code or files. */
  readonly certainty?: 'will-fail' | 'may-fail';
  /** The call or the file that needs what the image lacks: `Class.forName`, `logback.xml`. */
  readonly neededBy?: string;
  /** The reachable code that raises it. Its chain is the finding's chain. */
  readonly premise?: Premise;
  /** What fixes it, where that is known. */
  readonly metadata?: ReachabilityMetadata;
  /** The arguments of `native-image` that fix it. */
  readonly options?: readonly string[];
  /** For a note about a library: the framework that has chosen its metadata. `fix` does not add to that. */
  readonly leftTo?: string;
}

/** The part of the format of `reachability-metadata.json` that findings need. */
export interface ReachabilityMetadata {
  readonly reflection?: readonly ReflectionItem[];
  readonly resources?: readonly ResourceItem[];
}

export interface ReflectionItem extends Partial<Readonly<Record<TypeFlag, true>>> {
  readonly type:
    | string
    | { readonly proxy: readonly string[] }
    | { readonly lambda: { readonly declaringClass: string; readonly interfaces: readonly string[] } };
  readonly methods?: readonly { readonly name: string; readonly parameterTypes?: readonly string[] }[];
  readonly fields?: readonly { readonly name: string }[];
  readonly serializable?: true;
  readonly jniAccessible?: true;
}

export type ResourceItem = { readonly module?: string; readonly glob: string } | { readonly bundle: string };
