import type { Build } from '../builder/build.ts';
import type { Builder } from '../builder/listeners.ts';
import type { Profile } from '../builder/profile/profile.ts';
import type { FixedPoint } from '../flow/fixed-point.ts';

/** A finished analysis, with its inputs still at hand. The Image is what remains of it as data. */
export interface Analysis {
  readonly build: Build;
  readonly profile: Profile;
  readonly builder: Builder;
  readonly fixedPoint: FixedPoint;
}
