/** What would make the builder refuse a module path. It resolves every module there, used or not. */
import { append } from '../../../model/collections.ts';
import { isBuilderModule, type ModuleDescriptor } from '../../../model/module.ts';
import { packageOf } from '../../../model/names.ts';
import type { Place, Placed } from '../../../model/place.ts';
import { agreeing, listed } from '../../../model/wording.ts';
import type { Fault } from './descriptor.ts';
import { isAutomatic, type ModuleGraph, type Resolution, readsOf } from './module-graph.ts';
import { howToSupply, type Paths } from './near-misses.ts';
import { isModuleSet, type ModuleUniverse } from './roots.ts';

export interface ResolvedPath extends Paths {
  readonly universe: ModuleUniverse;
  readonly graph: ModuleGraph;
  readonly resolved: Resolution;
  /** The modules that are only sources. Their libraries may not have been fetched yet. */
  readonly uncompiled: readonly ModuleDescriptor[];
  placeOf(module: string): Place;
}

export function resolutionFaults(path: ResolvedPath): Fault[] {
  const compiled = path.universe.path.filter((module) => !path.uncompiled.includes(module));
  const absent = absentModules(path, compiled);
  return [
    ...unknownRoots(path),
    ...absent,
    ...cycles(path),
    ...splitPackages(path),
    // An absent module would explain these, so they are of no use beside it.
    ...(absent.length + absentModules(path, path.uncompiled).length === 0 ? unreadableServices(path) : []),
  ];
}

function unknownRoots(path: ResolvedPath): Fault[] {
  const { mainModule, addedModules, limitedModules } = path.universe.request;
  const check = (role: string, names: readonly Placed<string>[]): Fault[] =>
    names
      .filter(({ value }) => !path.graph.hasNode(value))
      .map(({ value, place }) => ({
        id: 'module-not-found',
        message: `Module ${value}, ${role}, is not found on the module path or in the JDK.`,
        place,
        fix: howToSupply(value, path, path.graph.nodes()),
      }));
  return [
    ...check('the main module', mainModule ? [mainModule] : []),
    ...check(
      'given to --add-modules',
      addedModules.filter(({ value }) => !isModuleSet(value)),
    ),
    ...check('given to --limit-modules', limitedModules),
  ];
}

/** Each `requires` of a module that is nowhere. */
export function absentModules(path: ResolvedPath, modules: readonly ModuleDescriptor[]): Fault[] {
  return modules.flatMap(({ name: by, requires }) =>
    requires
      // A GraalVM has more modules of its own than the builder needs.
      .filter((clause) => !clause.static && !path.graph.hasNode(clause.name) && !isBuilderModule(clause.name))
      .map(({ name }) => ({
        id: 'module-not-found',
        message: `Module ${by} requires ${name}, which is not found on the module path or in the JDK.`,
        place: path.placeOf(by),
        fix: howToSupply(name, path, path.graph.nodes()),
      })),
  );
}

function cycles({ graph, universe, placeOf }: ResolvedPath): Fault[] {
  const reported = new Set<string>();
  return universe.path.flatMap(({ name }) => {
    const cycle = reported.has(name) ? undefined : shortestCycleThrough(graph, name);
    if (!cycle) return [];
    for (const member of cycle) reported.add(member);
    const message = `Modules require each other in a cycle: ${cycle.join(' -> ')}.`;
    return [{ id: 'module-cycle', message, place: placeOf(name), fix: 'Remove one of these `requires` clauses.' }];
  });
}

function shortestCycleThrough(graph: ModuleGraph, start: string): string[] | undefined {
  const requiredBy = new Map(graph.outNeighbors(start).map((name) => [name, start]));
  for (const by of requiredBy.keys()) {
    for (const name of graph.outNeighbors(by)) if (!requiredBy.has(name)) requiredBy.set(name, by);
  }
  if (!requiredBy.has(start)) return undefined;
  const cycle = [start];
  do cycle.unshift(requiredBy.get(cycle[0]) ?? start);
  while (cycle[0] !== start);
  return cycle;
}

/** One class loader defines the whole module path, so no two modules there may share a package, even a concealed one. */
function splitPackages({ graph, resolved, universe, placeOf }: ResolvedPath): Fault[] {
  const owners = new Map<string, string>();
  const inJdk = new Set(universe.jdk.map(({ name }) => name));
  return universe.path.flatMap((module) => {
    const jdkReads = readsOf(graph, resolved, module.name).filter((name) => inJdk.has(name));
    const imported = importedPackages(graph, module.name, jdkReads);
    const shared = new Map<string, string[]>();
    for (const name of module.packages) {
      const owner = owners.get(name) ?? imported.get(name);
      if (owner) append(shared, owner, name);
      else owners.set(name, module.name);
    }
    return [...shared].map(([owner, packages]) => ({
      id: 'split-package',
      message: `Modules ${owner} and ${module.name} both contain ${agreeing(packages.length, 'package', 'packages')} ${listed(packages)}.`,
      place: placeOf(module.name),
      fix: inJdk.has(owner)
        ? 'Take it off the module path: the JDK has these classes.'
        : 'Merge the two, rename the package in one of them, or move both to the class path.',
    }));
  });
}

function unreadableServices({ graph, resolved, universe, placeOf }: ResolvedPath): Fault[] {
  return universe.path.flatMap((module) => {
    const services = new Set([...module.uses, ...module.provides.map(({ service }) => service)]);
    // What the builder's modules export is not known here.
    if (services.size === 0 || isAutomatic(module) || module.requires.some(({ name }) => isBuilderModule(name)))
      return [];
    const imported = importedPackages(graph, module.name, readsOf(graph, resolved, module.name));
    return [...services]
      .filter((service) => !module.packages.includes(packageOf(service)) && !imported.has(packageOf(service)))
      .map((service) => ({
        id: 'service-not-readable',
        message: `Module ${module.name} uses or provides ${service}, but reads no module that exports its package.`,
        place: placeOf(module.name),
        fix: `Add the module with ${packageOf(service)} to the module path, even if it is only a \`requires static\`.`,
      }));
  });
}

/** The module that supplies each package which a reader may use. */
function importedPackages(graph: ModuleGraph, reader: string, reads: readonly string[]): Map<string, string> {
  const exportedBy = (module: ModuleDescriptor): readonly string[] =>
    isAutomatic(module)
      ? module.packages
      : module.exports.filter(({ to }) => to.length === 0 || to.includes(reader)).map((access) => access.package);
  return new Map(
    reads.flatMap((name) => exportedBy(graph.getNodeAttributes(name)).map((each) => [each, name] as const)),
  );
}
