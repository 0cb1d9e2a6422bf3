import { InputError, type Warn } from '../../../model/diagnostic.ts';
import type { BuildRequest } from '../../../model/request.ts';
import type { Archives } from '../archive/archives.ts';
import { findJdk, type JdkSearch } from '../archive/find-jdk.ts';
import { createModuleAccess } from './access.ts';
import { createClassLookup } from './class-lookup.ts';
import { findSources } from './find-sources.ts';
import { findModules } from './finder.ts';
import type { ModuleSource, Program, Source } from './program.ts';
import { remarksOn } from './remarks.ts';
import { resolutionFaults } from './resolution-faults.ts';
import { builderGraphOf, builderResolution } from './roots.ts';
import { uncompiledGap } from './source-module.ts';

export interface ProgramOptions extends Partial<Pick<JdkSearch, 'jdk' | 'env'>> {
  /** The run's archives. Whoever made them closes them. */
  readonly archives: Archives;
  readonly warn: Warn;
}

/** Throws one `InputError` with every fault for which the builder would refuse the paths. */
export function openProgram(request: BuildRequest, options: ProgramOptions): Program {
  const { archives, env = process.env, warn } = options;
  const preferredFeature = request.release.graalvm;
  const jdk = findJdk(archives, { jdk: options.jdk, cwd: request.workingDirectory, env, preferredFeature });
  const found = findSources(request, jdk, archives, warn);
  const { modules, faults: duplicates } = findModules(found, request.modulePath, warn);

  const modulePath = found.modulePath.filter((module) => modules.get(module.descriptor.name) === module);
  const universe = {
    request,
    jdk: found.jdk.map((module) => module.descriptor),
    path: modulePath.map((module) => module.descriptor),
  };
  const graph = builderGraphOf(universe);
  const resolved = builderResolution(graph, universe).all;
  const placeOf = (module: string): { file?: string } => ({ file: modules.get(module)?.path });
  const uncompiled = modulePath.filter((module) => module.uncompiled).map((module) => module.descriptor);
  const path = { universe, graph, resolved, classPath: found.classPath, modulePath, uncompiled, placeOf };
  const faults = [...found.faults, ...duplicates, ...resolutionFaults(path)];
  if (faults.length > 0) throw new InputError(...faults);
  for (const remark of remarksOn(path)) warn(remark);

  const sources = [...found.classPath, ...found.modulePath, ...found.jdk].map((source, index): Source => {
    const { module } = source;
    return {
      ...source,
      index,
      visible: module === undefined || (modules.get(module) === source && resolved.has(module)),
    };
  });
  const unshadowed = sources.filter(isUnshadowedModule);
  return {
    request,
    jdk,
    sources,
    modules: new Map(unshadowed.map((source) => [source.descriptor.name, source])),
    gaps: unshadowed.filter((source) => source.uncompiled).map(uncompiledGap),
    ...lookupsIn(sources, request),
  };
}

/** The parts of a `Program` that follow from its sources. */
export function lookupsIn(sources: readonly Source[], request: BuildRequest): Pick<Program, 'sourceOf' | 'access'> {
  const sourceOf = createClassLookup(sources);
  return { sourceOf, access: createModuleAccess(sources, sourceOf, request) };
}

function isUnshadowedModule(source: Source): source is ModuleSource {
  return source.kind === 'jdk' || (source.kind === 'module-path' && source.visible);
}
