/** Collects the demands of all sources, with their consequences, until there are no more. */
import { compareText } from '../../../model/names.ts';
import { bindingDemands } from '../binding/binding.ts';
import { subclassDemands } from '../binding/subclasses.ts';
import { fileDemands } from '../files/file-demands.ts';
import { type Inspection, perInspection } from '../inspection.ts';
import { OWNER_KINDS } from '../ownership.ts';
import { proxyDemands } from '../run-time/proxies.ts';
import { reflectionDemands } from '../run-time/reflection.ts';
import { resourceDemands } from '../run-time/resources.ts';
import { serializationDemands } from '../run-time/serialization.ts';
import { type Demand, type DemandSource, keyOf, LIKELIHOODS, type Origin } from './demand.ts';

const SOURCES: readonly ((inspection: Inspection) => DemandSource | DemandSource[])[] = [
  reflectionDemands,
  resourceDemands,
  proxyDemands,
  serializationDemands,
  bindingDemands,
  subclassDemands,
  fileDemands,
];

/** One for each need, met or not: the most likely, and of those the nearest to the user. Sorted by need. */
export const demandsOf = perInspection(collect);

function collect(inspection: Inspection): Demand[] {
  const sources = SOURCES.flatMap((create) => create(inspection));
  const best = new Map<string, Demand>();
  let round = sources.flatMap((source) => [...(source.start?.() ?? [])]);
  while (round.length > 0) {
    const news = new Set<string>();
    for (const demand of round) {
      const key = keyOf(demand.need);
      const known = best.get(key);
      if (known && compareDemands(known, demand) <= 0) continue;
      best.set(key, demand);
      if (known?.likelihood !== demand.likelihood) news.add(key);
    }
    round = [...news]
      .flatMap((key) => best.get(key) ?? [])
      .sort(compareDemands)
      .flatMap((demand) => sources.flatMap((source) => [...(source.consequencesOf?.(demand) ?? [])]));
  }
  return [...best].sort(([a], [b]) => compareText(a, b)).map(([, demand]) => demand);
}

export function compareDemands(a: Demand, b: Demand): number {
  return (
    LIKELIHOODS.indexOf(a.likelihood) - LIKELIHOODS.indexOf(b.likelihood) ||
    compareOrigins(a.origin, b.origin) ||
    compareText(a.by, b.by)
  );
}

/** The nearest to the user comes first, and one with a line before one without. */
function compareOrigins(a: Origin, b: Origin): number {
  return (
    OWNER_KINDS.indexOf(a.standing) - OWNER_KINDS.indexOf(b.standing) ||
    Number(!a.place?.line) - Number(!b.place?.line) ||
    compareText(a.place?.file ?? '', b.place?.file ?? '') ||
    compareText(a.place?.entry ?? '', b.place?.entry ?? '') ||
    (a.place?.line ?? 0) - (b.place?.line ?? 0) ||
    compareText(a.premise?.name ?? '', b.premise?.name ?? '')
  );
}
