/** The JVM that the builder runs on, as far as it is the same for every build. */

import type { JavaType } from '../../jvm/types.ts';
import type { BuildTimeJvm } from '../build-time-jvm.ts';
import { construct, dispatch, invoke } from '../dispatch.ts';
import { Thrown } from '../signals.ts';
import { defaultOf, type JavaObject, type JavaValue, SOME_NUMBER, SOME_TIME, someValue, ValueSet } from '../values.ts';
import { classOf, type Model, type Models, NOTHING, object, returning, text } from './model.ts';
import { identityHash } from './objects.ts';

/** What a thread-local holds for the builder's thread. */
const threadLocals = new WeakMap<JavaObject, JavaValue>();
const classValues = new WeakMap<JavaObject, Map<JavaType, JavaValue>>();

const getProperty: Model<BuildTimeJvm> = (jvm, [name, otherwise = null]) => {
  if (name instanceof ValueSet) return someValue(jvm.type('java.lang.String'));
  const value = jvm.properties.get(text(name));
  return value === undefined ? otherwise : (value ?? jvm.someString());
};

const setProperty: Model<BuildTimeJvm> = (jvm, [name, value]) => {
  const earlier = jvm.properties.get(text(name)) ?? null;
  jvm.properties.set(text(name), typeof value === 'string' ? value : null);
  return earlier;
};

/** A copy, so a change to it is lost. */
const getProperties: Model<BuildTimeJvm> = (jvm) => mapOf(jvm, 'java.util.Properties', jvm.properties);

/** The launcher clears the builder's environment of all but a few variables. */
const getEnvironment: Model<BuildTimeJvm> = (jvm) =>
  mapOf(jvm, 'java.util.HashMap', new Map(jvm.environment.variables.map((name) => [name, null])));

function mapOf(jvm: BuildTimeJvm, className: string, entries: ReadonlyMap<string, string | null>): JavaValue {
  const map = construct(jvm, jvm.type(className), '()V');
  for (const [key, value] of entries) invoke(jvm, 'java.util.Map#put', map, key, value ?? jvm.someString());
  return map;
}

const getClassValue: Model<BuildTimeJvm> = (jvm, [self, type]) => {
  const values = classValues.get(object(self)) ?? new Map<JavaType, JavaValue>();
  classValues.set(object(self), values);
  if (!values.has(classOf(type)))
    values.set(classOf(type), invoke(jvm, 'java.lang.ClassValue#computeValue', self, type));
  return values.get(classOf(type));
};

const runAction: Model<BuildTimeJvm> = (jvm, [action], { signature }) => {
  const run = jvm.method(jvm.type(signature.parameters[0]), 'run', '()Ljava/lang/Object;');
  try {
    return dispatch(jvm, run, [action]);
  } catch (signal) {
    const isChecked = ({ type }: JavaObject): boolean =>
      !type.supertypes.some(({ name }) => name === 'java.lang.RuntimeException' || name === 'java.lang.Error');
    if (!(signal instanceof Thrown && isChecked(signal.exception))) throw signal;
    throw new Thrown(jvm.make('java.security.PrivilegedActionException', { cause: signal.exception }));
  }
};

const loadLibrary: Model<BuildTimeJvm> = (jvm) => {
  jvm.hasNativeLibrary = true;
  jvm.mayRaise([jvm.type('java.lang.UnsatisfiedLinkError')]);
  return null;
};

function setThreadLocal(target: JavaValue, value: JavaValue): JavaValue {
  threadLocals.set(object(target), value);
  return value;
}

/** The value of a counter that initializers share depends on the order in which the builder happens to initialize classes. */
const updateCounter: Model<BuildTimeJvm> = (jvm, [counter]) =>
  object(counter).allocator === jvm.journal ? undefined : havocCounter(jvm, object(counter));

function havocCounter(jvm: BuildTimeJvm, counter: JavaObject): JavaValue {
  jvm.write(counter, 0, SOME_NUMBER);
  return SOME_NUMBER;
}

const COUNTING = {
  'getAndIncrement incrementAndGet getAndAdd addAndGet getAndDecrement decrementAndGet': updateCounter,
};

export const PLATFORM: Models<BuildTimeJvm> = {
  'org.graalvm.nativeimage.ImageInfo': {
    'inImageCode inImageBuildtimeCode': returning(1),
    inImageRuntimeCode: returning(0),
  },
  'java.lang.System': {
    getProperty,
    setProperty,
    getProperties,
    'getenv()': getEnvironment,
    console: NOTHING,
    'load loadLibrary': loadLibrary,
    mapLibraryName: (_, [name]) => `lib${text(name)}.so`,
    currentTimeMillis: returning(SOME_TIME),
    lineSeparator: returning('\n'),
  },
  'java.lang.Runtime': {
    getRuntime: (jvm) => jvm.canonical('runtime', () => jvm.makeOpaque('java.lang.Runtime')),
    'load loadLibrary': loadLibrary,
    // The JDK only sizes its tables by it.
    availableProcessors: (jvm) => (jvm.isCalledByJdk ? 4 : SOME_NUMBER),
    version: (jvm) => jvm.makeOpaque('java.lang.Runtime$Version'),
  },
  'java.lang.Runtime$Version': { 'feature major': (jvm) => jvm.environment.feature },
  'java.lang.Throwable': { 'fillInStackTrace()Ljava/lang/Throwable;': (_, [self]) => self, printStackTrace: NOTHING },
  'java.lang.Thread': {
    currentThread: (jvm) => jvm.canonical('thread', () => jvm.makeOpaque('java.lang.Thread')),
    isVirtual: returning(0),
    setContextClassLoader: NOTHING,
  },
  // The JDK caches it in a field, which approximated code could make unknown.
  'java.lang.Enum': { hashCode: identityHash },
  'java.lang.ClassValue': { '<init>': NOTHING, get: getClassValue },
  'java.lang.ThreadLocal': {
    nextHashCode: returning(SOME_NUMBER),
    get: (jvm, [self]) =>
      threadLocals.get(object(self)) ?? setThreadLocal(self, invoke(jvm, 'java.lang.ThreadLocal#initialValue', self)),
    'set remove': (_, [self, value = null]) => setThreadLocal(self, value),
  },
  'java.lang.ref.Reference': {
    get: (jvm, [self]) => jvm.get(object(self), 'referent'),
    'refersTo refersToImpl': (jvm, [self, other]) =>
      other instanceof ValueSet ? SOME_NUMBER : Number(jvm.get(object(self), 'referent') === other),
  },
  'java.lang.ref.ReferenceQueue': { poll: NOTHING },
  'java.util.concurrent.locks.ReentrantLock': { 'lock lockInterruptibly unlock': NOTHING },
  'java.util.concurrent.atomic.AtomicInteger': COUNTING,
  'java.util.concurrent.atomic.AtomicLong': COUNTING,
  'java.security.AccessController': { 'doPrivileged doPrivilegedWithCombiner': runAction },
  'java.io.PrintStream': { 'print println write flush': NOTHING },
  'java.io.ObjectStreamField': { '<init>': NOTHING },
  'jdk.internal.misc.VM': {
    getSavedProperty: NOTHING,
    isSystemDomainLoader: (_, [loader]) => Number(loader === null),
    initLevel: returning(4),
    'isBooted isModuleSystemInited isJavaLangInvokeInited': returning(1),
  },
  'jdk.internal.util.StaticProperty': { getProperty: (jvm, [, ...args], method) => getProperty(jvm, args, method) },
  'jdk.internal.misc.CDS': {
    getRandomSeedForDumping: returning(1n),
    '*': (_, _args, { returnType }) => defaultOf(returnType),
  },
  'jdk.internal.access.SharedSecrets': {
    getJavaLangAccess: (jvm) => jvm.canonical('access', () => javaLangAccess(jvm)),
  },
};

/** The JVM's start-up makes it, from an anonymous class whose number changes between releases. */
function javaLangAccess(jvm: BuildTimeJvm): JavaObject {
  const access = jvm.type('jdk.internal.access.JavaLangAccess');
  const names = [1, 2, 3].map((index) => `java.lang.System$${index}`);
  return jvm.make(names.find((name) => jvm.hierarchy.find(name)?.isSubtypeOf(access)) ?? '', {}, jvm.sharedJournal);
}
