/** Which modules are in the boot layer, under each policy. `docs/layer.md` gives the rules in words. */
import { isBuilderModule, type ModuleUse } from '../../../model/module.ts';
import { descriptorsIn, type ModuleGraph, moduleGraphOf, type Resolution, type Root, resolve } from './module-graph.ts';
import type { Usage } from './module-uses.ts';
import {
  addedRoots,
  addedSetRoots,
  builderResolution,
  defaultRoots,
  launcherRoots,
  type ModuleUniverse,
  mainRoots,
  observableModules,
  root,
} from './roots.ts';

type Uses = ReadonlyMap<string, readonly ModuleUse[]>;

export function reachablePolicy(graph: ModuleGraph, uses: Uses): Resolution {
  return resolve(graph, usedRoots(uses), { isLeaf: () => true });
}

export function closurePolicy(graph: ModuleGraph, uses: Uses): Resolution {
  return resolve(graph, usedRoots(uses), { isLeaf: isBuilderModule });
}

function usedRoots(uses: Uses): Root[] {
  return [...uses.keys()].sort().map((name) => [name, { kind: 'used' }]);
}

/** The modules that `java` can observe. */
export function jvmGraphOf(universe: ModuleUniverse): ModuleGraph {
  const graph = moduleGraphOf([...universe.jdk, ...universe.path]);
  const observable = observableModules(graph, universe, [...mainRoots(universe), ...addedRoots(universe)]);
  for (const name of graph.nodes()) if (!observable.has(name)) graph.dropNode(name);
  return graph;
}

export function jvmPolicy(graph: ModuleGraph, universe: ModuleUniverse): Resolution {
  const roots = [
    ...mainRoots(universe),
    ...addedRoots(universe),
    ...addedSetRoots(universe),
    ...defaultRoots(universe),
  ];
  return resolve(graph, roots, { automatic: true, bind: true });
}

export function graalvmPolicy(graph: ModuleGraph, universe: ModuleUniverse, uses: Uses, usage: Usage): Resolution {
  const named = [...mainRoots(universe), ...addedRoots(universe), ...resourceRoots(usage)];
  const rules = { automatic: true };
  const implicit = launcherRoots(universe);
  const observable = observableModules(graph, universe, [...named, ...implicit]);
  const sets = [...addedSetRoots(universe), ...defaultRoots(universe), ...modulePathRoots(universe)];

  // Reachable classes count only for the modules that the builder itself runs with, never for the module path.
  const { boot } = builderResolution(graph, universe);
  const hasClasses = [...uses].filter(([, kinds]) =>
    kinds.some(({ kind }) => kind === 'class' || kind === 'reflection'),
  );
  const used = usedRoots(new Map(hasClasses));
  const onPath = new Set(universe.path.map(({ name }) => name));
  const counted = new Set([...named, ...used, ...implicit].map(([name]) => name));
  const optional = descriptorsIn(graph)
    .filter(({ name }) => counted.has(name))
    .flatMap(({ name: by, requires }) =>
      requires
        .filter(({ name }) => boot.has(name))
        .map(({ name }) => root(name, `the used module ${by} names it in \`requires\``)),
    );

  // What the program needs is resolved first, so that a module has the reason that says most.
  const needed = resolve(
    graph,
    [...named, ...used.filter(([name]) => isBuilderModule(name) || !onPath.has(name))],
    rules,
  );
  return resolve(graph, [...needed, ...optional, ...sets.filter(([name]) => observable.has(name)), ...implicit], rules);
}

/** A look-up that is recorded as absent counts too. */
function resourceRoots({ resources }: Usage): Root[] {
  return resources.flatMap(({ name, module, causes }) =>
    module === undefined ? [] : [root(module, `its resource ${name} is included`, causes[0]?.reason.place)],
  );
}

function modulePathRoots({ request, path }: ModuleUniverse): Root[] {
  const detail = 'there is a class path, which makes each module on the module path a root';
  return request.classPath.length > 0 ? path.map(({ name }) => root(name, detail)) : [];
}
