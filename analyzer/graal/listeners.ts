/** All that Native Image adds to the JVM's rules, wired in one list. */
import { createBuildTimeJvm } from '../hosted/models/build-time.ts';
import type { Fact, Listener } from '../pointsto/listener.ts';
import { type Amendment, amendmentFacts } from './amendment.ts';
import type { Build } from './build.ts';
import { addLibraryModels } from './libraries/library-models.ts';
import type { FieldHandles } from './plugins/dynamic/field-handles.ts';
import { dynamicListeners } from './plugins/dynamic/listeners.ts';
import { createRegistries, type Registries } from './plugins/dynamic/registries.ts';
import { type EntryPoints, findEntryPoints } from './plugins/entry-points.ts';
import { createFeatures } from './plugins/features/features.ts';
import { hostEnvironmentOf } from './plugins/initialization/host-environment.ts';
import { type ClassInitialization, createInitialization } from './plugins/initialization/initialization.ts';
import { Observations } from './plugins/initialization/observations.ts';
import { profileListeners } from './profile/listeners.ts';
import type { Profile } from './profile/profile.ts';
import { recordedJdk } from './profile/recorded-jdk.ts';

export interface Builder {
  readonly entryPoints: EntryPoints;
  readonly initialization: ClassInitialization;
  readonly registries: Registries;
  /** Where several answer one of the engine's questions, the first decides. */
  readonly listeners: readonly Listener[];
  amend(amendment: Amendment): Fact[];
}

export function createBuilder(build: Build, profile: Profile, handles: FieldHandles): Builder {
  const entryPoints = findEntryPoints(build);
  const registries = createRegistries(build);
  const jdk = recordedJdk(build, profile, handles);
  const jvm = createBuildTimeJvm(
    build.hierarchy,
    hostEnvironmentOf(build.program, build.hierarchy, jdk.initialContents),
  );
  addLibraryModels(jvm, build.program);
  const observations = new Observations(jvm);
  const features = createFeatures(build, registries, jvm);
  const initialization = createInitialization({ build, recorded: jdk, registries, jvm, observations, features });
  const listeners = [
    entryPoints.listener,
    ...features.listeners,
    ...dynamicListeners(build, registries, initialization.timeOf),
    handles.listener,
    initialization.listener,
    ...profileListeners(build, jdk, registries),
  ];
  const amend = (amendment: Amendment): Fact[] => amendmentFacts(build, jdk, registries, amendment);
  return { entryPoints, initialization, registries, listeners, amend };
}
