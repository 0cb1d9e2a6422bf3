/** JUnit XML: a test case for each rule, and for each finding. A finding that fails nothing is a skipped case. */
import type { CheckResult } from '../../../analyzer/queries/check.ts';
import type { Image } from '../../../model/image.ts';
import { indent, paragraphs } from '../text.ts';
import { escapeXml } from '../xml.ts';
import { type CheckFormat, findingProblem, formatViolations, isShown } from './problems.ts';

interface Case {
  readonly group: string;
  readonly name: string;
  readonly outcome?: {
    readonly kind: 'failure' | 'skipped';
    readonly message: string;
    readonly lines: readonly string[];
  };
}

export function formatJunit(image: Image, { rules, findings }: CheckResult, format: CheckFormat): string {
  const ruleCases = rules.map(({ rule, title, because, violations }): Case => {
    const lines = paragraphs(
      because ? [`The rule exists because ${because}`] : [],
      formatViolations(violations, format),
    );
    const message = violations.map((violation) => violation.message).join(' ');
    return {
      group: rule,
      name: title,
      outcome: violations.length > 0 ? { kind: 'failure', message, lines } : undefined,
    };
  });
  const findingCases = findings
    .filter((finding) => isShown(finding, format))
    .map((finding): Case => {
      const { id, subject, message, details } = findingProblem(image, finding, format);
      return {
        group: id,
        name: subject,
        outcome: { kind: finding.fails ? 'failure' : 'skipped', message, lines: details },
      };
    });
  // Some servers take a report with no passing test for a fault.
  const clean: Case[] = findings.some(({ fails }) => fails)
    ? []
    : [{ group: 'findings', name: 'No finding fails the check' }];
  const suites = { rules: ruleCases, findings: [...clean, ...findingCases] };
  const body = Object.entries(suites)
    .filter(([, cases]) => cases.length > 0)
    .flatMap(([name, cases]) =>
      element('testsuite', { name: `preimage.${name}`, ...totals(cases) }, cases.flatMap(formatCase)),
    );
  const { tests, failures } = totals(Object.values(suites).flat());
  const root = element('testsuites', { name: 'preimage', tests, failures }, body);
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...root, ''].join('\n');
}

function totals(cases: readonly Case[]): Record<'tests' | 'failures' | 'errors' | 'skipped', number> {
  const of = (kind: string): number => cases.filter(({ outcome }) => outcome?.kind === kind).length;
  return { tests: cases.length, failures: of('failure'), errors: 0, skipped: of('skipped') };
}

function formatCase({ group, name, outcome }: Case): string[] {
  const children = outcome
    ? [
        `<${outcome.kind} message="${escapeXml(outcome.message)}">${outcome.lines.map(escapeXml).join('\n')}</${outcome.kind}>`,
      ]
    : [];
  return element('testcase', { classname: `preimage.${group}`, name }, children);
}

function element(tag: string, attributes: Record<string, string | number>, children: readonly string[]): string[] {
  const start = [
    tag,
    ...Object.entries(attributes).map(([name, value]) => `${name}="${escapeXml(String(value))}"`),
  ].join(' ');
  return children.length === 0 ? [`<${start}/>`] : [`<${start}>`, ...indent(children), `</${tag}>`];
}
