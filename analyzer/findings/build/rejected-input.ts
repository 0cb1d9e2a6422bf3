/** Inputs that preimage reads as they were meant, and that `native-image` refuses or misreads. */
import type { Finding } from '../../../model/finding.ts';
import { globFaultOf } from '../../input/resources/glob.ts';
import type { Rule } from '../inspection.ts';

export const rejectedInputs: Rule = ({ build }) => [...build.request.findings];

export const invalidGlobs: Rule = ({ build: { request, hierarchy } }) =>
  request.metadata.includedResources.flatMap(({ syntax, pattern, condition, place }): Finding[] => {
    const fault = syntax === 'glob' ? globFaultOf(pattern) : undefined;
    // The builder skips an entry whose condition names a class that does not exist.
    if (!fault || (condition !== undefined && !hierarchy.find(condition))) return [];
    const message = `The glob "${pattern}" ${fault.cause}, so the build fails.`;
    return [{ id: 'invalid-pattern', severity: 'error', subject: pattern, message, place, fix: fault.fix }];
  });
