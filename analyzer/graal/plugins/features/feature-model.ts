import type { Reason } from '../../../../model/reason.ts';
import type { BuildTimeJvm } from '../../../hosted/build-time-jvm.ts';
import type { Listener } from '../../../pointsto/listener.ts';
import type { Build } from '../../build.ts';
import type { Registries } from '../dynamic/registries.ts';

/** The effect of a well-known Feature, given in place of its code. */
export type FeatureModel = (context: {
  readonly build: Build;
  readonly registries: Registries;
  readonly jvm: BuildTimeJvm;
  /** The cause of what it adds. */
  readonly reason: Reason;
}) => Listener;
