/** Many findings with one cause are shown as one. */

import { groupBy } from '../../model/collections.ts';
import type { Finding } from '../../model/finding.ts';
import { listed } from '../../model/wording.ts';

export const SHOWN_ONE_BY_ONE = 3;

/** `describe` gives the message for a file's findings of one severity, from a list of their subjects. */
export function foldedByFile(findings: readonly Finding[], describe: (subjects: string) => string): Finding[] {
  const groups = groupBy(findings, ({ severity, place }) => `${severity} ${place?.file} ${place?.entry}`);
  return [...groups.values()].flatMap((group) => {
    const subjects = [...new Set(group.map(({ subject }) => subject))];
    return subjects.length <= SHOWN_ONE_BY_ONE ? group : { ...group[0], message: describe(listed(subjects, 2)) };
  });
}
