/** What the prediction does not cover may turn an "out" into an "in". */
import type { Image } from '../../../model/image.ts';
import type { Subject } from '../../../model/subject.ts';
import { agreeing } from '../../../model/wording.ts';
import type { Answer } from './explanation.ts';

/** Is a module on the path only as source? Its code may then reach anything. */
export function isUncompiled(image: Image): boolean {
  return image.gaps.some(({ id }) => id === 'uncompiled-module');
}

export function withCaveats(image: Image, { kind }: Subject, answer: Answer): Answer {
  const { status, reasons = [] } = answer;
  if (isUncompiled(image)) {
    const message = 'Reachability is unknown, as some modules are not compiled: only their `requires` clauses count';
    const caveat = { id: 'uncompiled', message };
    if (kind === 'module' || status === 'in') return { ...answer, reasons: [...reasons, caveat] };
    return { status: 'unknown', summary: 'That cannot be told before compiling.', reasons: [caveat] };
  }
  const features = image.gaps.filter(({ id }) => id === 'feature-not-modelled').length;
  if (status !== 'out' || features === 0) return answer;
  const which = agreeing(features, 'a Feature', `${features} Features`);
  const message = `The build runs ${which} that preimage may not see through, which may add it all the same (see \`preimage analyze\`)`;
  return { ...answer, reasons: [...reasons, { id: 'gap', message }] };
}
