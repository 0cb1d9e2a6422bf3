/** The `reachability-metadata.json` that fixes a set of findings. */
import { sortedUnique } from '../../model/collections.ts';
import type { Finding, ReachabilityMetadata, ReflectionItem } from '../../model/finding.ts';
import { compareText } from '../../model/names.ts';

/** One entry for each type and each resource, sorted. */
export function mergedMetadata(findings: readonly Pick<Finding, 'metadata'>[]): Required<ReachabilityMetadata> {
  const types = new Map<string, ReflectionItem>();
  for (const item of sortedOnce(findings.flatMap(({ metadata }) => metadata?.reflection ?? []))) {
    const key = JSON.stringify(item.type);
    const known = types.get(key);
    const methods = [...(known?.methods ?? []), ...(item.methods ?? [])];
    const fields = [...(known?.fields ?? []), ...(item.fields ?? [])];
    types.set(key, { ...known, ...item, ...(methods.length > 0 && { methods }), ...(fields.length > 0 && { fields }) });
  }
  return {
    reflection: [...types.values()],
    resources: sortedOnce(findings.flatMap(({ metadata }) => metadata?.resources ?? [])),
  };
}

export function mergedOptions(findings: readonly Pick<Finding, 'options'>[]): string[] {
  return sortedUnique(findings.flatMap(({ options = [] }) => options));
}

function sortedOnce<T>(items: readonly T[]): T[] {
  const byText = new Map(items.map((item) => [JSON.stringify(item), item]));
  return [...byText].sort(([a], [b]) => compareText(a, b)).map(([, item]) => item);
}
