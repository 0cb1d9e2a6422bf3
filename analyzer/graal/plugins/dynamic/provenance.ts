import { compareText } from '../../../../model/names.ts';
import { formatPlace, type Place } from '../../../../model/place.ts';
import type { Cause, Reason } from '../../../../model/reason.ts';
import { type JavaMethod, JavaType } from '../../../jvm/types.ts';
import type { Call } from '../../../pointsto/listener.ts';
import type { Provenance } from '../../../pointsto/provenance.ts';

/** For what follows from the registration of a class or of its members. `detail` completes "because …". */
export function impliedBy(premise: JavaType | JavaMethod, detail: string): Provenance {
  return { reason: { kind: 'implied', detail }, premise };
}

/** For what follows from a registration, whose class need not be reachable: it keeps that one's premise and place. */
export function impliedWith({ reason: { place }, ...premise }: Provenance, detail: string): Provenance {
  return { reason: { kind: 'implied', detail, ...(place && { place }) }, ...premise };
}

/** For an entry of the configuration, and the class that its condition names. */
export function writtenAt(place: Place, condition?: JavaType): Provenance {
  return { reason: { kind: place.argument === undefined ? 'metadata' : 'option', place }, premise: condition };
}

export function foldedAt({ target, caller, bci }: Call): Provenance {
  const detail = `a call of ${target.owner.name}#${target.name} has constant arguments`;
  return { reason: { kind: 'folded', detail }, premise: caller, bci };
}

export function causeOf({ reason, premise, bci }: Provenance): Cause {
  if (!premise) return { reason };
  if (premise instanceof JavaType) return { reason, premise: { kind: 'class', name: premise.name } };
  const line = bci === undefined ? 0 : premise.definition.code?.lineAt(bci);
  return { reason, premise: { kind: 'method', name: premise.toString(), ...(line ? { line } : {}) } };
}

/** What a user wrote comes before what was derived from it. */
const PRECEDENCE: readonly Reason['kind'][] = [
  'option',
  'metadata',
  'service',
  'folded',
  'feature',
  'trigger',
  'floor',
];

function rankOf({ reason }: Provenance): number {
  const rank = PRECEDENCE.indexOf(reason.kind);
  return rank < 0 ? PRECEDENCE.length : rank;
}

function textOf({ reason, premise, bci }: Provenance): string {
  const subject = premise instanceof JavaType ? premise.name : premise?.toString();
  return [reason.kind, subject, reason.place && formatPlace(reason.place), bci, reason.detail].join('\0');
}

/** A total order, most telling first, so that the cause that is reported does not depend on the order of discovery. */
export function compareProvenance(a: Provenance, b: Provenance): number {
  return a === b ? 0 : rankOf(a) - rankOf(b) || compareText(textOf(a), textOf(b));
}
