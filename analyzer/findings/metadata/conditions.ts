/** Entries of the user's metadata that wait for a class which never becomes reachable. */
import type { Finding } from '../../../model/finding.ts';
import type { Entry } from '../../../model/metadata.ts';
import { packageOf } from '../../../model/names.ts';
import { foldedByFile } from '../folding.ts';
import type { Rule } from '../inspection.ts';
import { writtenByUser } from './written.ts';

export const unmetConditions: Rule = (inspection) => {
  const { build, reachable, ownClasses } = inspection;
  const isWritten = writtenByUser(inspection);
  const ownPackages = new Set(ownClasses.map(({ name }) => packageOf(name)));
  const findings = Object.values<readonly Entry[]>({ ...build.request.metadata })
    .flat()
    .flatMap(({ condition, place }): Finding[] => {
      if (condition === undefined || reachable.has(condition.replaceAll('[]', '')) || !isWritten(place)) return [];
      const exists = build.program.sourceOf(condition) !== undefined;
      // An absent class of another project stands for an optional dependency.
      const isMistake = !exists && ownPackages.has(packageOf(condition));
      return [
        {
          id: 'unmet-condition',
          severity: isMistake ? 'warning' : 'note',
          subject: condition,
          message: `The entries with the condition ${condition} never apply: that class is ${exists ? 'not reachable' : 'not found on the class path or module path'}.`,
          fix: 'Name a class that is reached before the entry is needed, or remove the entry.',
          place,
        },
      ];
    });
  return foldedByFile(findings, (names) => `The entries with the conditions ${names} never apply.`);
};
