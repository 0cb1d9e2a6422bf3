/**
 * What code can find out from the class path and the module path: modules, packages, resources and service providers.
 * Libraries ask for these while they start, and an unknown answer would make all that follows an approximation.
 */
import { packageOf } from '../../../model/names.ts';
import { JavaType } from '../../jvm/types.ts';
import type { BuildTimeJvm } from '../build-time-jvm.ts';
import { construct, invoke } from '../dispatch.ts';
import type { Resource } from '../environment.ts';
import { JavaObject, type JavaValue } from '../values.ts';
import { interpret } from './interpret.ts';
import { classOf, type Model, type Models, NOTHING, text } from './model.ts';

type JvmModel = Model<BuildTimeJvm>;

/** For a `Module` or a `Package`, a class in it. For a `ServiceLoader`, its service. */
const classes = new WeakMap<JavaObject, JavaType>();
/** What a `URL`, or a connection to it, refers to. */
const resources = new WeakMap<JavaObject, Resource>();

function standingFor(jvm: BuildTimeJvm, className: string, type: JavaType): JavaObject {
  const instance = jvm.makeOpaque(className);
  classes.set(instance, type);
  return instance;
}

/** A model for receivers that `standingFor` has made. Any other receiver leaves the call to be approximated. */
function withClass(answer: (jvm: BuildTimeJvm, type: JavaType) => JavaValue | undefined): JvmModel {
  return (jvm, [receiver]) => {
    const type = receiver instanceof JavaObject ? classes.get(receiver) : undefined;
    return type && answer(jvm, type);
  };
}

function withResource(answer: (jvm: BuildTimeJvm, resource: Resource) => JavaValue): JvmModel {
  return (jvm, [receiver]) => {
    const resource = receiver instanceof JavaObject ? resources.get(receiver) : undefined;
    return resource && answer(jvm, resource);
  };
}

/** The name of the module that a `Module` stands for. Undefined for the unnamed module. */
export function moduleNameOf(jvm: BuildTimeJvm, module: JavaValue): string | undefined {
  const type = module instanceof JavaObject ? classes.get(module) : undefined;
  return type && jvm.environment.moduleOf(type);
}

const getModule: JvmModel = (jvm, [self]) => {
  const type = classOf(self).element.isPrimitive ? jvm.type('java.lang.Object') : classOf(self);
  return jvm.canonical(`module ${jvm.environment.moduleOf(type)}`, () => standingFor(jvm, 'java.lang.Module', type));
};

const getPackage: JvmModel = (jvm, [self]) => {
  const type = classOf(self).element;
  const name = packageOf(type.name);
  return jvm.canonical(`package ${name}`, () => standingFor(jvm, 'java.lang.Package', type));
};

const manifestAttributes = Object.fromEntries(
  ['Implementation', 'Specification'].flatMap((group) =>
    ['Title', 'Version', 'Vendor'].map((item) => [
      `get${group}${item}`,
      withClass((jvm, type) => jvm.environment.manifestAttribute(type, `${group}-${item}`) ?? null),
    ]),
  ),
);

/** `Class` resolves a name without a leading slash against its package, and `ClassLoader` never does. */
function findResources(jvm: BuildTimeJvm, args: readonly JavaValue[]): Resource[] {
  const owner = args[0] instanceof JavaType ? args[0].name : undefined;
  const name = text(args[args.length - 1]);
  const folder = owner && !name.startsWith('/') ? packageOf(owner).replaceAll('.', '/') : '';
  return jvm.environment.resources(`${folder}/${name}`.replace(/^\/+/, ''), owner, jvm.caller);
}

function referTo(jvm: BuildTimeJvm, className: string, resource: Resource): JavaObject {
  const instance = jvm.makeOpaque(className);
  resources.set(instance, resource);
  return instance;
}

function open(jvm: BuildTimeJvm, resource: Resource | undefined): JavaValue {
  const bytes = resource?.read();
  if (!bytes) return null;
  jvm.spend(bytes.length);
  const array = jvm.makeArray('byte', [...new Int8Array(bytes)]);
  return construct(jvm, jvm.type('java.io.ByteArrayInputStream'), '([B)V', [array]);
}

function listOf(jvm: BuildTimeJvm, elements: JavaValue[]): JavaValue {
  return invoke(jvm, 'java.util.Arrays#asList', jvm.makeArray('java.lang.Object', elements));
}

const getResource: JvmModel = (jvm, args) => {
  const [first] = findResources(jvm, args);
  return first ? referTo(jvm, 'java.net.URL', first) : null;
};

const getResourceAsStream: JvmModel = (jvm, args) => open(jvm, findResources(jvm, args)[0]);

const getResources: JvmModel = (jvm, args) => {
  const urls = findResources(jvm, args).map((resource) => referTo(jvm, 'java.net.URL', resource));
  return invoke(jvm, 'java.util.Collections#enumeration', listOf(jvm, urls));
};

const iterateProviders = withClass((jvm, service) => {
  const providers = jvm.environment.providersOf(service).map((type) => construct(jvm, type, '()V'));
  return invoke(jvm, 'java.util.List#iterator', listOf(jvm, providers));
});

export const CLASS_PATH: Models<BuildTimeJvm> = {
  'java.lang.Class': { getModule, getPackage, getResource, getResourceAsStream },
  'java.lang.ClassLoader': {
    'getResource getSystemResource': getResource,
    'getResourceAsStream getSystemResourceAsStream': getResourceAsStream,
    'getResources getSystemResources': getResources,
  },
  'java.lang.Module': {
    getName: withClass((jvm, type) => jvm.environment.moduleOf(type) ?? null),
    isNamed: withClass((jvm, type) => Number(jvm.environment.moduleOf(type) !== undefined)),
    addReads: (_, [module]) => module,
    'getDescriptor getLayer': withClass((jvm, type) => (jvm.environment.moduleOf(type) ? undefined : null)),
  },
  'java.lang.Package': { getName: withClass((_, type) => packageOf(type.name)), ...manifestAttributes },
  'java.net.URL': {
    'toString toExternalForm': withResource((_, { url }) => url),
    getProtocol: withResource((_, { url }) => url.slice(0, url.indexOf(':'))),
    getFile: withResource((_, { url }) => url.replace(/^jar:|^file:\/\//, '')),
    openStream: withResource(open),
    openConnection: withResource((jvm, resource) =>
      referTo(jvm, 'sun.net.www.protocol.file.FileURLConnection', resource),
    ),
  },
  'sun.net.www.protocol.file.FileURLConnection': { getInputStream: withResource(open) },
  'java.net.URLConnection': { setUseCaches: NOTHING },
  'java.util.ServiceLoader': {
    'load(Ljava/lang/Class;) load(Ljava/lang/Class;Ljava/lang/ClassLoader;)': (jvm, [service]) =>
      standingFor(jvm, 'java.util.ServiceLoader', classOf(service)),
    iterator: iterateProviders,
    findFirst: interpret,
  },
};
