/** Will the executable work? One answer from all the findings, and what to do about it. */
import { canBreak, type Outlook, outlookOf } from '../../../analyzer/queries/outlook.ts';
import type { Finding } from '../../../model/finding.ts';
import { bold, green, red, type Style, yellow } from '../style.ts';
import { count, formatNumber } from '../text.ts';

const HEADLINES: Readonly<Record<Outlook['verdict'], readonly [Style, string]>> = {
  'build-fails': [red, 'The build will fail, or the executable as it starts'],
  'will-fail': [red, 'The executable will fail'],
  'may-fail': [yellow, 'The executable may fail'],
  'no-known-failure': [green, 'No failure of the executable is expected'],
};

interface OutlookFormat {
  readonly canFix?: boolean;
  /** The findings that are ignored, or accepted in the baseline. */
  readonly suppressed?: readonly Finding[];
}

export function formatOutlook(
  findings: readonly Finding[],
  { canFix = true, suppressed = [] }: OutlookFormat = {},
): string[] {
  const { verdict, errors, willFail, mayFail, unknown, curable } = outlookOf(findings);
  const [style, headline] = HEADLINES[verdict];
  const known = suppressed.filter(canBreak).length;
  if (verdict === 'no-known-failure' && known > 0) {
    const remain = `${count(known, 'ignored or accepted finding')} can still break it`;
    return [`${bold(yellow('No new failure of the executable is expected,'))} but ${remain}.`];
  }
  if (verdict === 'no-known-failure') {
    const doubt = `, though ${count(unknown, 'note')} cannot rule one out (\`preimage check --all\` shows each)`;
    return [`${bold(style(headline))}${unknown > 0 ? doubt : ''}.`];
  }
  const causes = [
    errors > 0 && count(errors, 'error'),
    willFail > 0 && count(willFail, 'certain failure'),
    mayFail > 0 && count(mayFail, 'likely failure'),
  ];
  const total = errors + willFail + mayFail;
  const share = curable < total ? `${formatNumber(curable)} of them` : total > 1 ? 'them all' : 'that';
  return [
    `${bold(style(`${headline}:`))} ${causes.filter(Boolean).join(', ')}.`,
    ...(canFix && curable > 0 ? [`To fix ${share}, run \`preimage fix\` with the same arguments.`] : []),
  ];
}
