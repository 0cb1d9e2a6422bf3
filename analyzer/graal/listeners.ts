/** All that Native Image adds to the JVM's rules, wired in one list. */

import type { Fact, Listener } from '../pointsto/listener.ts';
import { type Amendment, amendmentFacts } from './amendment.ts';
import type { Build } from './build.ts';
import { dynamicListeners } from './plugins/dynamic/listeners.ts';
import { createRegistries, type Registries } from './plugins/dynamic/registries.ts';
import { type EntryPoints, findEntryPoints } from './plugins/entry-points.ts';
import { createFeatures } from './plugins/features/features.ts';
import { type ClassInitialization, createInitialization } from './plugins/initialization/initialization.ts';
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

export function createBuilder(build: Build, profile: Profile): Builder {
  const entryPoints = findEntryPoints(build);
  const registries = createRegistries(build);
  const jdk = recordedJdk(build, profile);
  const features = createFeatures(build, registries, jdk);
  const initialization = createInitialization(build, jdk, registries, features.initialization);
  const listeners = [
    entryPoints.listener,
    ...features.listeners,
    ...dynamicListeners(build, registries, initialization.timeOf),
    initialization.listener,
    ...profileListeners(build, jdk, registries),
  ];
  const amend = (amendment: Amendment): Fact[] => amendmentFacts(build, jdk, registries, amendment);
  return { entryPoints, initialization, registries, listeners, amend };
}
