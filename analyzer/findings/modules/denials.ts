/** Makes findings of what the module system refuses. */
import { type Denial, describeDenial, grantOf, type Permission } from '../../../model/access.ts';
import type { Finding } from '../../../model/finding.ts';
import { fixContextOf } from '../../image/fix-context.ts';
import { type AccessFix, accessFixOf } from '../../input/modules/access-fix.ts';
import type { JavaMethod } from '../../jvm/types.ts';
import type { Inspection } from '../inspection.ts';

const RULES: Readonly<Record<Permission['kind'], Pick<Finding, 'id'>>> = {
  reads: { id: 'unread-module' },
  exports: { id: 'concealed-class' },
  opens: { id: 'unopened-package' },
  uses: { id: 'undeclared-uses' },
};

export type Verdict = Pick<Finding, 'severity' | 'certainty'>;

export const WILL_FAIL: Verdict = { severity: 'warning', certainty: 'will-fail' };
export const MAY_FAIL: Verdict = { severity: 'warning', certainty: 'may-fail' };
/** For a library's own reflection, which is nearly always a probe with a fallback. */
export const PROBE: Verdict = { severity: 'note', certainty: 'may-fail' };
/** For what fails on the JVM and works in the image. */
export const JVM_ONLY: Verdict = { severity: 'note' };

export interface Refusal extends Verdict, Pick<Finding, 'place' | 'premise' | 'fix' | 'options'> {
  readonly denial: Denial;
  /** What happens, as a sentence that "because …" can follow. */
  readonly outcome: string;
}

/** One finding for each broken rule. Each has the whole fix, as a part of it would leave the code failing. */
export function findingsOf(inspection: Inspection, { denial, outcome, ...rest }: Refusal): Finding[] {
  const message = `${outcome}, because ${describeDenial(denial)}.`;
  const { fix, options } = rest.fix === undefined ? fixOf(inspection, denial) : rest;
  // An option would let a probe succeed that fails on the JVM, and so change what the program does.
  const cure = options && rest.severity !== 'note' ? { fix, options } : { fix };
  return denial.missing.map((permission) => ({
    ...RULES[permission.kind],
    subject: permission.kind === 'uses' ? `${permission.module}=${permission.service}` : grantOf(permission),
    message,
    ...cure,
    ...rest,
  }));
}

export function fixOf({ image }: Inspection, { missing }: Denial): AccessFix {
  return accessFixOf(missing, fixContextOf(image));
}

/** The class that a caller-sensitive method sees. The code of a lambda's class is its host's. */
export function callerOf({ owner }: JavaMethod): string {
  return owner.definition.host ?? owner.name;
}
