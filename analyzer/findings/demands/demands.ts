/** Collects the demands of all sources, with their consequences, until there are no more. */
import { compareText } from '../../../model/names.ts';
import { formatPlace } from '../../../model/place.ts';
import { bindingDemands } from '../binding/binding.ts';
import { fileDemands } from '../files/file-demands.ts';
import { type Inspection, perInspection } from '../inspection.ts';
import { OWNER_KINDS } from '../ownership.ts';
import { proxyDemands } from '../run-time/proxies.ts';
import { reflectionDemands } from '../run-time/reflection.ts';
import { resourceDemands } from '../run-time/resources.ts';
import { serializationDemands } from '../run-time/serialization.ts';
import { type Demand, type DemandSource, keyOf, LIKELIHOODS } from './demand.ts';

const SOURCES: readonly ((inspection: Inspection) => DemandSource)[] = [
  reflectionDemands,
  resourceDemands,
  proxyDemands,
  serializationDemands,
  bindingDemands,
  fileDemands,
];

/** One for each need, met or not: the most likely, and of those the nearest to the user. Sorted by need. */
export const demandsOf = perInspection(collect);

function collect(inspection: Inspection): Demand[] {
  const sources = SOURCES.map((create) => create(inspection));
  const best = new Map<string, Demand>();
  let round = sources.flatMap((source) => [...(source.start?.() ?? [])]);
  while (round.length > 0) {
    const news: Demand[] = [];
    for (const demand of round.sort(compareDemands)) {
      const key = keyOf(demand.need);
      const known = best.get(key);
      if (known && compareDemands(known, demand) <= 0) continue;
      best.set(key, demand);
      if (known?.likelihood !== demand.likelihood) news.push(demand);
    }
    round = news.flatMap((demand) => sources.flatMap((source) => [...(source.consequencesOf?.(demand) ?? [])]));
  }
  return [...best].sort(([a], [b]) => compareText(a, b)).map(([, demand]) => demand);
}

export function compareDemands(a: Demand, b: Demand): number {
  return (
    LIKELIHOODS.indexOf(a.likelihood) - LIKELIHOODS.indexOf(b.likelihood) ||
    OWNER_KINDS.indexOf(a.origin.standing) - OWNER_KINDS.indexOf(b.origin.standing) ||
    compareText(
      formatPlace({ ...a.origin.place, line: undefined }),
      formatPlace({ ...b.origin.place, line: undefined }),
    ) ||
    (a.origin.place?.line ?? 0) - (b.origin.place?.line ?? 0) ||
    compareText(a.origin.premise?.name ?? '', b.origin.premise?.name ?? '') ||
    compareText(a.by, b.by)
  );
}
