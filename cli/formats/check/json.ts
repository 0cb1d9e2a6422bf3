import { chainOfPremise } from '../../../analyzer/derivations/chain.ts';
import type { CheckResult } from '../../../analyzer/queries/check.ts';
import { outlookOf } from '../../../analyzer/queries/outlook.ts';
import type { Image } from '../../../model/image.ts';

/** Every finding, the libraries' too, each with its chain. */
export function checkDocument(image: Image, result: CheckResult): object {
  const findings = result.findings.map((finding) => ({
    ...finding,
    chain: finding.premise && chainOfPremise(image, finding.premise),
  }));
  return { ...result, outlook: outlookOf(result.findings), findings, gaps: image.gaps };
}
