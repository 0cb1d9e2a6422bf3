import type { Diagnostic } from '../../model/diagnostic.ts';
import { IMAGE_VERSION, type Image, type SourceFact } from '../../model/image.ts';
import { compareText } from '../../model/names.ts';
import { formatPlace } from '../../model/place.ts';
import { configurationOf } from '../../model/request.ts';
import { findingsOf } from '../findings/findings.ts';
import { synthesizeLayers } from '../input/modules/layers.ts';
import type { Source } from '../input/modules/program.ts';
import type { Analysis } from './analysis.ts';
import { codeFactsOf } from './code-facts.ts';
import { derivationsOf } from './derivations.ts';
import { findMisses } from './misses.ts';

export interface Remarks {
  readonly warnings: readonly Diagnostic[];
  readonly gaps: readonly Diagnostic[];
}

export function imageOf(analysis: Analysis, remarks: Remarks): Image {
  const { build, profile, builder, fixedPoint } = analysis;
  const { request, program } = build;
  const { registries } = builder;
  const code = codeFactsOf(analysis);
  const resources = registries.resourceFacts();
  const reflected = registries.reflectedClasses().flatMap((name) => {
    const source = program.sourceOf(name);
    return source ? { name, source: source.index } : [];
  });
  const { modules, layers } = synthesizeLayers(program, { classes: code.classes, reflected, resources });

  const known = {
    version: IMAGE_VERSION,
    build: {
      arguments: request.arguments,
      workingDirectory: request.workingDirectory,
      jdk: { home: program.jdk.home, version: program.jdk.version },
      profile: { builder: profile.builder, jdk: profile.jdk },
      entryPoints: builder.entryPoints.methods.map(String).sort(compareText),
    },
    warnings: sortedOnce(remarks.warnings),
    gaps: sortedOnce(remarks.gaps),
    sources: program.sources.map(sourceFactOf),
    modules,
    layers,
    classes: code.classes,
    methods: code.methods,
    resources,
    resourceRules: registries.resourceRules(),
    configuration: configurationOf(request),
  } as const;
  const image: Image = withLazy(known, {
    findings: () => findingsOf(analysis, image),
    registrations: () => registries.registrations(),
    derivations: () => derivationsOf(analysis, code),
    misses: () => findMisses({ build, fixedPoint, types: code.types, methods: code.javaMethods, resources }),
  });
  return image;
}

function sourceFactOf({ kind, name, path, module }: Source): SourceFact {
  return module === undefined ? { kind, name, path } : { kind, name, path, module };
}

function sortedOnce(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const keyed = new Map(diagnostics.map((it) => [`${it.id} ${formatPlace(it.place ?? {})} ${it.message}`, it]));
  return [...keyed].sort(([a], [b]) => compareText(a, b)).map(([, diagnostic]) => diagnostic);
}

/** Adds properties that are worked out on first access, and otherwise behave like the rest. */
function withLazy<T extends object, L>(target: T, makers: { [K in keyof L]: () => L[K] }): T & L {
  for (const [name, make] of Object.entries<() => unknown>(makers)) {
    const get = (): unknown => {
      const value = make();
      Object.defineProperty(target, name, { value });
      return value;
    };
    Object.defineProperty(target, name, { get, enumerable: true, configurable: true });
  }
  return target as T & L;
}
