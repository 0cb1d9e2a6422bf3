/** The rules that `check` holds an Image to, as they are written in `preimage.json`. */
import type { Severity } from './diagnostic.ts';
import { SEVERITIES } from './diagnostic.ts';
import type { LayerPolicy } from './module.ts';
import type { Place } from './place.ts';

export const RULES_VERSION = 1;

interface Common {
  /** Why the rule exists. It is printed when the rule fails. */
  readonly because?: string;
  /** Lets a pattern name something that is not found. Otherwise that fails, as it is likely a typo. */
  readonly allowEmpty?: boolean;
  /** Set when it was read from a file. */
  readonly place?: Place;
}

interface OnLayer extends Common {
  readonly layer?: LayerPolicy;
}

export const MEASURES = [
  'modules',
  'classes',
  'methods',
  'bytecodeBytes',
  'resources',
  'resourceBytes',
  'fileBytes',
] as const;
export type Measure = (typeof MEASURES)[number];

/** In a name, `*` stands for any text. A subject is `class:C`, `package:P`, `method:C#m` or `resource:R`. */
export type Rule =
  | (OnLayer & { readonly rule: 'layer-has' | 'layer-lacks'; readonly modules: readonly string[] })
  | (OnLayer & {
      readonly rule: 'layer-equals';
      readonly modules: readonly string[];
      readonly among?: 'application' | 'jdk';
    })
  | (OnLayer & {
      readonly rule: 'does-not-read' | 'does-not-reach';
      readonly from: readonly string[];
      readonly to: readonly string[];
    })
  | (OnLayer & { readonly rule: 'ordered'; readonly tiers: readonly (readonly string[])[] })
  | (Common & { readonly rule: 'in' | 'out'; readonly subjects: readonly string[] })
  | (OnLayer & {
      readonly rule: 'budget';
      readonly max: Readonly<Partial<Record<Measure, number>>>;
      /** JARs or modules. By default, the whole image. */
      readonly of?: readonly string[];
    });

export interface IgnoredFinding {
  readonly id: string;
  readonly subject?: string;
  /** The JAR or module that raises it. */
  readonly in?: string;
  readonly reason: string;
  readonly place?: Place;
}

export interface FindingRules {
  /** A new severity for each id. */
  readonly levels?: Readonly<Record<string, Severity>>;
  readonly ignore?: readonly IgnoredFinding[];
  /** JARs and modules that are the user's own code, though they look like libraries. */
  readonly own?: readonly string[];
}

export const FAIL_LEVELS = [...SEVERITIES, 'never'] as const;
export type FailLevel = (typeof FAIL_LEVELS)[number];

export interface Rules {
  /** The policy of the baseline, and of each rule that names none. */
  readonly layer?: LayerPolicy;
  readonly failOn?: FailLevel;
  readonly rules?: readonly Rule[];
  readonly findings?: FindingRules;
}

export const BASELINE_VERSION = 2;

/** In a baseline, what an automatic module reads. */
export const EVERY_MODULE = '*';

/** The accepted state of a project: small, sorted, and meant for review. */
export interface Baseline {
  readonly version: 1 | typeof BASELINE_VERSION;
  readonly policy: LayerPolicy;
  /** Each module with the reason that it had. Only the names are compared. */
  readonly layer: Readonly<Record<string, string>>;
  /** What each application module reads, besides `java.base`. Version 1 has no edges, and none are compared. */
  readonly reads?: Readonly<Record<string, readonly string[]>>;
  /** The accepted subjects of each id. */
  readonly findings: Readonly<Record<string, readonly string[]>>;
}
