import type { Place } from './place.ts';

/** Something that a what-if leaves out of the inputs. A method without a descriptor means every overload. */
export type Removal =
  /** As if it were on neither path. A JAR's metadata goes with it, and so does each `requires` of a module. */
  | { readonly kind: 'module' | 'package' | 'class' | 'resource' | 'jar'; readonly name: string }
  /** As if its body were empty. */
  | { readonly kind: 'method'; readonly name: string }
  /** Each call in `caller` that `callee` could answer. With a constructor goes its allocation. */
  | { readonly kind: 'call'; readonly caller: string; readonly callee: string }
  /** The metadata entries and options that stand there. A place without a line means its whole file. */
  | { readonly kind: 'entry'; readonly place: Place }
  /** The line of a services file, or the `provides` clause, that names the class. */
  | { readonly kind: 'provider'; readonly name: string }
  /** One tag of `-H:IncludeLocales`. */
  | { readonly kind: 'locale'; readonly name: string }
  | { readonly kind: 'requires'; readonly module: string; readonly name: string };

/** The names in the removals of some kinds. */
export function removedNames(removals: readonly Removal[], ...kinds: Removal['kind'][]): Set<string> {
  return new Set(
    removals.flatMap((removal) => (kinds.includes(removal.kind) && 'name' in removal ? removal.name : [])),
  );
}
