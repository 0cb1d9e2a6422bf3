import type { Rule } from '../inspection.ts';

/** What the initializers at build time were seen to do. A prepared library freezes its settings on purpose. */
export const initializerFindings: Rule = ({ builder, reachable, ownership }) =>
  builder.initialization.findings().map((finding) => {
    const type = reachable.get(finding.premise?.name ?? '');
    const isMeant = finding.severity === 'warning' && type !== undefined && ownership.ofType(type) === 'prepared';
    return isMeant ? { ...finding, severity: 'note' } : finding;
  });
