/** An executable has no `java.home`, unless it is given one. Some classes of the JDK cannot do without. */
import type { Inspection, Rule } from '../inspection.ts';
import { callsTo, callText, failure, lookupsOf } from '../lookups.ts';

export const HIJRAH_DATES = ['of', 'from', 'now'].map((name) => `java.time.chrono.HijrahDate#${name}`);

export function setsJavaHome(inspection: Inspection): boolean {
  return lookupsOf(inspection, ['java.lang.System#setProperty'], [0]).some(({ values }) => values[0] === 'java.home');
}

export const missingJavaHome: Rule = (inspection) => {
  const call = callsTo(inspection, HIJRAH_DATES).at(0);
  if (!call || setsJavaHome(inspection)) return [];
  const finding = failure(inspection, call, {
    id: 'needs-java-home',
    subject: 'Hijrah',
    message: `${callText(call)} may throw: the calendar looks for variants under java.home, which an executable does not set.`,
    fix: 'Start the executable with -Djava.home=PATH. Any path will do.',
  });
  return [{ ...finding, certainty: 'may-fail' }];
};
