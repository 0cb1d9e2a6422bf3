/** Turns a set of modules into a layer: what each reads, exports, opens and is bound to. */
import { sortedUnique } from '../../../model/collections.ts';
import type { Layer, ModuleDescriptor, PackageAccess } from '../../../model/module.ts';
import { ALL_UNNAMED } from '../../../model/module.ts';
import { compareText } from '../../../model/names.ts';
import type { AccessGrant } from '../../../model/request.ts';
import {
  descriptorsIn,
  isAutomatic,
  type ModuleGraph,
  providersByService,
  type Resolution,
  readsOf,
} from './module-graph.ts';

export function layerOf(graph: ModuleGraph, resolved: Resolution, grants: readonly AccessGrant[]): Layer {
  const providers = providersByService(descriptorsIn(graph).filter(({ name }) => resolved.has(name)));
  const isTarget = (name: string): boolean => name === ALL_UNNAMED || resolved.has(name);
  return [...resolved]
    .sort(([a], [b]) => compareText(a, b))
    .map(([name, reason]) => {
      const module = graph.getNodeAttributes(name);
      const granted = (kind: AccessGrant['kind']): AccessGrant[] =>
        grants.filter((grant) => grant.kind === kind && grant.module === name && isTarget(grant.target));
      const exports = isAutomatic(module) ? allPackagesOf(module) : module.exports;
      const opens = module.kind === 'normal' ? module.opens : allPackagesOf(module);
      return {
        name,
        reason,
        reads: sortedUnique([...readsOf(graph, resolved, name), ...granted('reads').map(({ target }) => target)]),
        exports: mergeAccess([...exports, ...grantedAccess(module, granted('exports'))], isTarget),
        opens: mergeAccess([...opens, ...grantedAccess(module, granted('opens'))], isTarget),
        bindings: sortedUnique(module.uses).map((service) => ({ service, modules: providers.get(service) ?? [] })),
      };
    });
}

function allPackagesOf({ packages }: ModuleDescriptor): PackageAccess[] {
  return packages.map((name) => ({ package: name, to: [] }));
}

function grantedAccess({ packages }: ModuleDescriptor, grants: readonly AccessGrant[]): PackageAccess[] {
  return grants.flatMap(({ package: name, target }) =>
    name !== undefined && packages.includes(name) ? [{ package: name, to: [target] }] : [],
  );
}

/** One item for each package. A qualified one keeps the targets that are in the layer, and goes when none is. */
function mergeAccess(items: readonly PackageAccess[], isTarget: (name: string) => boolean): PackageAccess[] {
  const unqualified = new Set(items.filter(({ to }) => to.length === 0).map((item) => item.package));
  const targets = new Map<string, string[]>();
  for (const { package: name, to } of items) targets.set(name, [...(targets.get(name) ?? []), ...to.filter(isTarget)]);
  return [...targets]
    .filter(([name, to]) => unqualified.has(name) || to.length > 0)
    .map(([name, to]) => ({ package: name, to: unqualified.has(name) ? [] : sortedUnique(to) }))
    .sort((a, b) => compareText(a.package, b.package));
}
