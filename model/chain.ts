import type { Place } from './place.ts';
import type { Reason } from './reason.ts';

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
  /** Set when any of several calls of `method` may select this one, as their receivers are saturated. */
  readonly saturated?: { readonly method: string; readonly callers: number };
}
