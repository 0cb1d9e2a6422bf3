/** For what the user's metadata brings in: the code or the file that needs it at run time. */
import type { Image } from '../../../model/image.ts';
import { classOfName } from '../../../model/names.ts';
import type { Subject } from '../../../model/subject.ts';
import { chainOfPremise } from '../../derivations/chain.ts';
import { splitResource } from '../subjects/presence.ts';
import type { Answer } from './explanation.ts';

export function withNeed(image: Image, { kind, name }: Subject, answer: Answer): Answer {
  if (answer.status !== 'in' || !['class', 'method', 'resource'].includes(kind)) return answer;
  const subject = kind === 'resource' ? splitResource(image, name).name : classOfName(name);
  const need = image.needs?.find((each) => each.subject === subject);
  const isRegistered = (): boolean =>
    image.registrations.some(({ type, member }) => `${type}#${member}`.startsWith(name));
  if (!need || (kind === 'method' && !isRegistered())) return answer;
  const chain = need.premise ? chainOfPremise(image, need.premise) : [];
  const message = `${need.by} needs ${kind === 'method' ? 'its class' : 'it'} at run time`;
  const statement = { id: 'needed', message, ...(chain.length > 0 ? { chain } : { place: need.place }) };
  return { ...answer, reasons: [...(answer.reasons ?? []), statement] };
}
