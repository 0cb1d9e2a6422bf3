import type { Diagnostic } from '../../model/diagnostic.ts';
import { IMAGE_VERSION, type ImageContents, type SourceFact } from '../../model/image.ts';
import { compareText } from '../../model/names.ts';
import { formatPlace } from '../../model/place.ts';
import { configurationOf } from '../../model/request.ts';
import { ignoredModuleOf } from '../input/modules/descriptor.ts';
import { synthesizeLayers } from '../input/modules/layers.ts';
import type { Source } from '../input/modules/program.ts';
import type { Analysis } from './analysis.ts';
import { codeFactsOf, codeOrderOf } from './code-facts.ts';
import { sizesOf } from './sizes.ts';

export function contentsOf(analysis: Analysis): ImageContents {
  const { build, profile, builder, warnings, gaps } = analysis;
  const { request, program } = build;
  const { registries } = builder;
  const order = codeOrderOf(analysis.fixedPoint);
  const code = codeFactsOf(analysis, order);
  const resources = registries.resourceFacts();
  const reflected = registries.reflectedClasses().flatMap((name) => {
    const source = program.sourceOf(name);
    return source ? { name, source: source.index } : [];
  });
  const { modules, layers } = synthesizeLayers(program, { classes: code.classes, reflected, resources });

  return {
    version: IMAGE_VERSION,
    build: {
      arguments: request.arguments,
      workingDirectory: request.workingDirectory,
      jdk: { home: program.jdk.home, version: program.jdk.version },
      profile: { builder: profile.builder, jdk: profile.jdk },
      entryPoints: builder.entryPoints.methods.map(String).sort(compareText),
    },
    warnings: sortedOnce(warnings),
    gaps: sortedOnce([...gaps, ...builder.initialization.gaps()]),
    sources: program.sources.map(sourceFactOf),
    modules,
    layers,
    classes: code.classes,
    methods: code.methods,
    resources,
    resourceRules: registries.resourceRules(),
    configuration: configurationOf(request),
    sizes: sizesOf(analysis, order, resources),
  };
}

function sourceFactOf({ kind, name, path, module, container }: Source): SourceFact {
  if (module !== undefined) return { kind, name, path, module };
  const ignoredModule = ignoredModuleOf(container)?.name;
  return ignoredModule === undefined ? { kind, name, path } : { kind, name, path, ignoredModule };
}

function sortedOnce(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const keyed = new Map(diagnostics.map((it) => [`${it.id} ${formatPlace(it.place ?? {})} ${it.message}`, it]));
  return [...keyed].sort(([a], [b]) => compareText(a, b)).map(([, diagnostic]) => diagnostic);
}
