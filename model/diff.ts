import type { Place } from './place.ts';

export const CHANGE_KINDS = ['modules', 'classes', 'methods', 'resources', 'findings'] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

/** Sorted names. A resource of a named module is `module:name`, and a finding is its id and its subject. */
export type Changes = Readonly<Record<ChangeKind, readonly string[]>>;

/** The step at which one image parts from the other. */
export interface FirstCause {
  readonly description: string;
  readonly place?: Place;
}

export interface ChangeGroup extends Changes {
  readonly cause: FirstCause;
  /** What its classes, methods and resources take in the executable. Absent if their Image has no sizes. */
  readonly fileBytes?: number;
}

/** All that only one of two images has, and the same again by first cause, the weightiest first. */
export interface DiffSide extends Changes {
  readonly groups: readonly ChangeGroup[];
}

export interface ImageDiff {
  readonly changed: boolean;
  /** The predicted size of each executable. Absent unless both Images have sizes. */
  readonly fileBytes?: { readonly before: number; readonly after: number };
  readonly came: DiffSide;
  /** The causes are those of the older image. */
  readonly went: DiffSide;
  /** Set if the two are for different releases of GraalVM, or of the JDK. */
  readonly upgrade?: Upgrade;
}

export interface Upgrade {
  /** Such as `GraalVM 23.1.2 on JDK 21.0.2`. */
  readonly from: string;
  readonly to: string;
  /** What the newer image's builder does differently, a sentence each. */
  readonly differences: readonly string[];
  /** The JDK's code and resources, and the builder's modules. They are not among the diff's own `came` and `went`. */
  readonly came: Changes;
  readonly went: Changes;
}

/** One thing that metadata registers, in the same words whichever format it was written in. */
export interface MetadataItem {
  readonly section: string;
  readonly name: string;
  readonly condition?: string;
  readonly place: Place;
}

export interface MetadataDiff {
  readonly changed: boolean;
  readonly came: readonly MetadataItem[];
  readonly went: readonly MetadataItem[];
}
