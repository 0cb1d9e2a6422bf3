/** Metadata, service providers and module descriptors that had no effect. */
import type { Entry, TypeEntry } from '../../../model/metadata.ts';
import { compareText } from '../../../model/names.ts';
import { formatPlace } from '../../../model/place.ts';
import type { BuildRequest } from '../../../model/request.ts';
import { SERVICES_FOLDER } from '../../../model/resource.ts';
import type { IdleProvider, UnmetEntry, UnreachableElements } from '../../../model/unreachable.ts';
import { declaringSources, providersIn } from '../../graal/plugins/dynamic/services.ts';
import { automaticNameOf } from '../../input/modules/automatic-module.ts';
import { ignoredModuleOf, MODULE_INFO } from '../../input/modules/descriptor.ts';
import type { Program, Source } from '../../input/modules/program.ts';
import { listedProviders, servicesIn } from '../../input/modules/services-files.ts';

export function unmetEntries({ metadata }: BuildRequest, isReachable: (name: string) => boolean): UnmetEntry[] {
  const unmet = [...metadata.reflection, ...metadata.jni, ...metadata.serialization].flatMap((entry) => {
    const { type, condition, place } = entry;
    if (type.kind !== 'named' || condition === undefined || isReachable(condition)) return [];
    const methods = methodsIn(entry);
    return isReachable(type.name) && methods.length === 0 ? [] : [{ type: type.name, methods, condition, place }];
  });
  // One entry may be for reflection, JNI and serialization at once. That for reflection comes first, and is kept.
  return [...new Map(unmet.toReversed().map((entry) => [formatPlace(entry.place), entry])).values()].reverse();
}

function methodsIn({ methods = [], flags = [] }: Entry & Partial<TypeEntry>): string[] {
  const all = (members: string): boolean => flags.some((flag) => flag.startsWith('all') && flag.endsWith(members));
  const names = [
    ...methods.map(({ name }) => name),
    ...(all('Constructors') ? ['<init>'] : []),
    ...(all('Methods') ? ['*'] : []),
  ];
  return [...new Set(names)];
}

export function idleProviders(program: Program, isInstantiated: (name: string) => boolean): IdleProvider[] {
  const heeded = [...declaringSources(program)].flatMap(([service, sources]) =>
    sources.flatMap((source) =>
      providersIn(source, service).map(({ name, place }) => ({ service, provider: name, source: source.index, place })),
    ),
  );
  const keyOf = ({ service, provider }: IdleProvider): string => `${service} ${provider}`;
  const declared = new Set(heeded.map(keyOf));
  const ignored = program.sources.flatMap(ignoredProviders).filter((each) => !declared.has(keyOf(each)));
  return [...heeded, ...ignored]
    .filter(({ provider }) => !isInstantiated(provider))
    .sort((a, b) => compareText(keyOf(a), keyOf(b)));
}

/** The declarations that would count on the other path. */
function ignoredProviders({ index, kind, path, container }: Source): IdleProvider[] {
  if (kind === 'jdk') return [];
  const declarations =
    kind === 'class-path'
      ? (ignoredModuleOf(container)?.provides ?? []).map((provides) => ({ ...provides, entry: MODULE_INFO }))
      : servicesIn(container).map((service) => ({
          service,
          providers: listedProviders(container, service).map(({ name }) => name),
          entry: SERVICES_FOLDER + service,
        }));
  return declarations.flatMap(({ service, providers, entry }) =>
    providers.map((provider) => ({ service, provider, source: index, place: { file: path, entry }, ignored: kind })),
  );
}

export function classPathModules(sources: readonly Source[]): UnreachableElements['classPathModules'] {
  return sources
    .filter(({ kind }) => kind === 'class-path')
    .flatMap(({ index, name, container }): UnreachableElements['classPathModules'] => {
      const declared = ignoredModuleOf(container);
      if (declared) return [{ name: declared.name, source: index, automatic: false }];
      return name.endsWith('.jar') ? [{ name: automaticNameOf(container, name), source: index, automatic: true }] : [];
    });
}
