/** The JVM that the builder runs on, as far as it is the same for every build. */
import { packageOf } from '../../../model/names.ts';
import { construct, dispatch, send } from '../dispatch.ts';
import type { Host } from '../host.ts';
import { Thrown } from '../signals.ts';
import { someString } from '../strings.ts';
import { defaultOf, type JavaObject, SOME_NUMBER, SOME_TIME, someValue, Uncertain, type Value } from '../values.ts';
import { classOf, type Model, type Models, NOTHING, object, returning, text } from './model.ts';

/** What a thread-local holds for the builder's thread, and the service of a service loader. */
const attachments = new WeakMap<JavaObject, Value>();

/** The levels that a logger with the default configuration drops. */
const QUIET_LEVELS = ['CONFIG', 'FINE', 'FINER', 'FINEST', 'ALL'];

const getProperty: Model<Host> = (host, [name, otherwise = null]) => {
  if (name instanceof Uncertain) return someValue(host.type('java.lang.String'));
  const value = host.properties.get(text(name));
  return value === undefined ? otherwise : (value ?? someString(host));
};

const setProperty: Model<Host> = (host, [name, value]) => {
  const earlier = host.properties.get(text(name)) ?? null;
  host.properties.set(text(name), typeof value === 'string' ? value : null);
  return earlier;
};

const runAction: Model<Host> = (host, [action], { signature }) => {
  const run = host.method(host.type(signature.parameters[0]), 'run', '()Ljava/lang/Object;');
  try {
    return dispatch(host, run, [action]);
  } catch (signal) {
    const isChecked = ({ type }: JavaObject): boolean =>
      !type.supertypes.some(({ name }) => name === 'java.lang.RuntimeException' || name === 'java.lang.Error');
    if (!(signal instanceof Thrown && isChecked(signal.exception))) throw signal;
    throw new Thrown(host.make('java.security.PrivilegedActionException', { cause: signal.exception }));
  }
};

const loadLibrary: Model<Host> = (host) => {
  host.hasNativeLibrary = true;
  host.mayRaise([host.type('java.lang.UnsatisfiedLinkError')]);
  return null;
};

const openResource: Model<Host> = (host, [owner, name], method) => {
  const relative = method.owner.name === 'java.lang.Class' && !text(name).startsWith('/');
  const folder = relative ? packageOf(classOf(owner).name).replaceAll('.', '/') : '';
  const bytes = host.surroundings.resource(`${folder}/${text(name)}`.replace(/^\/+/, ''));
  if (!bytes) return null;
  if (method.name === 'getResource') return host.makeOpaque('java.net.URL');
  host.spend(bytes.length);
  return construct(host, host.type('java.io.ByteArrayInputStream'), '([B)V', [
    host.makeArray('byte', [...new Int8Array(bytes)]),
  ]);
};

const loadServices: Model<Host> = (host, [service]) => {
  const loader = host.makeOpaque('java.util.ServiceLoader');
  attachments.set(loader, classOf(service));
  return loader;
};

const iterateServices: Model<Host> = (host, [loader]) => {
  const types = host.surroundings.providersOf(classOf(attachments.get(object(loader)) ?? null));
  const providers = host.makeArray(
    'java.lang.Object',
    types.map((type) => construct(host, type, '()V')),
  );
  return send(host, 'java.util.List#iterator', send(host, 'java.util.Arrays#asList', providers));
};

function attach(target: Value, value: Value): Value {
  attachments.set(object(target), value);
  return value;
}

/** Which number a shared counter gives depends on the order in which the builder happens to initialize classes. */
const countOn: Model<Host> = (host, [counter]) =>
  object(counter).maker === host.journal ? undefined : blurCounter(host, object(counter));

function blurCounter(host: Host, counter: JavaObject): Value {
  host.write(counter, 0, SOME_NUMBER);
  return SOME_NUMBER;
}

const COUNTING = { 'getAndIncrement incrementAndGet getAndAdd addAndGet getAndDecrement decrementAndGet': countOn };

export const PLATFORM: Models<Host> = {
  'org.graalvm.nativeimage.ImageInfo': {
    'inImageCode inImageBuildtimeCode': returning(1),
    inImageRuntimeCode: returning(0),
  },
  'java.lang.System': {
    getProperty,
    setProperty,
    'load loadLibrary': loadLibrary,
    mapLibraryName: (_, [name]) => `lib${text(name)}.so`,
    currentTimeMillis: returning(SOME_TIME),
    lineSeparator: returning('\n'),
  },
  'java.lang.Runtime': {
    getRuntime: (host) => host.canonical('runtime', () => host.makeOpaque('java.lang.Runtime')),
    'load loadLibrary': loadLibrary,
    // The JDK only sizes its tables by it.
    availableProcessors: (host) => (host.isCalledByJdk ? 4 : SOME_NUMBER),
    version: (host) => host.makeOpaque('java.lang.Runtime$Version'),
  },
  'java.lang.Runtime$Version': { 'feature major': (host) => host.surroundings.feature },
  'java.lang.Throwable': { 'fillInStackTrace()Ljava/lang/Throwable;': (_, [self]) => self, printStackTrace: NOTHING },
  'java.lang.Thread': { currentThread: (host) => host.canonical('thread', () => host.makeOpaque('java.lang.Thread')) },
  'java.lang.ThreadLocal': {
    nextHashCode: returning(SOME_NUMBER),
    get: (host, [self]) =>
      attachments.get(object(self)) ?? attach(self, send(host, 'java.lang.ThreadLocal#initialValue', self)),
    'set remove': (_, [self, value = null]) => attach(self, value),
  },
  'java.lang.ref.Reference': {
    get: (host, [self]) => host.get(object(self), 'referent'),
    'refersTo refersToImpl': (host, [self, other]) =>
      other instanceof Uncertain ? SOME_NUMBER : Number(host.get(object(self), 'referent') === other),
  },
  'java.lang.ref.ReferenceQueue': { poll: NOTHING },
  'java.util.concurrent.locks.ReentrantLock': { 'lock lockInterruptibly unlock': NOTHING },
  'java.util.concurrent.atomic.AtomicInteger': COUNTING,
  'java.util.concurrent.atomic.AtomicLong': COUNTING,
  'java.security.AccessController': { 'doPrivileged doPrivilegedWithCombiner': runAction },
  'java.lang.Class': { 'getResource getResourceAsStream': openResource },
  'java.lang.ClassLoader': { 'getResource getResourceAsStream': openResource },
  'java.util.ServiceLoader': { load: loadServices, iterator: iterateServices },
  'java.util.logging.Logger': {
    getLogger: (host) => host.makeOpaque('java.util.logging.Logger'),
    isLoggable: (_, [, level]) => Number(!QUIET_LEVELS.includes(object(level).origin?.name ?? '')),
    'log logp config fine finer finest info warning severe': NOTHING,
  },
  'java.io.PrintStream': { 'print println write flush': NOTHING },
  'jdk.internal.misc.VM': {
    getSavedProperty: NOTHING,
    isSystemDomainLoader: (_, [loader]) => Number(loader === null),
    initLevel: returning(4),
    'isBooted isModuleSystemInited isJavaLangInvokeInited': returning(1),
  },
  'jdk.internal.util.StaticProperty': { getProperty: (host, [, ...args], method) => getProperty(host, args, method) },
  'jdk.internal.misc.CDS': {
    getRandomSeedForDumping: returning(1n),
    '*': (_, _args, { parts }) => defaultOf(parts[parts.length - 1]),
  },
  'jdk.internal.access.SharedSecrets': {
    getJavaLangAccess: (host) => host.canonical('access', () => javaLangAccess(host)),
  },
};

/** The JVM's start-up makes it, from an anonymous class whose number changes between releases. */
function javaLangAccess(host: Host): JavaObject {
  const access = host.type('jdk.internal.access.JavaLangAccess');
  const names = [1, 2, 3].map((index) => `java.lang.System$${index}`);
  return host.make(names.find((name) => host.hierarchy.find(name)?.isSubtypeOf(access)) ?? '', {}, host.primordial);
}
