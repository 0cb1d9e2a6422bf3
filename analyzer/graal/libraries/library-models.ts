/** Models of the methods by which well-known libraries look at the machine and search the class path. */
import { append } from '../../../model/collections.ts';
import type { BuildTimeJvm } from '../../hosted/build-time-jvm.ts';
import { construct, invoke } from '../../hosted/dispatch.ts';
import { classOf, type Models, NOTHING, object, returning } from '../../hosted/models/model.ts';
import type { JavaValue } from '../../hosted/values.ts';
import type { Program } from '../../input/modules/program.ts';

/** Micronaut lists a provider as an empty file, in a folder for its service. */
const MICRONAUT_PROVIDER = /^META-INF\/micronaut\/([^/]+)\/([^/]+)$/;

/** Netty's may be shaded. */
const LOGGING_CLASSES =
  /^org\.(jboss\.log(ging|manager)|slf4j)\.|io\.(netty\.util\.internal|vertx\.core(\.impl)?)\.logging\./;

export function addLibraryModels(jvm: BuildTimeJvm, program: Program): void {
  jvm.models.add(libraryModels(program));
  jvm.loggingClasses = LOGGING_CLASSES;
}

function libraryModels(program: Program): Models<BuildTimeJvm> {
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
    'io.netty.util.internal.PlatformDependent': { addFilesystemOsClassifiers: NOTHING },
    // The builder's working directory is taken to hold no configuration. That in a JAR is read by its URL, not its path.
    'io.smallrye.config.PropertiesConfigSourceLoader': { inFileSystem: emptyList },
    'io.smallrye.config.DotEnvConfigSourceProvider': { getDotEnvFile: NOTHING },
    'io.smallrye.config.AbstractLocationConfigSourceLoader': {
      tryFileSystem: emptyList,
      tryClassPath: (jvm, args, { owner }) => invoke(jvm, `${owner.name}#fallbackToUnknownProtocol`, ...args),
    },
    'io.micronaut.core.io.service.MicronautMetaServiceLoaderUtils': {
      findAllMicronautMetaServices(jvm) {
        const map = construct(jvm, jvm.type('java.util.LinkedHashMap'), '()V');
        for (const [service, providers] of micronautServices()) {
          const set = construct(jvm, jvm.type('java.util.LinkedHashSet'), '()V');
          invoke(jvm, 'java.util.Map#put', map, service, addAll(jvm, set, providers));
        }
        return map;
      },
    },
    'io.micronaut.core.io.service.SoftServiceLoader': {
      'collectAll(Ljava/util/Collection;)V': (jvm, [loader, found]) => {
        const names = micronautServices().get(classOf(jvm.get(object(loader), 'serviceType')).name) ?? [];
        const types = names.flatMap((name) => jvm.hierarchy.find(name) ?? []);
        addAll(
          jvm,
          found,
          types.map((type) => construct(jvm, type, '()V')),
        );
        return null;
      },
    },
  };
}

function emptyList(jvm: BuildTimeJvm): JavaValue {
  return invoke(jvm, 'java.util.Collections#emptyList');
}

function addAll(jvm: BuildTimeJvm, collection: JavaValue, values: readonly JavaValue[]): JavaValue {
  for (const value of values) invoke(jvm, 'java.util.Collection#add', collection, value);
  return collection;
}
