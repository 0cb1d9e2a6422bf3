import { isBuilderModule, type Layer, type LayerPolicy, type ModuleFact } from '../../../model/module.ts';
import { loaderOfJdkModule } from './class-loaders.ts';
import { layerOf } from './layer-modules.ts';
import { descriptorsIn } from './module-graph.ts';
import { reachablePackagesBySource, type Usage, usesByModule } from './module-uses.ts';
import { closurePolicy, graalvmPolicy, jvmGraphOf, jvmPolicy, reachablePolicy } from './policies.ts';
import type { Program, Source } from './program.ts';
import { builderGraphOf, type ModuleUniverse } from './roots.ts';

export interface SynthesizedLayers {
  readonly modules: readonly ModuleFact[];
  readonly layers: Readonly<Record<LayerPolicy, Layer>>;
}

/** Every module with what uses it, and the boot layer under each policy. */
export function synthesizeLayers(program: Program, usage: Usage): SynthesizedLayers {
  const universe = universeOf(program);
  const graph = builderGraphOf(universe);
  const jvmGraph = jvmGraphOf(universe);
  const uses = usesByModule(program, universe, usage);
  const packages = reachablePackagesBySource(usage);
  const grants = program.request.accessGrants;

  const modules = descriptorsIn(graph).map((descriptor): ModuleFact => {
    const { name } = descriptor;
    const source = program.modules.get(name);
    return {
      descriptor: source?.descriptor ?? descriptor,
      source: source?.index ?? -1,
      loader: source?.kind === 'jdk' ? loaderOfJdkModule(name, program.jdk.feature) : 'application',
      observable: !source || jvmGraph.hasNode(name),
      builder: isBuilderModule(name),
      uses: uses.get(name) ?? [],
      reachablePackages: [...((source && packages.get(source.index)) ?? [])].sort(),
    };
  });
  return {
    modules,
    layers: {
      closure: layerOf(graph, closurePolicy(graph, uses), grants),
      reachable: layerOf(graph, reachablePolicy(graph, uses), grants),
      jvm: layerOf(jvmGraph, jvmPolicy(jvmGraph, universe), grants),
      graalvm: layerOf(graph, graalvmPolicy(graph, universe, uses, usage), grants),
    },
  };
}

export function universeOf({ request, modules }: Program): ModuleUniverse {
  const descriptors = (kind: Source['kind']): ModuleUniverse['path'] =>
    [...modules.values()].filter((module) => module.kind === kind).map((module) => module.descriptor);
  return { request, jdk: descriptors('jdk'), path: descriptors('module-path') };
}
