import type { JavaMethod } from '../../jvm/types.ts';
import type { Value } from './value.ts';

/** What the tracer knows of a method of the JDK. The arguments of a constructor are without the new object. */
export interface Model {
  /** The arguments that matter, where the receiver is 0. By default, all. */
  readonly uses?: readonly number[];
  /** All that the call can give for one value of each of those. None when it throws. */
  results(args: readonly Value[], context: ModelContext): readonly Value[];
  isGuess?(args: readonly Value[]): boolean;
}

export interface ModelContext {
  readonly caller: JavaMethod;
  /** The results of a lambda, or of the named method of an object. */
  call(receiver: Value, args: readonly Value[], name?: string): readonly Value[];
}

export function pass(index: number): Model {
  return { uses: [index], results: (values) => values };
}
