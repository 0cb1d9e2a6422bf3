/** The root modules that a request names, for `java` and for the `native-image` launcher. */
import type { LayerReason, ModuleDescriptor } from '../../../model/module.ts';
import type { Place } from '../../../model/place.ts';
import { BUILDER_MAIN_MODULE } from '../../../model/release.ts';
import type { BuildRequest } from '../../../model/request.ts';
import { withBuilderModules } from './builder-modules.ts';
import { descriptorsIn, type ModuleGraph, moduleGraphOf, type Resolution, type Root, resolve } from './module-graph.ts';

/** The modules that a request can name. No two have one name. */
export interface ModuleUniverse {
  readonly request: BuildRequest;
  readonly jdk: readonly ModuleDescriptor[];
  readonly path: readonly ModuleDescriptor[];
}

type NamedRoot = Root<Extract<LayerReason, { kind: 'root' }>>;

const MODULE_SETS: Readonly<Record<string, (universe: ModuleUniverse) => readonly ModuleDescriptor[]>> = {
  'ALL-DEFAULT': ({ jdk }) => jdk.filter(isDefaultRoot),
  'ALL-SYSTEM': ({ jdk }) => jdk,
  'ALL-MODULE-PATH': ({ path }) => path,
};

export function isModuleSet(name: string): boolean {
  return Object.hasOwn(MODULE_SETS, name);
}

function isDefaultRoot({ exports, resolvedOnRequest }: ModuleDescriptor): boolean {
  return !resolvedOnRequest && exports.some(({ to }) => to.length === 0);
}

export function root(name: string, detail: string, place?: Place): NamedRoot {
  return [name, { kind: 'root', detail, ...(place && { place }) }];
}

export function mainRoots({ request: { mainModule } }: ModuleUniverse): NamedRoot[] {
  return mainModule ? [root(mainModule.value, 'it is the main module', mainModule.place)] : [];
}

/** The modules that `--add-modules` names one by one. */
export function addedRoots({ request }: ModuleUniverse): NamedRoot[] {
  return request.addedModules
    .filter(({ value }) => !isModuleSet(value))
    .map(({ value, place }) => root(value, '--add-modules names it', place));
}

/** The modules that `--add-modules` names as a set, such as `ALL-MODULE-PATH`. */
export function addedSetRoots(universe: ModuleUniverse): NamedRoot[] {
  return universe.request.addedModules
    .filter(({ value }) => isModuleSet(value))
    .flatMap(({ value, place }) =>
      MODULE_SETS[value](universe).map(({ name }) => root(name, `--add-modules ${value} covers it`, place)),
    );
}

export function defaultRoots({ request, jdk }: ModuleUniverse): NamedRoot[] {
  const detail = 'there is no main module, which makes each JDK module that exports an API a root';
  return request.mainModule ? [] : jdk.filter(isDefaultRoot).map(({ name }) => root(name, detail));
}

/** Given a module path, the launcher adds each JDK module that any module requires, whether resolved or not. */
export function launcherRoots({ request, jdk, path }: ModuleUniverse): NamedRoot[] {
  if (path.length === 0 || !request.release.addsRequiredJdkModules) return [];
  const inJdk = new Set(jdk.map(({ name }) => name));
  return [...path, ...jdk].flatMap(({ name: by, requires }) =>
    requires
      .filter(({ name }) => inJdk.has(name))
      .map(({ name }) =>
        root(name, `the launcher adds each JDK module that an observable module requires, as ${by} does`),
      ),
  );
}

/** What `--limit-modules` leaves: the modules that it names with all they require, and the named roots themselves. */
export function observableModules(
  graph: ModuleGraph,
  { request }: ModuleUniverse,
  named: readonly Root[],
): Set<string> {
  if (request.limitedModules.length === 0) return new Set(graph.nodes());
  const limits = request.limitedModules.map(({ value }) => root(value, '--limit-modules names it'));
  return new Set([...resolve(graph, limits, { automatic: true }).keys(), ...named.map(([name]) => name)]);
}

export function builderGraphOf({ request, jdk, path }: ModuleUniverse): ModuleGraph {
  return moduleGraphOf(withBuilderModules([...jdk, ...path], request.release));
}

/**
 * The modules whose classes the builder can load. Its JVM starts with its own modules and some of the JDK's, with
 * service binding. Over those it resolves the whole module path, whatever the main module and `--limit-modules` say.
 */
export function builderResolution(graph: ModuleGraph, universe: ModuleUniverse): { boot: Resolution; all: Resolution } {
  const { request, jdk, path } = universe;
  const onPath = new Set(path.map(({ name }) => name));
  const hasClassPath = request.classPath.length > 0;
  const bootRoots = [
    root(BUILDER_MAIN_MODULE, 'it is the builder'),
    ...addedRoots(universe),
    ...addedSetRoots(universe),
    ...launcherRoots(universe),
    ...(hasClassPath ? jdk.filter(isDefaultRoot).map(({ name }) => root(name, 'there is a class path')) : []),
  ];
  const system =
    onPath.size === 0 ? graph : moduleGraphOf(descriptorsIn(graph).filter(({ name }) => !onPath.has(name)));
  const boot = resolve(system, bootRoots, { bind: true });
  return { boot, all: resolve(graph, [...boot, ...path.map(({ name }) => root(name, 'it is on the module path'))]) };
}
