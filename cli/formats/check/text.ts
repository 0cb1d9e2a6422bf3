import type { CheckedFinding, CheckResult } from '../../../analyzer/queries/check.ts';
import { canBreak, outlookOf } from '../../../analyzer/queries/outlook.ts';
import type { RuleResult } from '../../../analyzer/queries/rules.ts';
import { groupBy } from '../../../model/collections.ts';
import type { Severity } from '../../../model/diagnostic.ts';
import type { Image } from '../../../model/image.ts';
import { compareText } from '../../../model/names.ts';
import { formatDiagnostic, shortPlace } from '../diagnostic.ts';
import { bold, dim, green, red } from '../style.ts';
import { formatSeverities } from '../summary.ts';
import { count, formatList, formatNumber, indent, paragraphs, table } from '../text.ts';
import { type CheckFormat, findingProblem, formatViolations, isShown } from './problems.ts';
import { formatOutlook } from './verdict.ts';

const SHOWN = { libraries: 12, ids: 2, risks: 5 };

export function formatCheck(image: Image, result: CheckResult, format: CheckFormat): string[] {
  const { findings, rules, notes } = result;
  const inner = { ...format, columns: format.columns && format.columns - 4 };
  const shown = findings
    .filter((finding) => isShown(finding, format))
    .map((finding) => {
      const { id, severity, message, details } = findingProblem(image, finding, inner);
      return [...formatDiagnostic({ id, severity, message }, format.cwd), ...indent(details)];
    });
  const unshown = findings.filter((finding) => !isShown(finding, format));
  const broken = rules.filter(({ violations }) => violations.length > 0);
  return paragraphs(
    ...shown,
    formatLibraryRisks(unshown.filter(canBreak)),
    formatLibraries(unshown.filter((finding) => !canBreak(finding))),
    rules.filter((rule) => !broken.includes(rule)).map(({ title }) => `${green('✓')} ${title}`),
    ...broken.map((rule) => formatBroken(rule, inner)),
    notes.flatMap((note) => formatDiagnostic(note, format.cwd)),
    formatVerdict(image, result),
  );
}

function formatBroken({ rule, title, because, place, violations }: RuleResult, format: CheckFormat): string[] {
  const accept = rule === 'baseline' ? ['If that is meant, accept it with `preimage check --update`.'] : [];
  return [
    `${red('✗')} ${title}${place ? `  ${dim(shortPlace(place, format.cwd))}` : ''}`,
    ...indent([
      ...(because ? [dim(`because ${because}`)] : []),
      '',
      ...paragraphs(formatViolations(violations, format), accept),
    ]),
  ];
}

/** A line for each finding of a library that can break the program. */
function formatLibraryRisks(findings: readonly CheckedFinding[]): string[] {
  if (findings.length === 0) return [];
  const lines = mostCommon(findings, ({ origin }) => origin ?? '').flatMap(([name, group]) => {
    const shown = group.length > SHOWN.risks + 1 ? group.slice(0, SHOWN.risks) : group;
    const rest = group.slice(shown.length).map(({ subject }) => subject);
    const rows = shown.map(({ id, message }) => `${message} ${dim(`[${id}]`)}`);
    return [name, ...indent([...rows, ...(rest.length > 0 ? [`The same for ${formatList(rest, SHOWN.ids)}`] : [])])];
  });
  return [`${bold('May fail in libraries')} ${dim('(--all shows the chains)')}`, ...indent(lines)];
}

function formatLibraries(findings: readonly CheckedFinding[]): string[] {
  if (findings.length === 0) return [];
  const libraries = mostCommon(findings, ({ origin }) => origin ?? '');
  const shown = libraries.length > SHOWN.libraries + 1 ? libraries.slice(0, SHOWN.libraries) : libraries;
  const rest = libraries.slice(shown.length);
  const row = (name: string, group: readonly CheckedFinding[]): string[] => [
    name,
    formatSeverities(severitiesOf(group)),
    dim(
      formatList(
        mostCommon(group, ({ id }) => id).map(([id]) => id),
        SHOWN.ids,
      ),
    ),
  ];
  const rows = [
    ...shown.map(([name, group]) => row(name, group)),
    ...(rest.length > 0
      ? [
          row(
            `${rest.length} more`,
            rest.flatMap(([, group]) => group),
          ),
        ]
      : []),
  ];
  return [`${bold('In libraries')} ${dim('(--all shows each)')}`, ...indent(table(rows))];
}

function formatVerdict({ gaps }: Image, { passed, findings, suppressed, rules }: CheckResult): string[] {
  const broken = rules.filter(({ violations }) => violations.length > 0).length;
  const ignored = suppressed.filter((finding) => finding.suppressed?.by === 'ignore').length;
  const accepted = suppressed.length - ignored;
  const parts = [
    formatSeverities(severitiesOf(findings)) || (suppressed.length > 0 ? 'no new finding' : 'no finding'),
    ignored > 0 && `${formatNumber(ignored)} ignored`,
    accepted > 0 && `${formatNumber(accepted)} accepted in the baseline`,
    broken > 0 && red(`${broken} of ${count(rules.length, 'rule')} broken`),
    broken === 0 && rules.length > 0 && `${count(rules.length, 'rule')} kept`,
  ];
  const uncovered = `The prediction has ${count(gaps.length, 'gap')}, which \`preimage analyze\` lists.`;
  const tally = parts.filter(Boolean).join('; ');
  const isSure = ['build-fails', 'will-fail'].includes(outlookOf(findings).verdict);
  return [
    passed && isSure
      ? `Found ${tally}. ${dim('The exit status is 0: --fail-on sets what fails the check.')}`
      : `${bold(passed ? green('Passed:') : red('Failed:'))} ${tally}.`,
    ...(gaps.length > 0 ? [dim(uncovered)] : []),
    ...formatOutlook(findings, { suppressed }),
  ];
}

function severitiesOf(findings: readonly CheckedFinding[]): Record<Severity, number> {
  const of = (severity: Severity): number => findings.filter((finding) => finding.severity === severity).length;
  return { error: of('error'), warning: of('warning'), note: of('note') };
}

function mostCommon<T>(items: readonly T[], keyOf: (item: T) => string): [string, T[]][] {
  const groups = groupBy(items, keyOf);
  return [...groups].sort(([a, first], [b, second]) => second.length - first.length || compareText(a, b));
}
