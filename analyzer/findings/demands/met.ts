/** What the entries of the user's own metadata are there for. `why` tells it, so no file has to. */
import type { NeedFact } from '../../../model/image.ts';
import type { Entry, TypeSelector } from '../../../model/metadata.ts';
import { compareText } from '../../../model/names.ts';
import type { Inspection } from '../inspection.ts';
import { type Need, namesOf } from './demand.ts';
import { compareDemands, demandsOf } from './demands.ts';

/** For each class and resource that such an entry names, the demand for it that is nearest to the user. */
export function metNeedsOf(inspection: Inspection): NeedFact[] {
  const { build, image, ownership } = inspection;
  const { reflection, serialization } = build.request.metadata;
  const isOwn = ({ place }: Entry): boolean => ownership.isOwn(place);
  const written = new Set([
    ...[...reflection, ...serialization].filter(isOwn).flatMap(({ type }) => namesIn(type)),
    ...image.resourceRules.filter(isOwn).flatMap(({ matches }) => matches),
  ]);
  const needs = new Map<string, NeedFact>();
  const relevant = demandsOf(inspection).filter(({ need }) => subjectsOf(need).some((each) => written.has(each)));
  for (const { need, by, origin } of relevant.sort(compareDemands)) {
    const { place, premise } = origin;
    for (const subject of subjectsOf(need)) {
      if (!needs.has(subject))
        needs.set(subject, { subject, by, ...(place && { place }), ...(premise && { premise }) });
    }
  }
  return [...needs.values()].sort((a, b) => compareText(a.subject, b.subject));
}

function namesIn(selector: TypeSelector): readonly string[] {
  if (selector.kind === 'proxy') return selector.interfaces;
  return [selector.kind === 'named' ? selector.name : selector.declaringClass];
}

function subjectsOf(need: Need): string[] {
  if ('member' in need) return [need.member.owner.name];
  if ('type' in need) return [need.type.name];
  if ('host' in need) return [need.host.name];
  if ('interfaces' in need) return namesOf(need.interfaces);
  return need.kind === 'bundle' ? [need.name, `${need.name.replaceAll('.', '/')}.properties`] : [need.name];
}
