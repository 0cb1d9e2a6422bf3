/** What a question, a rule or a removal can be about. */

export const SUBJECT_KINDS = ['module', 'package', 'class', 'method', 'resource', 'jar'] as const;
export type SubjectKind = (typeof SUBJECT_KINDS)[number];

/** A method without a descriptor means every overload, and `MODULE:` before a resource picks one module's. */
export interface Subject {
  readonly kind: SubjectKind;
  readonly name: string;
}

export function formatSubject({ kind, name }: Subject): string {
  return `${kind}:${name}`;
}
