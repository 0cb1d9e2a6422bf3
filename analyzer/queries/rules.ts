/** Holds an Image to one rule. */
import { unique } from '../../model/collections.ts';
import type { Image } from '../../model/image.ts';
import type { LayerPolicy } from '../../model/module.ts';
import type { Place } from '../../model/place.ts';
import { MEASURES, type Rule } from '../../model/rules.ts';
import { budget, MEASURE_WORDS } from './rules/budget.ts';
import { doesNotReach, doesNotRead, layerHas, layerLacks, ordered, pairsOf, strangers } from './rules/layer-rules.ts';
import { subjectsAre } from './rules/subject-rules.ts';
import { explained, matching, type Select, selectsNothing, type Violation } from './rules/violation.ts';
import { isUncompiled } from './why/caveats.ts';

export interface RuleResult {
  readonly rule: Rule['rule'] | 'baseline';
  /** What it demands, as a sentence. */
  readonly title: string;
  readonly because?: string;
  readonly place?: Place;
  /** Empty when the rule holds. */
  readonly violations: readonly Violation[];
}

const ABOUT_CODE: readonly Rule['rule'][] = ['does-not-reach', 'in', 'out', 'budget'];
const NO_PAIR: Violation = { message: 'No two modules are selected, so the rule checks nothing.' };
const UNCOMPILED: Violation = {
  message: 'Some modules are only sources, so what is reachable is unknown.',
  fix: 'Compile them, or keep this rule in a file for compiled builds.',
};

export function checkRule(image: Image, rule: Rule, defaultPolicy: LayerPolicy): RuleResult {
  const policy = ('layer' in rule && rule.layer) || defaultPolicy;
  const empty: Violation[] = [];
  const select: Select = (pattern, names, what) => {
    const selected = matching(pattern, names);
    if (selected.length === 0 && !rule.allowEmpty) empty.push(selectsNothing(pattern, names, what));
    return selected;
  };
  const blind = ABOUT_CODE.includes(rule.rule) && isUncompiled(image);
  const violations = blind ? [UNCOMPILED] : violationsOf(image, rule, policy, select);
  const { because, place } = rule;
  return {
    rule: rule.rule,
    title: titleOf(rule, policy),
    because,
    place,
    violations: [...empty, ...explained(image, violations, policy)],
  };
}

function violationsOf(image: Image, rule: Rule, policy: LayerPolicy, select: Select): Violation[] {
  const scope = { image, policy };
  const known = image.modules.map(({ descriptor }) => descriptor.name);
  const modules = (patterns: readonly string[]): string[] =>
    unique(patterns.flatMap((pattern) => select(pattern, known, 'module')));
  switch (rule.rule) {
    case 'layer-has':
      return layerHas(scope, modules(rule.modules));
    case 'layer-lacks':
      return layerLacks(scope, modules(rule.modules));
    case 'layer-equals': {
      // Here a wildcard allows modules, and does not demand them all.
      const demanded = modules(rule.modules).filter((name) => rule.modules.includes(name));
      return [...layerHas(scope, demanded), ...strangers(scope, rule.modules, rule.among)];
    }
    case 'does-not-read':
    case 'does-not-reach': {
      const [from, to] = [modules(rule.from), modules(rule.to)];
      const pairs = pairsOf(from, to);
      if (pairs.length === 0 && from.length * to.length > 0) return rule.allowEmpty ? [] : [NO_PAIR];
      return rule.rule === 'does-not-read' ? doesNotRead(scope, pairs) : doesNotReach(scope, pairs);
    }
    case 'ordered':
      return ordered(scope, rule.tiers.map(modules));
    case 'in':
    case 'out':
      return rule.subjects.flatMap((subject) => subjectsAre(image, rule.rule, subject, select));
    case 'budget': {
      const names = [...image.sources.map(({ name }) => name), ...known];
      return budget(
        scope,
        rule.max,
        rule.of?.flatMap((pattern) => select(pattern, names, 'JAR or module')),
      );
    }
  }
}

function titleOf(rule: Rule, policy: LayerPolicy): string {
  const layer = policy === 'closure' ? 'boot layer' : `boot layer (${policy})`;
  const list = (names: readonly string[]): string => names.join(', ') || 'no module';
  switch (rule.rule) {
    case 'layer-has':
      return `The ${layer} has ${list(rule.modules)}`;
    case 'layer-lacks':
      return `The ${layer} lacks ${list(rule.modules)}`;
    case 'layer-equals': {
      const part = rule.among && `Of the ${rule.among === 'jdk' ? 'JDK' : 'application'}, the`;
      return `${part ?? 'The'} ${layer} has exactly ${list(rule.modules)}`;
    }
    case 'does-not-read':
      return `Nothing in ${list(rule.from)} reads ${list(rule.to)}`;
    case 'does-not-reach':
      return `Nothing in ${list(rule.from)} reaches ${list(rule.to)}`;
    case 'ordered':
      return `Dependencies point downward: ${rule.tiers.map(list).join(' > ')}`;
    case 'in':
      return `The image holds ${list(rule.subjects)}`;
    case 'out':
      return `The image lacks ${list(rule.subjects)}`;
    case 'budget': {
      const limits = MEASURES.filter((each) => rule.max[each] !== undefined).map(
        (each) => `${rule.max[each]} ${MEASURE_WORDS[each]}`,
      );
      return `The image has at most ${list(limits)}${rule.of ? ` of ${list(rule.of)}` : ''}`;
    }
  }
}
