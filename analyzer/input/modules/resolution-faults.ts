/** What would make the builder refuse a module path. It resolves every module there, used or not. */
import { append } from '../../../model/collections.ts';
import { isBuilderModule, type ModuleDescriptor } from '../../../model/module.ts';
import { packageOf } from '../../../model/names.ts';
import type { Place, Placed } from '../../../model/place.ts';
import { didYouMean } from '../../../model/suggest.ts';
import { agreeing, listed } from '../../../model/wording.ts';
import { automaticNameOf } from './automatic-module.ts';
import { type Fault, ignoredModuleOf } from './descriptor.ts';
import type { Found } from './find-sources.ts';
import { isAutomatic, type ModuleGraph, type Resolution, readsOf } from './module-graph.ts';
import { isModuleSet, type ModuleUniverse } from './roots.ts';

export interface ResolvedPath {
  readonly universe: ModuleUniverse;
  readonly graph: ModuleGraph;
  readonly resolved: Resolution;
  readonly classPath: readonly Found[];
  placeOf(module: string): Place;
}

export function resolutionFaults(path: ResolvedPath): Fault[] {
  const absent = absentModules(path);
  return [
    ...unknownRoots(path),
    ...absent,
    ...cycles(path),
    ...splitPackages(path),
    // An absent module would explain these, so they are of no use beside it.
    ...(absent.length === 0 ? unreadableServices(path) : []),
  ];
}

function unknownRoots(path: ResolvedPath): Fault[] {
  const { mainModule, addedModules, limitedModules } = path.universe.request;
  const check = (role: string, names: readonly Placed<string>[]): Fault[] =>
    names
      .filter(({ value }) => !path.graph.hasNode(value))
      .map(({ value, place }) => ({
        id: 'module-not-found',
        message: `module ${value}, ${role}, is neither on the module path nor in the JDK`,
        place,
        fix: howToSupply(value, path),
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

function absentModules(path: ResolvedPath): Fault[] {
  return path.universe.path.flatMap(({ name: by, requires }) =>
    requires
      // A GraalVM has more modules of its own than the builder needs.
      .filter((clause) => !clause.static && !path.graph.hasNode(clause.name) && !isBuilderModule(clause.name))
      .map(({ name }) => ({
        id: 'module-not-found',
        message: `module ${by} requires ${name}, which is neither on the module path nor in the JDK`,
        place: path.placeOf(by),
        fix: howToSupply(name, path),
      })),
  );
}

function howToSupply(name: string, { classPath, universe, graph }: ResolvedPath): string {
  const misplaced = classPath.find((source) => wouldBeNamed(source) === name);
  if (misplaced) return `Move ${misplaced.name} from the class path to the module path.`;
  const names = universe.path.map((module) => module.name).sort();
  const add = `Add its JAR to --module-path, which has ${names.length > 0 ? listed(names) : 'no module'}.`;
  return [didYouMean(name, graph.nodes()), add].filter(Boolean).join(' ');
}

function wouldBeNamed({ container, name }: Found): string | undefined {
  return ignoredModuleOf(container)?.name ?? (name.endsWith('.jar') ? automaticNameOf(container, name) : undefined);
}

function cycles({ graph, universe, placeOf }: ResolvedPath): Fault[] {
  const reported = new Set<string>();
  return universe.path.flatMap(({ name }) => {
    const cycle = reported.has(name) ? undefined : shortestCycleThrough(graph, name);
    if (!cycle) return [];
    for (const member of cycle) reported.add(member);
    const message = `modules require each other in a cycle: ${cycle.join(' -> ')}`;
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
      message: `modules ${owner} and ${module.name} both contain ${agreeing(packages.length, 'package', 'packages')} ${listed(packages)}`,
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
        message: `module ${module.name} uses or provides ${service}, but reads no module that exports its package`,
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
