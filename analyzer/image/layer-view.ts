import type { ImageContents } from '../../model/image.ts';
import type { LayerModule, LayerPolicy, ModuleFact } from '../../model/module.ts';

export type ModuleGroup = 'application' | 'jdk' | 'builder';

/** The names in one boot layer, by where the modules come from. */
export interface LayerView extends Readonly<Record<ModuleGroup, readonly string[]>> {
  readonly policy: LayerPolicy;
  /** On the module path, and not in the layer. */
  readonly out: readonly string[];
  /** Used, and yet missing from the layer that GraalVM builds; `flag` puts them there. */
  readonly omittedByGraalvm?: { readonly modules: readonly string[]; readonly flag: string };
}

export function viewLayer(image: ImageContents, policy: LayerPolicy): LayerView {
  const modules = modulesByName(image);
  const members = image.layers[policy].map(({ name }) => name);
  const membersOf = (group: ModuleGroup): string[] =>
    members.filter((name) => groupOf(image, modules.get(name)) === group);
  const outside = (layer: LayerPolicy, test: (module: ModuleFact) => boolean): string[] =>
    [...modules]
      .filter(([name, module]) => test(module) && !image.layers[layer].some((member) => member.name === name))
      .map(([name]) => name)
      .sort();
  const omitted = outside('graalvm', (module) => module.uses.length > 0 && !module.builder);
  return {
    policy,
    application: membersOf('application'),
    jdk: membersOf('jdk'),
    builder: membersOf('builder'),
    out: outside(policy, (module) => groupOf(image, module) === 'application'),
    ...(omitted.length > 0 && { omittedByGraalvm: { modules: omitted, flag: `--add-modules=${omitted.join(',')}` } }),
  };
}

export function modulesByName(image: ImageContents): Map<string, ModuleFact> {
  return new Map(image.modules.map((module) => [module.descriptor.name, module]));
}

/** A module of the layer that has no source is one that the builder makes. */
export function groupOf(image: ImageContents, module: ModuleFact | undefined): ModuleGroup {
  if (!module || module.builder) return 'builder';
  return image.sources[module.source]?.kind === 'jdk' ? 'jdk' : 'application';
}

/** Why the module is in its layer, in a few words. */
export function describeMembership({ reason }: LayerModule, module: ModuleFact | undefined): string {
  switch (reason.kind) {
    case 'used':
      return describeUse(module);
    case 'root':
      return reason.detail;
    case 'required':
      return `required by ${reason.by}`;
    case 'automatic':
      return `automatic, brought in by ${reason.by}`;
    case 'provider':
      return `provides ${reason.service} to ${reason.by}`;
  }
}

function describeUse(module: ModuleFact | undefined): string {
  const { uses = [], reachablePackages: packages = [] } = module ?? {};
  const use = uses.find(({ kind }) => kind === 'main') ?? uses.at(0);
  switch (use?.kind) {
    case 'main':
      return 'the main module';
    case 'added':
      return 'named by --add-modules';
    case 'class':
      return packages.length > 1 ? `classes of ${packages.length} packages are reachable` : `${use.name} is reachable`;
    case 'reflection':
      return `${use.name} is registered for reflection`;
    case 'resource':
      return `${use.name} is included`;
    case undefined:
      return 'used';
  }
}
