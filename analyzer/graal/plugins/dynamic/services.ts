/** A service's providers become reachable when its type is reachable, whether or not anything calls `ServiceLoader`. */
import { append } from '../../../../model/collections.ts';
import type { Place } from '../../../../model/place.ts';
import { flagOption, listOption } from '../../../../model/request.ts';
import { SERVICES_FOLDER } from '../../../../model/resource.ts';
import { Access } from '../../../input/classfile/access.ts';
import { MODULE_INFO } from '../../../input/modules/descriptor.ts';
import type { Program, Source } from '../../../input/modules/program.ts';
import { listedProviders, servicesIn } from '../../../input/modules/services-files.ts';
import type { JavaMethod, JavaType } from '../../../jvm/types.ts';
import type { Fact, Listener } from '../../../pointsto/listener.ts';
import type { Provenance } from '../../../pointsto/provenance.ts';
import type { Build } from '../../build.ts';
import { findMethod } from './members.ts';
import type { Registries } from './registries.ts';

/** The builder loads these while it builds, or has its own rules for them. */
const SKIPPED_SERVICES = [
  'java.security.Provider',
  'java.util.random.RandomGenerator',
  'sun.util.locale.provider.LocaleDataMetaInfo',
  'org.graalvm.nativeimage.Platform',
];
const SKIPPED_PROVIDERS = [
  'jdk.internal.org.jline.JdkConsoleProviderImpl',
  'jdk.jshell.execution.impl.ConsoleImpl$ConsoleProviderImpl',
];
/** The builder deletes it, unless an option keeps it. */
const JRT_PROVIDER = 'jdk.internal.jrtfs.JrtFileSystemProvider';

export interface Provider {
  readonly name: string;
  readonly source: Source;
  readonly place: Place;
}

export function serviceListener(build: Build, registries: Registries): Listener {
  const { request, program, hierarchy } = build;
  const { release } = request;
  if (!flagOption(request, 'UseServiceLoaderFeature', true)) return {};
  const excluded = (option: string): string[] => listOption(request, option).map(({ value }) => value);
  const skippedServices = [...SKIPPED_SERVICES, ...excluded('ServiceLoaderFeatureExcludeServices')];
  const skippedProviders = [...SKIPPED_PROVIDERS, ...excluded('ServiceLoaderFeatureExcludeServiceProviders')];
  const declarations = declaringSources(program);
  const isDeleted = (name: string): boolean =>
    name === JRT_PROVIDER ? !flagOption(request, 'AllowJRTFileSystem', false) : build.deletions.has(name);

  function providerFacts(service: JavaType, sources: readonly Source[]): Fact[] {
    const providers = sources.flatMap((source) => providersIn(source, service.name));
    const kept = providers.filter(({ name }) => !skippedProviders.includes(name));
    if (skippedServices.includes(service.name) || (release.excludesWholeService && kept.length < providers.length))
      return [];
    const provenanceOf = ({ place }: Provider): Provenance => ({
      reason: { kind: 'service', detail: `it provides ${service.name}`, place },
      premise: service,
    });
    const present = kept.filter(({ name }) => hierarchy.find(name) && !isDeleted(name));
    if (present.length > 0) {
      const { source, place } = present[0];
      const content = [...new Set(present.map(({ name }) => name))].join('\n');
      const reason = { kind: 'service', detail: `it lists the providers of ${service.name}`, place } as const;
      registries.resources.generate(SERVICES_FOLDER + service.name, source, content, { reason, premise: service });
    }
    return present.flatMap((provider) => {
      const type = hierarchy.get(provider.name);
      const factories = factoriesOf(type);
      const provenance = provenanceOf(provider);
      const facts = factories.flatMap((factory) => registries.reflection.method(factory, provenance));
      if (factories.length === 0) return [];
      // The service loader lists the methods to look for `provider`, whether or not it could then call one.
      const queries = release.registersProviderMethods
        ? []
        : registries.reflection.all(type, 'queryAllDeclaredMethods', provenance);
      return [...registries.reflection.type(type, provenance), ...facts, ...queries];
    });
  }

  /** The public constructor without parameters, and in an explicit module the static method `provider`. */
  function factoriesOf(type: JavaType): JavaMethod[] {
    const { members } = registries;
    const explicit = (program.sourceOf(type.name)?.descriptor?.kind ?? 'automatic') !== 'automatic';
    const method =
      explicit && release.registersProviderMethods
        ? findMethod(members.methods(type, 'Declared') ?? [], 'provider', '')
        : undefined;
    const nullary = findMethod(members.constructors(type, 'Declared') ?? [], '<init>', '');
    return [...(nullary ? [nullary] : []), ...(method?.isStatic ? [method] : [])].filter(
      ({ flags }) => flags & Access.Public,
    );
  }

  return {
    typeReachable(type) {
      const sources = declarations.get(type.name);
      return sources && providerFacts(type, sources);
    },
  };
}

/** For each service, the sources that name providers of it. No services file is read until it is needed. */
export function declaringSources(program: Program): Map<string, Source[]> {
  const declarations = new Map<string, Source[]>();
  for (const source of program.sources.filter(({ visible }) => visible)) {
    const services = source.descriptor?.provides.map(({ service }) => service) ?? servicesIn(source.container);
    for (const service of services) append(declarations, service, source);
  }
  return declarations;
}

export function providersIn(source: Source, service: string): Provider[] {
  const { descriptor, container, path } = source;
  if (descriptor && descriptor.kind !== 'automatic') {
    const place = { file: path, entry: MODULE_INFO };
    const names = descriptor.provides.flatMap((provides) => (provides.service === service ? provides.providers : []));
    return names.map((name) => ({ name, source, place }));
  }
  const entry = SERVICES_FOLDER + service;
  return listedProviders(container, service).map(({ name, line }) => ({
    name,
    source,
    place: { file: path, entry, line },
  }));
}
