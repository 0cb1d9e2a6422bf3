import type { Place } from '../../../model/place.ts';
import type { Removal } from '../../../model/removal.ts';
import type { ResourceFact } from '../../../model/resource.ts';
import type { Step } from '../../derivations/graph.ts';
import type { CutItem } from '../cut/items.ts';

/** A change to the inputs that the user can make. */
export interface Change {
  readonly kind:
    | 'jar'
    | 'call' // every call of one method, or into one JAR, in the user's code
    | 'resources' // a pattern or a bundle
    | 'metadata' // an entry for reflection, JNI or serialization
    | 'metadata-file' // a whole file of a library's, which cannot be edited
    | 'option'
    | 'locale'
    | 'provider' // a service provider of the user's
    | 'service'; // all the providers of a service
  readonly name: string;
  /** Where it is written. */
  readonly place?: Place;
  /** The calls to take out. */
  readonly calls?: readonly CutItem[];
  /** For a JAR: the classes elsewhere that use it. */
  readonly users?: readonly string[];
  /** The change as a what-if: what to leave out, and the arguments to put first. */
  readonly removals: readonly Removal[];
  readonly arguments: readonly string[];
}

/** A change, and what it takes out of the derivations. */
export interface Candidate {
  readonly change: Change;
  /** Of the candidates with one topic, only the best is worth an analysis. */
  readonly topic: string;
  /** An index into `Image.sources`: all its code and resources go. */
  readonly source?: number;
  readonly steps: Step[];
  /** The resources that it takes out, whatever else asks for them. */
  readonly resources?: ReadonlySet<ResourceFact>;
  /** The keys of the places whose configuration goes. */
  readonly places?: ReadonlySet<string>;
}

export function keyOfPlace({ file, entry, line, column, argument }: Place): string {
  return [file, entry, line, column, argument].join('\0');
}
