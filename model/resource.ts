import type { ResourceItem } from './finding.ts';
import type { Place } from './place.ts';
import type { Cause } from './reason.ts';

export interface ResourceFact {
  readonly name: string;
  readonly module?: string;
  /** `absent`: the image records that there is no such resource. */
  readonly kind: 'file' | 'directory' | 'absent';
  /** One for each JAR or folder that has it. `source` is an index into `Image.sources`. */
  readonly copies: readonly { readonly source: number; readonly bytes: number }[];
  readonly causes: readonly Cause[];
}

export function isIncluded({ kind }: Pick<ResourceFact, 'kind'>): boolean {
  return kind !== 'absent';
}

/** `module:name`, as options and subjects write a resource, a pattern or a bundle of a named module. */
export function inModule(module: string | undefined, name: string): string {
  return module ? `${module}:${name}` : name;
}

/** A pattern or a bundle of the configuration, and what it matched. */
export interface ResourceRule {
  readonly kind: 'regex' | 'glob' | 'bundle' | 'exclude';
  readonly pattern: string;
  readonly module?: string;
  readonly condition?: string;
  /** False when its condition never held. */
  readonly active: boolean;
  readonly place: Place;
  readonly matches: readonly string[];
}

export const SERVICES_FOLDER = 'META-INF/services/';

/** The entry of the metadata that includes just this resource. */
export function globOf(name: string, module: string | undefined): Extract<ResourceItem, { glob: string }> {
  return { ...(module && { module }), glob: name.replace(/[*?[\]{}\\]/g, '\\$&') };
}

/** The package that a resource's folder stands for, whether or not its module has such a package. */
export function packageOfResource(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf('/'))).replaceAll('/', '.');
}
