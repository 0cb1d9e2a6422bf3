import type { Listener } from '../../flow/listener.ts';
import type { Build } from '../build.ts';
import type { Registries } from './registries.ts';

/** The listeners for all that a program reaches without naming it in its bytecode. */
export function dynamicListeners(_build: Build, _registries: Registries): Listener[] {
  return [];
}
