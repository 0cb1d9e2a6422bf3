import type { Initialization } from '../../../model/image.ts';
import { Access } from '../../classfile/access.ts';
import type { Content } from '../../flow/constants.ts';
import type { JavaField, JavaType } from '../../flow/hierarchy/types.ts';
import type { Listener } from '../../flow/listener.ts';
import type { Build } from '../build.ts';
import { assertionStatus } from './assertions.ts';

/** What the profile has recorded of the JDK. Undefined for a class that it does not cover. */
export interface RecordedState {
  timeOf(type: JavaType): Initialization | undefined;
  initialContents(field: JavaField): readonly Content[] | undefined;
}

export interface ClassInitialization {
  readonly listener: Listener;
  timeOf(type: JavaType): Initialization;
}

export function createInitialization(build: Build, recorded: RecordedState): ClassInitialization {
  const asserts = assertionStatus(build.request);
  const timeOf = (type: JavaType): Initialization =>
    recorded.timeOf(type) ?? (type.supertypes.every(isTrivial) ? 'simulated' : 'run');
  const isTrivial = (type: JavaType): boolean => (recorded.timeOf(type) ?? 'run') !== 'run' || !type.method('<clinit>');
  return {
    timeOf,
    listener: {
      isInitialized: (type) => timeOf(type) !== 'run',
      initialContents: (field) => recorded.initialContents(field),
      constantOf: ({ name, flags, owner }) =>
        name === '$assertionsDisabled' && flags & Access.Synthetic
          ? Number(!asserts(owner.name, build.program.sourceOf(owner.name)?.kind === 'jdk'))
          : undefined,
    },
  };
}
