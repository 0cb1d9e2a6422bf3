/** What a set of findings says of the executable as a whole. */
import type { Finding } from '../../model/finding.ts';

export interface Outlook {
  readonly verdict: 'build-fails' | 'will-fail' | 'may-fail' | 'no-known-failure';
  readonly errors: number;
  readonly willFail: number;
  /** The warnings that may fail. */
  readonly mayFail: number;
  /** The notes that may fail: their code is merely reachable, or their values are not known. */
  readonly unknown: number;
  /** Of those that are no notes, the ones that `fix` has a cure for. */
  readonly curable: number;
}

/** These are about waste. What fails for want of the right entry has a finding of its own. */
const HARMLESS = new Set(['broad-pattern', 'duplicate-class', 'stale-metadata', 'unknown-module', 'unmet-condition']);

export function canBreak({ id, severity }: Finding): boolean {
  return severity === 'error' || (severity === 'warning' && !HARMLESS.has(id));
}

export function outlookOf(findings: readonly Finding[]): Outlook {
  const grave = findings.filter(canBreak);
  const errors = grave.filter(({ severity }) => severity === 'error').length;
  const willFail = grave.filter(({ severity, certainty }) => severity !== 'error' && certainty === 'will-fail').length;
  const mayFail = grave.length - errors - willFail;
  const verdicts = [
    ['build-fails', errors],
    ['will-fail', willFail],
    ['may-fail', mayFail],
  ] as const;
  return {
    verdict: verdicts.find(([, number]) => number > 0)?.[0] ?? 'no-known-failure',
    errors,
    willFail,
    mayFail,
    unknown: findings.filter(({ severity, certainty }) => severity === 'note' && certainty).length,
    curable: grave.filter(({ metadata, options }) => metadata || options).length,
  };
}
