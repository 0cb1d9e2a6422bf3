/** Findings and broken rules in the one shape that every format of `check` starts from. */

import { chainOfPremise } from '../../../analyzer/derivations/chain.ts';
import type { CheckedFinding, CheckResult } from '../../../analyzer/queries/check.ts';
import type { Violation } from '../../../analyzer/queries/rules/violation.ts';
import type { RuleResult } from '../../../analyzer/queries/rules.ts';
import type { Finding } from '../../../model/finding.ts';
import type { Image } from '../../../model/image.ts';
import { formatSubject } from '../../../model/subject.ts';
import { type ChainFormat, formatChain } from '../chain.ts';
import { formatFix, shortPlace } from '../diagnostic.ts';
import { bold, dim } from '../style.ts';
import { indent, paragraphs } from '../text.ts';
import { formatExplanation } from '../why.ts';

export interface CheckFormat extends ChainFormat {
  readonly cwd: string;
  /** Shows the libraries' findings one by one. */
  readonly all?: boolean;
}

export interface Problem extends Omit<Finding, 'fix'> {
  /** The chain or the explanation, and the fix. */
  readonly details: readonly string[];
  readonly suppressed?: CheckedFinding['suppressed'];
}

/** In the user's repository, with a relative path. */
export interface Location {
  readonly file: string;
  readonly line?: number;
}

export type Locate = (problem: Pick<Problem, 'premise' | 'place'>) => Location | undefined;

/** A library's finding is not shown in full, unless it fails the check or is certain. */
export function isShown({ library, fails, certainty }: CheckedFinding, { all }: CheckFormat): boolean {
  return !library || fails || certainty === 'will-fail' || all === true;
}

export function problemsOf(image: Image, { findings, rules }: CheckResult, format: CheckFormat): Problem[] {
  return [
    ...findings.filter((each) => isShown(each, format)).map((finding) => findingProblem(image, finding, format)),
    ...rules.flatMap((rule) => rule.violations.map((violation) => ruleProblem(rule, violation, format))),
  ];
}

export function findingProblem(image: Image, finding: CheckedFinding, format: CheckFormat): Problem {
  const { premise, place, fix } = finding;
  const chain = premise ? chainOfPremise(image, premise) : [];
  const where = place && (place.file ?? place.argument) ? [`${dim('at')} ${shortPlace(place, format.cwd)}`] : [];
  return {
    ...finding,
    details: [...where, ...(chain.length > 0 ? formatChain(chain, format) : []), ...formatFix(fix)],
  };
}

function ruleProblem({ rule, title, because, place }: RuleResult, violation: Violation, format: CheckFormat): Problem {
  const subject = violation.subject ? formatSubject(violation.subject) : violation.message;
  const details = [`Rule: ${title}${because ? `, because ${because}` : ''}`, ...violationDetails(violation, format)];
  return { id: rule, severity: 'error', message: violation.message, subject, place, details };
}

/** One that has details is a paragraph, and the others stay together. */
export function formatViolations(violations: readonly Violation[], format: ChainFormat): string[] {
  const blocks: string[][] = [[]];
  for (const violation of violations) {
    const details = violationDetails(violation, format);
    if (details.length > 0) blocks.push([bold(violation.message), ...details], []);
    else blocks[blocks.length - 1].push(violation.message);
  }
  return paragraphs(...blocks);
}

function violationDetails({ explanation, chain, fix }: Violation, format: ChainFormat): string[] {
  // The violation's message stands in for the first paragraph of the explanation.
  const reasons = explanation ? formatExplanation(explanation, format).slice(2) : [];
  return [...reasons, ...(chain ? indent(formatChain(chain, format)) : []), ...formatFix(fix)];
}
