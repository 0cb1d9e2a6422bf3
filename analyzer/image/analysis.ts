import type { Build } from '../graal/build.ts';
import type { Builder } from '../graal/listeners.ts';
import type { Profile } from '../graal/profile/profile.ts';
import type { FixedPoint } from '../pointsto/fixed-point.ts';

/** A finished analysis, with its inputs still at hand. The Image is what remains of it as data. */
export interface Analysis {
  readonly build: Build;
  readonly profile: Profile;
  readonly builder: Builder;
  readonly fixedPoint: FixedPoint;
}
