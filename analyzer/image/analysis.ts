import type { Diagnostic } from '../../model/diagnostic.ts';
import type { Build, Refusal } from '../graal/build.ts';
import type { Builder } from '../graal/listeners.ts';
import type { Profile } from '../graal/profile/profile.ts';
import type { Engine, FixedPoint } from '../pointsto/fixed-point.ts';

/** A finished analysis, with its inputs still at hand. The Image is what remains of it as data. */
export interface Analysis {
  readonly build: Build;
  readonly profile: Profile;
  readonly builder: Builder;
  readonly engine: Engine;
  readonly fixedPoint: FixedPoint;
  readonly warnings: readonly Diagnostic[];
  readonly gaps: readonly Diagnostic[];
  readonly refusals: readonly Refusal[];
}
