import type { Rule } from '../inspection.ts';

/** Substitutions, Features and initialization options at which the builder stops before its analysis. */
export const refusedConfiguration: Rule = ({ refusals }) =>
  refusals.map(({ subject, diagnostic }) => ({ ...diagnostic, subject, severity: 'error' }));
