/** What the command hands to the page. Each part is gzipped, in base 64, in the element that has its name as id. */
import type { Dependency } from '../../analyzer/queries/dependencies.ts';
import type { ImageDiff } from '../../model/diff.ts';
import type { Image } from '../../model/image.ts';
import type { LayerPolicy } from '../../model/module.ts';

/** The larger part of an Image, which only search and explanations need. The page unpacks it after it has drawn. */
export type Evidence = Pick<Image, 'derivations' | 'misses' | 'registrations'>;

export interface Comparison {
  /** The file of the older Image. */
  readonly older: string;
  readonly diff: ImageDiff;
}

export interface Report {
  readonly image: Omit<Image, keyof Evidence>;
  /** The policy that the page opens with. */
  readonly layer: LayerPolicy;
  readonly dependencies: readonly Dependency[];
  readonly comparison?: Comparison;
}

export interface Payload {
  readonly report: Report;
  readonly evidence: Evidence;
}
