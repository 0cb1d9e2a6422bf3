/** Entries of the user's metadata that wait for a class which never becomes reachable. */
import type { Finding } from '../../../model/finding.ts';
import type { Entry } from '../../../model/metadata.ts';
import type { Rule } from '../inspection.ts';
import { foldedByFile, writtenByUser } from './written.ts';

export const unmetConditions: Rule = (inspection) => {
  const { build, reachable } = inspection;
  const isWritten = writtenByUser(inspection);
  const findings = Object.values<readonly Entry[]>({ ...build.request.metadata })
    .flat()
    .flatMap(({ condition, place }): Finding[] => {
      if (condition === undefined || reachable.has(condition.replaceAll('[]', '')) || !isWritten(place)) return [];
      const exists = build.program.sourceOf(condition) !== undefined;
      return [
        {
          id: 'unmet-condition',
          severity: exists ? 'note' : 'warning',
          subject: condition,
          message: `the entries with the condition ${condition} never apply: that class is ${exists ? 'not reachable' : 'on no path'}`,
          fix: 'Name a class that is reached before the entry is needed, or remove the entry.',
          place,
        },
      ];
    });
  const folded = (severity: Finding['severity'], state: string): Finding[] =>
    foldedByFile(
      findings.filter((finding) => finding.severity === severity),
      (names) => `the entries with the conditions ${names} never apply: those classes are ${state}`,
    );
  return [...folded('warning', 'on no path'), ...folded('note', 'not reachable')];
};
