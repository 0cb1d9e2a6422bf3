/** Metadata, service providers and module descriptors that came to nothing. */
import type { Entry, TypeEntry } from '../../../model/metadata.ts';
import type { IdleProvider, Misses, UnmetEntry } from '../../../model/miss.ts';
import type { BuildRequest } from '../../../model/request.ts';
import { automaticNameOf, parseServicesFile } from '../../modules/automatic-module.ts';
import { ignoredModuleOf, MODULE_INFO } from '../../modules/descriptor.ts';
import type { Source } from '../../modules/program.ts';

const SERVICES = 'META-INF/services/';

export function unmetEntries({ metadata }: BuildRequest, isReachable: (name: string) => boolean): UnmetEntry[] {
  return [...metadata.reflection, ...metadata.jni, ...metadata.serialization].flatMap((entry) => {
    const { type, condition, place } = entry;
    if (type.kind !== 'named' || condition === undefined || isReachable(condition)) return [];
    const methods = methodsIn(entry);
    return isReachable(type.name) && methods.length === 0 ? [] : [{ type: type.name, methods, condition, place }];
  });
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

export function idleProviders(sources: readonly Source[], isInstantiated: (name: string) => boolean): IdleProvider[] {
  return sources.flatMap(providersIn).filter(({ provider }) => !isInstantiated(provider));
}

/** A declaration that has no effect is left out when another says the same. */
function providersIn(source: Source): IdleProvider[] {
  const { index, kind, path, container, descriptor } = source;
  const inFiles = container
    .names()
    .filter((name) => kind !== 'jdk' && name.startsWith(SERVICES) && !name.endsWith('/'))
    .sort()
    .flatMap((entry) =>
      parseServicesFile(container.read(entry)).map((provider) => ({
        service: entry.slice(SERVICES.length),
        provider,
        source: index,
        place: { file: path, entry },
      })),
    );
  if (descriptor?.kind === 'automatic') return inFiles;
  const inDescriptor = ((descriptor ?? ignoredModuleOf(container))?.provides ?? []).flatMap(({ service, providers }) =>
    providers.map((provider) => ({ service, provider, source: index, place: { file: path, entry: MODULE_INFO } })),
  );
  const [heeded, others] = descriptor ? [inDescriptor, inFiles] : [inFiles, inDescriptor];
  const ignored = others
    .filter(
      (other) => !heeded.some(({ service, provider }) => service === other.service && provider === other.provider),
    )
    .map((other): IdleProvider => ({ ...other, ignored: descriptor ? 'module-path' : 'class-path' }));
  return [...heeded, ...ignored];
}

export function classPathModules(sources: readonly Source[]): Misses['classPathModules'] {
  return sources
    .filter(({ kind }) => kind === 'class-path')
    .flatMap(({ index, name, container }): Misses['classPathModules'] => {
      const declared = ignoredModuleOf(container);
      if (declared) return [{ name: declared.name, source: index, automatic: false }];
      return name.endsWith('.jar') ? [{ name: automaticNameOf(container, name), source: index, automatic: true }] : [];
    });
}
