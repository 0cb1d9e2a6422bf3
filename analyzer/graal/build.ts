import type { Diagnostic, Warn } from '../../model/diagnostic.ts';
import type { Place } from '../../model/place.ts';
import type { BuildRequest } from '../../model/request.ts';
import type { Program } from '../input/modules/program.ts';
import type { Hierarchy } from '../jvm/hierarchy.ts';
import type { Discoveries } from '../pointsto/listener.ts';

export interface Deletion {
  /** The text of the `@Delete`. */
  readonly message?: string;
  /** The class that deletes it. */
  readonly place: Place;
}

/** Configuration at which the builder stops. The analysis goes on without it. */
export interface Refusal {
  /** The class that it is about. */
  readonly subject: string;
  readonly diagnostic: Diagnostic;
}

/** What every listener of the builder is given. */
export interface Build {
  readonly request: BuildRequest;
  readonly program: Program;
  readonly hierarchy: Hierarchy;
  /** What the program's own substitutions delete, by the name of the class, method or field. */
  readonly deletions: ReadonlyMap<string, Deletion>;
  readonly discoveries: Discoveries;
  /** Reports a fault in the inputs that the analysis can go on without. */
  readonly warn: Warn;
  /** Reports something that the prediction does not cover. */
  readonly gap: Warn;
  /** Warns, and makes it an error of `check`. */
  readonly refuse: (refusal: Refusal) => void;
}
