/** The verdict on an Image: its findings as the user's settings weigh them, the rules, and the baseline. */
import type { Diagnostic, Severity } from '../../model/diagnostic.ts';
import type { Finding } from '../../model/finding.ts';
import type { Image, ImageOutline } from '../../model/image.ts';
import type { Place } from '../../model/place.ts';
import { type Baseline, FAIL_LEVELS, type FailLevel, type IgnoredFinding, type Rules } from '../../model/rules.ts';
import { matchesAny } from '../../model/wildcards.ts';
import { agreeing } from '../../model/wording.ts';
import { type Owner, ownersIn } from '../image/owners.ts';
import { accepts, edgeChanges, layerChanges, outdatedIn } from './baseline.ts';
import { explained } from './rules/violation.ts';
import { checkRule, type RuleResult } from './rules.ts';
import { stableName } from './stable-name.ts';

export interface CheckedFinding extends Finding {
  /** The JAR, folder or module that raises it. */
  readonly origin?: string;
  readonly library: boolean;
  /** Whether it fails the check. */
  readonly fails: boolean;
  readonly suppressed?: { readonly by: 'ignore' | 'baseline'; readonly reason?: string };
}

export interface CheckResult {
  readonly passed: boolean;
  /** The most severe first. */
  readonly findings: readonly CheckedFinding[];
  /** Ignored, or accepted in the baseline. */
  readonly suppressed: readonly CheckedFinding[];
  /** The baseline, if there is one, and then the rules in their order. */
  readonly rules: readonly RuleResult[];
  /** Settings that have outlived their use. They fail nothing. */
  readonly notes: readonly Diagnostic[];
}

/** Every finding, as the user's settings and the baseline weigh it. */
export function weighFindings(image: ImageOutline, rules: Rules = {}, baseline?: Baseline): CheckedFinding[] {
  const { failOn = 'error', findings: { levels = {}, ignore = [], own } = {} } = rules;
  const ownerOf = ownersIn(image, own);
  return image.findings.map((finding): CheckedFinding => {
    const owner = ownerOf(finding);
    const severity = Object.hasOwn(levels, finding.id) ? levels[finding.id] : finding.severity;
    const weighed = { ...finding, severity, origin: owner.source?.name, library: owner.library, fails: false };
    const ignoring = ignore.find((entry) => covers(entry, finding, owner));
    if (ignoring) return { ...weighed, suppressed: { by: 'ignore', reason: ignoring.reason } };
    if (baseline && accepts(baseline, finding)) return { ...weighed, suppressed: { by: 'baseline' } };
    return { ...weighed, fails: reaches(severity, failOn) };
  });
}

/** `baselinePlace` is where a changed layer is reported. */
export function checkImage(image: Image, rules: Rules = {}, baseline?: Baseline, baselinePlace?: Place): CheckResult {
  const { layer = 'closure', findings: { ignore = [], own } = {} } = rules;
  const all = weighFindings(image, rules, baseline);
  const ownerOf = ownersIn(image, own);
  const idle = ignore.filter((entry) => !all.some((finding) => covers(entry, finding, ownerOf(finding))));
  const findings = all.filter(({ suppressed }) => !suppressed).sort((a, b) => rankOf(a.severity) - rankOf(b.severity));
  const results = [
    ...(baseline ? [checkBaseline(image, baseline, baselinePlace)] : []),
    ...(rules.rules ?? []).map((rule) => checkRule(image, rule, layer)),
  ];
  return {
    passed: !findings.some(({ fails }) => fails) && results.every(({ violations }) => violations.length === 0),
    findings,
    suppressed: all.filter(({ suppressed }) => suppressed),
    rules: results,
    notes: [...idle.map(idleIgnore), ...(baseline ? outdatedBaseline(image, baseline, baselinePlace) : [])],
  };
}

function checkBaseline(image: Image, baseline: Baseline, place?: Place): RuleResult {
  const violations = [
    ...edgeChanges(image, baseline),
    ...explained(image, layerChanges(image, baseline), baseline.policy),
  ];
  return { rule: 'baseline', title: 'The boot layer matches the baseline', place, violations };
}

function covers(entry: IgnoredFinding, { id, subject }: Finding, { source }: Owner): boolean {
  const fits = (pattern: string | undefined, ...names: (string | undefined)[]): boolean =>
    pattern === undefined || names.some((name) => matchesAny([pattern], name));
  return (
    fits(entry.id, id) &&
    fits(entry.subject, subject, stableName(subject)) &&
    fits(entry.in, source?.name, source?.module)
  );
}

function rankOf(level: FailLevel): number {
  return FAIL_LEVELS.indexOf(level);
}

function reaches(severity: Severity, failOn: FailLevel): boolean {
  return failOn !== 'never' && rankOf(severity) <= rankOf(failOn);
}

function idleIgnore({ id, subject, place }: IgnoredFinding): Diagnostic {
  const message = `No finding matches the ignored ${subject === undefined ? id : `${id} ${subject}`}.`;
  return { id: 'unused-ignore', severity: 'note', message, place, fix: 'Remove the entry.' };
}

function outdatedBaseline(image: Image, baseline: Baseline, place?: Place): Diagnostic[] {
  const { length } = outdatedIn(baseline, image.findings);
  if (length === 0) return [];
  const message = `${length} of the findings that the baseline accepts ${agreeing(length, 'is', 'are')} gone.`;
  return [{ id: 'outdated-baseline', severity: 'note', message, place, fix: 'Run `preimage check --update`.' }];
}
