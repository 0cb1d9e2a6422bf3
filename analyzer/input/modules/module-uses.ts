import type { ModuleUse } from '../../../model/module.ts';
import { packageOf } from '../../../model/names.ts';
import type { Place } from '../../../model/place.ts';
import type { ResourceFact } from '../../../model/resource.ts';
import type { Program } from './program.ts';
import { addedRoots, addedSetRoots, type ModuleUniverse, mainRoots } from './roots.ts';

/** What the analysis found. Each `source` is an index into `Program.sources`, or -1 for the builder's own classes. */
export interface Usage {
  /** The reachable classes. */
  readonly classes: readonly { readonly name: string; readonly source: number }[];
  /** The classes that are registered for reflection, which may include a `module-info`. */
  readonly reflected: readonly { readonly name: string; readonly source: number; readonly place?: Place }[];
  readonly resources: readonly Pick<ResourceFact, 'name' | 'module' | 'kind' | 'causes'>[];
}

/** The used modules. Of each kind of use the first by name stands for all, whatever the order of discovery. */
export function usesByModule({ sources }: Program, universe: ModuleUniverse, usage: Usage): Map<string, ModuleUse[]> {
  const uses = new Map<string, ModuleUse[]>();

  function note(module: string | undefined, kind: ModuleUse['kind'], name?: string, place?: Place): void {
    if (module === undefined) return;
    const known = uses.get(module) ?? [];
    const rival = known.find((use) => use.kind === kind);
    if (rival && (name === undefined || rival.name === undefined || rival.name <= name)) return;
    const use = { kind, ...(name !== undefined && { name }), ...(place && { place }) };
    uses.set(module, [...known.filter((other) => other !== rival), use]);
  }

  for (const [module, { place }] of mainRoots(universe)) note(module, 'main', undefined, place);
  for (const [module, { place }] of [...addedRoots(universe), ...addedSetRoots(universe)]) {
    note(module, 'added', undefined, place);
  }
  for (const { name, source } of usage.classes) note(sources[source]?.module, 'class', name);
  for (const module of universe.request.release.builderModulesInUse) note(module, 'class');
  for (const { name, source, place } of usage.reflected) note(sources[source]?.module, 'reflection', name, place);
  for (const { name, module, kind, causes } of usage.resources) {
    if (kind !== 'absent') note(module, 'resource', name, causes[0]?.reason.place);
  }
  return uses;
}

export function reachablePackagesBySource({ classes }: Usage): Map<number, Set<string>> {
  const packages = new Map<number, Set<string>>();
  for (const { name, source } of classes)
    packages.set(source, (packages.get(source) ?? new Set<string>()).add(packageOf(name)));
  return packages;
}
