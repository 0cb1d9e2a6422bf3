/** All that Native Image adds to the JVM's rules, wired in one list. */
import type { Listener } from '../flow/listener.ts';
import type { Build } from './build.ts';
import { dynamicListeners } from './dynamic/listeners.ts';
import { createRegistries, type Registries } from './dynamic/registries.ts';
import { type EntryPoints, findEntryPoints } from './entry-points.ts';
import { type ClassInitialization, createInitialization } from './initialization/initialization.ts';
import { intrinsics } from './intrinsics.ts';
import { type Profile, profileListeners } from './profile/profile.ts';

export interface Builder {
  readonly entryPoints: EntryPoints;
  readonly initialization: ClassInitialization;
  readonly registries: Registries;
  /** Where several answer one of the engine's questions, the first decides. */
  readonly listeners: readonly Listener[];
}

export function createBuilder(build: Build, profile: Profile): Builder {
  const entryPoints = findEntryPoints(build);
  const registries = createRegistries(build);
  const initialization = createInitialization(build, {
    timeOf: (type) => profile.initializationOf(type.name),
    initialContents: (field) => profile.initialContents(field, build.hierarchy),
  });
  const listeners = [
    entryPoints.listener,
    ...dynamicListeners(build, registries, initialization.timeOf),
    initialization.listener,
    intrinsics(),
    bootstrap(build),
    ...profileListeners(build, profile, registries),
  ];
  return { entryPoints, initialization, registries, listeners };
}

/** Starts the JDK as a JVM would, for as long as the profile has no floor. */
function bootstrap({ hierarchy }: Build): Listener {
  const reason = { kind: 'floor' } as const;
  return {
    *start() {
      for (const name of ['java.lang.Thread', 'java.lang.Class', 'java.lang.Module']) {
        yield { kind: 'instantiated', type: hierarchy.get(name), reason };
      }
      for (const name of ['initPhase1', 'setJavaLangAccess']) {
        const method = hierarchy.findMethod(`java.lang.System#${name}`);
        if (method) yield { kind: 'invoked', method, reason };
      }
      for (const field of ['out', 'err', 'in'].map((name) => hierarchy.findField(`java.lang.System#${name}`))) {
        if (field) yield { kind: 'stored', field, reason };
      }
    },
  };
}
