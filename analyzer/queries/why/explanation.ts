/** The answer to "why is this in the image?" or "why is it not?", as data. `why --format json` prints it as it is. */
import type { Place } from '../../../model/place.ts';
import type { Reason } from '../../../model/reason.ts';
import type { Subject } from '../../../model/subject.ts';

export interface Explanation {
  /** For a bare name that fits nothing, the kind is a guess. */
  readonly subject: Subject;
  /** `unknown`: no input has that name, or the inputs do not tell. */
  readonly status: 'in' | 'out' | 'unknown';
  /** The answer in one sentence. */
  readonly summary: string;
  /** The strongest reason first, or for what is out, the nearest miss. */
  readonly reasons: readonly Statement[];
  /** Each is enough alone. The smallest comes first. */
  readonly fixes: readonly Fix[];
  /** What may have been meant instead. */
  readonly suggestions: readonly Subject[];
}

export interface Statement {
  /** Stable and in kebab case, such as `only-static`. `docs/why.md` lists them. */
  readonly id: string;
  readonly message: string;
  readonly place?: Place;
  readonly chain?: Chain;
}

export interface Fix {
  readonly message: string;
  /** Arguments of `native-image` to add. */
  readonly add?: readonly string[];
  /** Path entries, arguments or metadata entries to take out. */
  readonly remove?: readonly Place[];
  /** The content of a `reachability-metadata.json` to add. */
  readonly metadata?: object;
}

/** From an entry point or a line of configuration to the subject. Each link follows from the one before it. */
export type Chain = readonly Link[];

export interface Link {
  /** `instance`: the class is instantiated. */
  readonly kind: 'class' | 'instance' | 'method' | 'module' | 'resource';
  readonly name: string;
  /** How it follows from the link before, or what starts the chain. */
  readonly via: Reason['kind'] | 'root' | 'requires' | 'automatic' | 'provider';
  readonly detail?: string;
  /** The configuration that `via` stands for. */
  readonly place?: Place;
  readonly origin: 'application' | 'jdk' | 'builder';
  /** The name of its JAR, folder or module of the JDK. */
  readonly source?: string;
  readonly file?: string;
  /** The line at which it leads to the next link. */
  readonly line?: number;
  /**
   * A virtual call has two premises: the chain follows one, and the other is here. Within these, a further second
   * premise has only its last two links.
   */
  readonly receiver?: Chain;
  readonly caller?: Chain;
}

/** An explanation but for its subject. What is left out is empty. */
export type Answer = Pick<Explanation, 'status' | 'summary'> &
  Partial<Pick<Explanation, 'reasons' | 'fixes' | 'suggestions'>>;
