/** The look-ups of a class, a method or a resource that `check` has found, and that bytecode alone does not show. */
import type { Finding } from '../../../model/finding.ts';
import type { Image } from '../../../model/image.ts';
import { parseMethod } from '../../../model/names.ts';
import { readableMethod } from '../../../model/readable.ts';
import { globOf } from '../../../model/resource.ts';
import type { Subject } from '../../../model/subject.ts';
import { chainOfPremise } from '../../derivations/chain.ts';
import { splitResource } from '../subjects/presence.ts';
import type { Answer, Statement } from './explanation.ts';

const MAX_LOOKUPS = 2;
/** The statements that say that nothing asks for the subject. */
const UNASKED: ReadonlySet<string> = new Set(['unmatched', 'unreferenced']);

export function withLookups(image: Image, subject: Subject, answer: Answer): Answer {
  const { status, reasons = [] } = answer;
  const isAbout = matcherOf(image, subject, status === 'out');
  const findings = status === 'unknown' ? [] : image.findings.filter(isAbout).slice(0, MAX_LOOKUPS);
  if (findings.length === 0) return answer;
  const lookups = findings.map((finding) => statementOf(image, finding, status === 'out'));
  if (status === 'in') return { ...answer, reasons: [...reasons, ...lookups] };

  const message = subject.kind === 'resource' ? 'No pattern matches it' : 'No metadata registers it';
  const corrected = reasons.map((reason) => (UNASKED.has(reason.id) ? { id: reason.id, message } : reason));
  return { ...answer, reasons: [...lookups, ...corrected] };
}

function matcherOf(image: Image, { kind, name }: Subject, isOut: boolean): (finding: Finding) => boolean {
  if (kind === 'resource') {
    const path = splitResource(image, name).name;
    const { glob } = globOf(path, undefined);
    const isPartOf = (bundle: string): boolean =>
      path.replace(/(_\w+)?\.properties$/, '') === bundle.replaceAll('.', '/');
    return ({ id, subject, message, metadata, premise }) =>
      (premise !== undefined && subject === path) ||
      // A look-up whose name is known in part lists the files that fit.
      (id === 'unregistered-resource' && message.split(/,? /).includes(path)) ||
      (metadata?.resources ?? []).some((item) =>
        'glob' in item ? item.glob === glob : isOut && isPartOf(item.bundle),
      );
  }
  if (kind !== 'class' && kind !== 'method') return () => false;
  const { owner, name: member } = kind === 'method' ? parseMethod(name) : { owner: name, name: undefined };
  return ({ subject, metadata }) =>
    (metadata?.reflection ?? []).some(
      ({ type, methods = [] }) =>
        type === owner && (member ? methods.some((method) => method.name === member) : isOut || subject === owner),
    );
}

function statementOf(image: Image, { message, premise, place, metadata }: Finding, isOut: boolean): Statement {
  const chain = premise ? chainOfPremise(image, premise) : [];
  const { file, line } = chain.at(-1) ?? {};
  const where =
    premise?.kind === 'method' ? ` by ${readableMethod(premise.name)}${file && line ? ` at ${file}:${line}` : ''}` : '';
  const unfolded = isOut && where ? ', and the builder does not fold that look-up' : '';
  const report = `\`preimage check\` reports: ${message.replace(/\.$/, '')}`;
  return {
    id: 'looked-up',
    message: `It ${metadata || !isOut ? 'is' : 'may be'} looked up at run time${where}${unfolded}. ${report}`,
    ...(chain.length > 0 ? { chain } : place && { place }),
  };
}
