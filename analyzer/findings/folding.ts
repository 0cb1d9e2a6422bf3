/** Many findings with one cause are shown as one. */
import type { Finding } from '../../model/finding.ts';
import { listed } from '../../model/wording.ts';

export const SHOWN_ONE_BY_ONE = 3;

export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.get(keyOf(item))?.push(item) ?? groups.set(keyOf(item), [item]);
  return groups;
}

/** `describe` gives the message for a file's findings of one severity, from a list of their subjects. */
export function foldedByFile(findings: readonly Finding[], describe: (subjects: string) => string): Finding[] {
  const groups = groupBy(findings, ({ severity, place }) => `${severity} ${place?.file} ${place?.entry}`);
  return [...groups.values()].flatMap((group) => {
    const subjects = [...new Set(group.map(({ subject }) => subject))];
    return subjects.length <= SHOWN_ONE_BY_ONE ? group : { ...group[0], message: describe(listed(subjects, 2)) };
  });
}
