import type { JavaField, JavaMethod, JavaType } from '../jvm/types.ts';
import type { Facts, Listener } from './listener.ts';

export type Handler<S> = (subject: S) => Facts;

/** For each event, the listeners that care about it. */
export interface Handlers {
  readonly typeReachable: readonly Handler<JavaType>[];
  readonly typeInstantiated: readonly Handler<JavaType>[];
  readonly methodReachable: readonly Handler<JavaMethod>[];
  readonly fieldRead: readonly Handler<JavaField>[];
}

export function handlersOf(listeners: readonly Listener[]): Handlers {
  return {
    typeReachable: listeners.flatMap((it) => it.typeReachable?.bind(it) ?? []),
    typeInstantiated: listeners.flatMap((it) => it.typeInstantiated?.bind(it) ?? []),
    methodReachable: listeners.flatMap((it) => it.methodReachable?.bind(it) ?? []),
    fieldRead: listeners.flatMap((it) => it.fieldRead?.bind(it) ?? []),
  };
}
