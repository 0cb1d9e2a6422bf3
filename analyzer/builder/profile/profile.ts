/** What the builder does to the JDK, as recorded from the builder itself. docs/profile.md gives the format. */
import type { Initialization } from '../../../model/image.ts';
import type { Content } from '../../flow/constants.ts';
import type { ClassSource } from '../../flow/hierarchy/definition.ts';
import type { Hierarchy } from '../../flow/hierarchy/hierarchy.ts';
import type { JavaField } from '../../flow/hierarchy/types.ts';
import type { Listener } from '../../flow/listener.ts';
import type { Build } from '../build.ts';

export interface Profile {
  readonly builder: string;
  readonly jdk: number;
  /** For a class of the JDK or of the builder. Undefined for one that the profile does not know. */
  initializationOf(className: string): Initialization | undefined;
  /** What a static field of such a class holds when the program starts, where the profile knows. */
  initialContents(field: JavaField, hierarchy: Hierarchy): readonly Content[] | undefined;
}

export function loadProfile(): Profile {
  return { builder: '25.0.2', jdk: 25, initializationOf: () => undefined, initialContents: () => undefined };
}

/** Adds the builder's own classes to those of the program. */
export function withBuilderClasses(source: ClassSource, _profile: Profile): ClassSource {
  return source;
}

export function profileListeners(_build: Build, _profile: Profile, _registries: unknown): Listener[] {
  return [];
}
