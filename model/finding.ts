import type { Diagnostic } from './diagnostic.ts';
import type { Premise } from './reason.ts';

/** Something that will fail, or surprise, in the build or at run time. */
export interface Finding extends Diagnostic {
  /** What it is about (a class, a resource, a module): with `id`, this identifies it across runs. */
  readonly subject: string;
  /** The reachable code that raises it. Its chain is the finding's chain. */
  readonly premise?: Premise;
}
