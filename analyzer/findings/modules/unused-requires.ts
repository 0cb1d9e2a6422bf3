/** A `requires` of the user's that no reachable code needs. Each is judged by the module graph without it. */
import type { Finding } from '../../../model/finding.ts';
import { isBuilderModule } from '../../../model/module.ts';
import { listed } from '../../../model/wording.ts';
import { modulesByName } from '../../image/layer-view.ts';
import { MODULE_INFO } from '../../input/modules/descriptor.ts';
import { universeOf } from '../../input/modules/layers.ts';
import { type ModuleGraph, type Resolution, readsOf, resolve } from '../../input/modules/module-graph.ts';
import { closurePolicy, jvmPolicy } from '../../input/modules/policies.ts';
import type { ModuleSource } from '../../input/modules/program.ts';
import { addedRoots, addedSetRoots, builderGraphOf, mainRoots } from '../../input/modules/roots.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { lookupsOf } from '../lookups.ts';
import { CLASS_LOOKUPS } from '../run-time/reflective-calls.ts';
import { isKnownText } from '../values/value.ts';
import { createDependencies, type Dependencies } from './dependencies.ts';

/** What goes with a `requires`. */
interface Loss {
  /** For each module that depends on the clause, the modules that it reads by it. */
  readonly reads: readonly (readonly [ModuleSource, readonly string[]])[];
  /** The modules that the running program would no longer find in its boot layer. */
  readonly unresolved: readonly string[];
  /** The modules that would leave the `closure` layer. */
  readonly kept: readonly string[];
}

export const unusedRequires: Rule = (inspection) => {
  const { build, image, ownership } = inspection;
  const { program } = build;
  const modules = modulesByName(image);
  const isUsed = (name: string): boolean => (modules.get(name)?.uses.length ?? 0) > 0;
  const explicit = [...program.modules.values()].filter(
    ({ kind, descriptor }) => kind === 'module-path' && descriptor.kind !== 'automatic',
  );
  // The clauses of an unused module go with the one that brings it in.
  const judged = explicit.filter(
    ({ index, descriptor }) => ownership.ofSource(index) === 'own' && isUsed(descriptor.name),
  );
  if (judged.length === 0 || explicit.some(({ uncompiled }) => uncompiled)) return [];

  const dependencies = createDependencies(inspection);
  const lossOf = losses(inspection, explicit);
  return judged.flatMap((module) =>
    module.descriptor.requires.flatMap(({ name, static: isStatic }) => {
      if (isStatic || name === 'java.base' || isBuilderModule(name) || dependencies.linkedBy(module).has(name))
        return [];
      const loss = lossOf(module, name);
      const isLinked = loss.reads.some(([reader, read]) => read.some((it) => dependencies.linkedBy(reader).has(it)));
      // A provider, or a class that is found by reflection, needs its module resolved and no more.
      return isLinked || loss.unresolved.some(isUsed) ? [] : noteOn(inspection, dependencies, module, name, loss);
    }),
  );
};

function losses(
  { build: { program }, image }: Inspection,
  readers: readonly ModuleSource[],
): (module: ModuleSource, required: string) => Loss {
  const universe = universeOf(program);
  const graph = builderGraphOf(universe);
  const all = new Set(graph.nodes());
  const uses = new Map(image.modules.flatMap((it) => (it.uses.length > 0 ? [[it.descriptor.name, it.uses]] : [])));
  const roots = [...mainRoots(universe), ...addedRoots(universe), ...addedSetRoots(universe)];

  /** The JVM binds the JDK's providers by itself. GraalVM binds none on the module path. */
  function running(edges: ModuleGraph): string[] {
    const inJdk = [...jvmPolicy(edges, universe).keys()].filter((name) => program.modules.get(name)?.kind === 'jdk');
    return [...inJdk, ...resolve(edges, roots, { automatic: true }).keys()];
  }

  const closure = (edges: ModuleGraph): Resolution => closurePolicy(edges, uses);
  const minus = (names: Iterable<string>, others: Iterable<string>): string[] => {
    const taken = new Set(others);
    return [...new Set(names)].filter((name) => !taken.has(name)).sort();
  };
  const before = { running: running(graph), closure: closure(graph) };
  return (module, required) => {
    const rest = graph.copy();
    if (rest.hasEdge(module.descriptor.name, required)) rest.dropEdge(module.descriptor.name, required);
    const isTransitive = module.descriptor.requires.some(({ name, transitive }) => name === required && transitive);
    return {
      reads: (isTransitive ? readers : [module]).map((reader) => {
        const [read, left] = [graph, rest].map((edges) => readsOf(edges, all, reader.descriptor.name));
        return [reader, reader === module ? [required, ...minus(read, left)] : minus(read, left)];
      }),
      unresolved: minus(before.running, running(rest)),
      kept: minus(before.closure.keys(), closure(rest).keys()),
    };
  };
}

function noteOn(
  inspection: Inspection,
  dependencies: Dependencies,
  { descriptor: { name }, container }: ModuleSource,
  required: string,
  loss: Loss,
): Finding {
  const keeps = loss.kept.length > 0 ? `, which alone keeps ${listed(loss.kept, Infinity)} in the layer` : '';
  return {
    id: 'unused-requires',
    severity: 'note',
    subject: `${name}=${required}`,
    message: `No reachable code needs \`requires ${required};\` of module ${name}${keeps}.`,
    fix: [removal(dependencies, name, loss), ...lookupsByName(inspection, loss).slice(0, 1)].join(' '),
    place: { file: container.path, entry: MODULE_INFO },
  };
}

function removal(dependencies: Dependencies, module: string, { reads }: Loss): string {
  const mentions = reads.flatMap(([reader, read]) =>
    read.flatMap((it) => dependencies.mentionedBy(reader).get(it) ?? []),
  );
  // Without the module, a descriptor that names a service of it does not even resolve.
  const mention = mentions.find(({ user }) => user === 'module-info') ?? mentions.at(0);
  if (!mention) return `Remove it from the module-info.java of ${module}.`;
  const { user, used } = mention;
  return user === 'module-info'
    ? `A module-info.java names the service ${used}, and needs it for that. Remove both clauses, or neither.`
    : `${user} needs it to compile, as it mentions ${used}. Remove that code with it, or make it \`requires static\`.`;
}

/** Sentences on what the program asks for by name, and would no longer find. */
function lookupsByName(inspection: Inspection, { unresolved, kept }: Loss): string[] {
  const lost = new Set<string | undefined>([...unresolved, ...kept]);
  return Object.entries({ ...CLASS_LOOKUPS, 'java.lang.ModuleLayer#findModule': 1 })
    .flatMap(([target, index]) => lookupsOf(inspection, [target], [index]))
    .flatMap(({ origin, values: [name] }) =>
      isKnownText(name) && (lost.has(name) || lost.has(inspection.build.program.sourceOf(name)?.module))
        ? `${origin.method.owner.name} looks up ${name} by name, and would then no longer find it.`
        : [],
    );
}
