/** Which classes are asked to be initialized at build time, by `--initialize-at-build-time` and `--initialize-at-run-time`. */
import { memoized } from '../../../../model/collections.ts';
import type { Initialization } from '../../../../model/image.ts';
import { packageOf } from '../../../../model/names.ts';
import { formatPlace } from '../../../../model/place.ts';
import { flagOption, type InitializationRule } from '../../../../model/request.ts';
import { interfacesWithDefaults, prerequisitesOf } from '../../../hosted/prerequisites.ts';
import type { JavaType } from '../../../jvm/types.ts';
import type { Build } from '../../build.ts';

/** The builder initializes its own packages, wherever their classes come from. */
const BUILDER_PACKAGES =
  /^(com\.oracle\.(svm|graal|objectfile)|org\.graalvm\.(collections|home|nativeimage|options|polyglot|word))\./;

export interface Policy {
  /** The classes that a rule names for build time. The builder initializes them first, reachable or not. */
  readonly named: readonly JavaType[];
  /** What the profile has recorded for a class, unless a rule overrides that. */
  recordedTimeOf(type: JavaType): Initialization | undefined;
  /** Does the builder try to initialize the class? Its initializer may still fail. */
  isBuildTime(type: JavaType): boolean;
  /** The rule that names the class, or a subclass of it, for build time. */
  forcingRuleOf(type: JavaType): InitializationRule | undefined;
  /** The rule with the longest name that matches the class. */
  ruleFor(type: JavaType): InitializationRule | undefined;
  /** A rule for the class itself rules out simulation. One for its package does not. */
  isNamedForRunTime(type: JavaType): boolean;
}

export function createPolicy(
  build: Build,
  given: readonly InitializationRule[],
  recorded: (type: JavaType) => Initialization | undefined,
  /** For a class that no rule covers: does the builder prove its initializer free of side effects? */
  isSafe: (type: JavaType) => boolean,
): Policy {
  const { rules, named, forced } = readRules(build, given);
  const decided = new Map<JavaType, boolean>();
  const provesSafe = build.request.release.provesInitializersSafe && !flagOption(build.request, 'StrictImageHeap');
  const isNamedForRunTime = ({ name }: JavaType): boolean => rules.get(name)?.time === 'run';

  function ruleFor({ name }: JavaType): InitializationRule | undefined {
    let scope = name;
    while (rules.size > 0 && scope !== '' && !rules.has(scope)) scope = packageOf(scope);
    return rules.get(scope);
  }

  const recordedTimeOf = memoized((type: JavaType): Initialization | undefined => {
    const time = recorded(type);
    const rule = time && ruleFor(type);
    // The builder's own rules for the JDK are more specific than a rule for everything.
    if (!rule || rule.name === '') return time;
    if (rule.time === 'build') return time === 'build' ? time : undefined;
    return rule.name === type.name && time !== 'run' ? undefined : time;
  });

  function isRequested(type: JavaType): boolean {
    const time = recordedTimeOf(type);
    return time ? time === 'build' : (ruleFor(type)?.time ?? (BUILDER_PACKAGES.test(type.name) && 'build')) === 'build';
  }

  function decide(type: JavaType): boolean {
    if (type.component || type.isPrimitive) return true;
    const time = recordedTimeOf(type);
    if (time || forced.has(type)) return (time ?? 'build') === 'build';
    const isGenerated = type.definition.generated !== undefined;
    const isWanted = isRequested(type) || (isGenerated && type.supertypes.slice(1).every(isRequested));
    if (!isWanted && (!provesSafe || type.missingClass || isNamedForRunTime(type))) return false;
    const prerequisites = type.isInterface ? interfacesWithDefaults(type) : prerequisitesOf(type);
    // Of classes whose initializers need each other, none is proved safe.
    if (!isWanted) decided.set(type, false);
    return prerequisites.every(isBuildTime) && (isWanted || isSafe(type));
  }

  function isBuildTime(type: JavaType): boolean {
    if (!decided.has(type)) decided.set(type, decide(type));
    return decided.get(type) === true;
  }

  return {
    named,
    recordedTimeOf,
    isBuildTime,
    ruleFor,
    forcingRuleOf: (type) => forced.get(type),
    isNamedForRunTime,
  };
}

interface Rules {
  readonly rules: ReadonlyMap<string, InitializationRule>;
  readonly named: readonly JavaType[];
  /** The named classes, and the supertypes that they take with them. */
  readonly forced: ReadonlyMap<JavaType, InitializationRule>;
}

function readRules({ hierarchy, refuse }: Build, given: readonly InitializationRule[]): Rules {
  const rules = new Map<string, InitializationRule>();
  const named = new Set<JavaType>();
  const forced = new Map<JavaType, InitializationRule>();

  function add(rule: InitializationRule, isClass: boolean): void {
    const earlier = rules.get(rule.name);
    if (!earlier || (rule.time === 'run' && !isClass)) rules.set(rule.name, rule);
    if (!earlier || earlier.time === rule.time || !isClass) return;
    const diagnostic = {
      id: 'conflicting-initialization',
      severity: 'warning',
      message: `The builder refuses to initialize ${rule.name} at ${rule.time} time, as ${formatPlace(earlier.place)} asks for ${earlier.time} time.`,
      place: rule.place,
      fix: 'Remove one of the two options. A class that is named for build time takes its supertypes with it.',
    } as const;
    refuse({ subject: rule.name, diagnostic });
  }

  for (const rule of given) {
    const type = rule.name === '' ? undefined : hierarchy.find(rule.name);
    if (!type || rule.time === 'run') {
      add(rule, type !== undefined);
      continue;
    }
    named.add(type);
    const taken = new Set([type]);
    for (const member of taken) for (const prerequisite of prerequisitesOf(member)) taken.add(prerequisite);
    for (const member of taken) {
      add({ ...rule, name: member.name }, true);
      if (rules.get(member.name)?.time === 'build') forced.set(member, rule);
    }
  }
  return { rules, named: [...named].filter((type) => forced.has(type)), forced };
}
