/** Stand-ins for the methods by which well-known features look at the machine and search the class path. */
import { append } from '../../../model/collections.ts';
import { construct, send } from '../../hosted/dispatch.ts';
import type { Host } from '../../hosted/host.ts';
import { classOf, type Models, object, returning } from '../../hosted/models/model.ts';
import type { Value } from '../../hosted/values.ts';
import type { Program } from '../../input/modules/program.ts';

/** Micronaut lists a provider as an empty file, in a folder for its service. */
const MICRONAUT_PROVIDER = /^META-INF\/micronaut\/([^/]+)\/([^/]+)$/;

export function libraryModels(program: Program): Models<Host> {
  function micronautServices(): Map<string, string[]> {
    const services = new Map<string, string[]>();
    for (const { container } of program.sources.filter(({ kind, visible }) => visible && kind !== 'jdk')) {
      for (const name of container.names()) {
        const [, service, provider] = MICRONAUT_PROVIDER.exec(name) ?? [];
        if (service) append(services, service, provider);
      }
    }
    return services;
  }

  return {
    'org.sqlite.util.OSInfo': { 'isMusl isAndroid isRunningAndroid': returning(0) },
    'io.micronaut.core.io.service.MicronautMetaServiceLoaderUtils': {
      findAllMicronautMetaServices(host) {
        const map = construct(host, host.type('java.util.LinkedHashMap'), '()V');
        for (const [service, providers] of micronautServices()) {
          const set = construct(host, host.type('java.util.LinkedHashSet'), '()V');
          send(host, 'java.util.Map#put', map, service, addAll(host, set, providers));
        }
        return map;
      },
    },
    'io.micronaut.core.io.service.SoftServiceLoader': {
      'collectAll(Ljava/util/Collection;)V': (host, [loader, found]) => {
        const names = micronautServices().get(classOf(host.get(object(loader), 'serviceType')).name) ?? [];
        const types = names.flatMap((name) => host.hierarchy.find(name) ?? []);
        addAll(
          host,
          found,
          types.map((type) => construct(host, type, '()V')),
        );
        return null;
      },
    },
  };
}

function addAll(host: Host, collection: Value, values: readonly Value[]): Value {
  for (const value of values) send(host, 'java.util.Collection#add', collection, value);
  return collection;
}
