/** Methods that have no bytecode: those of a lambda or a proxy class, and summaries of code that we do not read. */
import type { Content } from './constants.ts';
import type { MethodDefinition } from './definition.ts';
import type { JavaField, JavaMethod, JavaType } from './types.ts';

/**
 * Writes a method's body, whatever the builder uses for values. The receiver is the first parameter. A body that never
 * calls `returns` describes a method that never returns.
 */
export type SyntheticBody = <V>(body: BodyBuilder<V>, parameters: readonly V[]) => void;

export interface SyntheticMethod extends MethodDefinition {
  readonly body: SyntheticBody;
}

export const ALWAYS_THROWS: SyntheticBody = () => {};

export function syntheticBodyOf({ definition }: JavaMethod): SyntheticBody | undefined {
  return isSynthetic(definition) ? definition.body : undefined;
}

function isSynthetic(definition: MethodDefinition): definition is SyntheticMethod {
  return 'body' in definition;
}

/** The steps of a synthetic body. Each runs only once the step before it can complete. */
export interface BodyBuilder<V> {
  /** A value that can be any of the contents. */
  valueOf(...contents: Content[]): V;
  /** Any value of a type, by its descriptor: null, an instance that the program makes, or any primitive. */
  anyValue(descriptor: string): V;
  allocate(type: JavaType): V;
  cast(value: V, type: JavaType): V;
  load(field: JavaField, object?: V): V;
  store(field: JavaField, value: V, object?: V): void;
  /** Calls exactly this method. Arguments that are left out are any value of their types. */
  call(method: JavaMethod, args?: readonly V[]): V;
  /** Calls the method that the receiver selects. */
  callVirtual(method: JavaMethod, args?: readonly V[]): V;
  /** A branch of its own, which the steps after it do not wait for. It may return. */
  fork(steps: () => void): void;
  returns(value?: V): void;
}
