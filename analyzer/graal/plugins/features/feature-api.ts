/** The API that the builder gives a `Feature`, as models for the interpreter. A call with an unknown argument has no effect. */
import { allOrNone } from '../../../../model/collections.ts';
import type { InitializationRule } from '../../../../model/request.ts';
import type { BuildTimeJvm } from '../../../hosted/build-time-jvm.ts';
import { moduleNameOf } from '../../../hosted/models/class-path.ts';
import { fieldOf } from '../../../hosted/models/members.ts';
import { classOf, elements, type Model, type Models, NOTHING, object, text } from '../../../hosted/models/model.ts';
import { alternativesOf, JavaObject, type JavaValue } from '../../../hosted/values.ts';
import { JavaField, JavaMethod, JavaType } from '../../../jvm/types.ts';
import type { Claim, Fact } from '../../../pointsto/listener.ts';
import type { Provenance } from '../../../pointsto/provenance.ts';
import type { Build } from '../../build.ts';
import { accessFacts, type MemberGroup, type MemberRegistry } from '../dynamic/reflection.ts';
import type { Registries } from '../dynamic/registries.ts';
import { serializedLambdaFacts } from '../dynamic/serialization.ts';
import type { Transformations } from '../initialization/transformations.ts';

export const HOSTED = 'org.graalvm.nativeimage.hosted';
/** The class of the one object that a feature's hooks are given, whichever kind of access they ask for. */
export const ACCESS = `${HOSTED}.Feature$AnyAccess`;

export type Subject = JavaType | JavaMethod | JavaField;

/** What the API's methods do with their arguments. */
export interface Requests {
  readonly singletons: Map<JavaType, JavaObject>;
  readonly transformations: Transformations;
  /** Adds facts to the analysis, unless some were added under that key before. */
  register(key: string, facts: (provenance: Provenance) => Fact[]): void;
  initialize(name: string, time: InitializationRule['time']): void;
  /** Calls back a `Consumer` once one of them is reachable. */
  onReachable(callback: JavaValue, subjects: readonly Subject[]): void;
  /** Calls back a `BiConsumer` with each subtype, or each overrider, that becomes reachable. */
  onEachBelow(callback: JavaValue, base: JavaType | JavaMethod): void;
}

const GROUPS: Readonly<Record<string, MemberGroup>> = {
  registerAllClasses: 'allPublicClasses',
  registerAllConstructors: 'queryAllPublicConstructors',
  registerAllDeclaredClasses: 'allDeclaredClasses',
  registerAllDeclaredConstructors: 'queryAllDeclaredConstructors',
  registerAllDeclaredFields: 'allDeclaredFields',
  registerAllDeclaredMethods: 'queryAllDeclaredMethods',
  registerAllFields: 'allPublicFields',
  registerAllMethods: 'queryAllPublicMethods',
  registerAllNestMembers: 'allNestMembers',
  registerAllPermittedSubclasses: 'allPermittedSubclasses',
  registerAllRecordComponents: 'allRecordComponents',
};

export function featureApi(build: Build, registries: Registries, requests: Requests): Models<BuildTimeJvm> {
  const { hierarchy } = build;
  const { reflection, resources } = registries;

  /** For a method whose last argument is what it registers, or an array of such. */
  function registering(factsOf: (subject: Subject, provenance: Provenance) => Fact[]): Model<BuildTimeJvm> {
    return (_, args, method) => {
      for (const subject of subjectsOf(args[args.length - 1])) {
        requests.register(`${method} ${nameOf(subject)}`, (provenance) => factsOf(subject, provenance));
      }
      return null;
    };
  }

  const ofTypes = (factsOf: (type: JavaType, provenance: Provenance) => Fact[]): Model<BuildTimeJvm> =>
    registering((subject, provenance) => (subject instanceof JavaType ? factsOf(subject, provenance) : []));
  const claiming = (kind: Extract<Claim, { type: JavaType }>['kind']): Model<BuildTimeJvm> =>
    ofTypes((type, provenance) => [{ kind, type, ...provenance }]);

  function initializing(time: InitializationRule['time']): Model<BuildTimeJvm> {
    return (_, [names]) => {
      for (const name of elements(names)) requests.initialize(name instanceof JavaType ? name.name : text(name), time);
      return null;
    };
  }

  function adding(
    add: (name: string, module: string | undefined, provenance: Provenance) => Fact[],
  ): Model<BuildTimeJvm> {
    return (jvm, [owner, path], method) => {
      const module = moduleNameOf(jvm, owner);
      const name = text(path);
      requests.register(`${method.name} ${module} ${name}`, (provenance) => add(name, module, provenance));
      return null;
    };
  }

  const registerProxy: Model<BuildTimeJvm> = (_, [list]) => {
    const interfaces = allOrNone(elements(list).map((it) => (it instanceof JavaType ? it : undefined)));
    if (interfaces)
      requests.register(
        `proxy ${interfaces.map(nameOf)}`,
        (provenance) => reflection.proxy(interfaces, provenance).facts,
      );
    return null;
  };

  const handling =
    (handle: (callback: JavaValue, subjects: Subject[]) => void): Model<BuildTimeJvm> =>
    (_, [, callback, subjects]) => {
      handle(callback, subjectsOf(subjects));
      return null;
    };

  return {
    'org.graalvm.nativeimage.ImageSingletons': {
      add: (_, [key, singleton]) => {
        requests.singletons.set(classOf(key), object(singleton));
        return null;
      },
      // Any other key may be one of the builder's own.
      contains: (_, [key]) => (requests.singletons.has(classOf(key)) ? 1 : undefined),
      lookup: (_, [key]) => requests.singletons.get(classOf(key)),
    },
    [`${HOSTED}.RuntimeReflection`]: {
      register: registering(memberFacts(reflection)),
      registerAsQueried: registering((it, provenance) =>
        it instanceof JavaType ? [] : reflection.query(it, provenance),
      ),
      registerClassLookup: (jvm, [name], method) =>
        ofTypes(reflection.type)(jvm, [hierarchy.find(text(name)) ?? null], method),
      registerForReflectiveInstantiation: ofTypes((type, provenance) => {
        const nullary = type.method('<init>', '()V');
        return nullary ? reflection.method(nullary, provenance) : [];
      }),
      ...Object.fromEntries(
        Object.entries(GROUPS).map(([name, group]) => [name, ofTypes((type, it) => reflection.all(type, group, it))]),
      ),
    },
    [`${HOSTED}.RuntimeJNIAccess`]: { register: registering(memberFacts(registries.jni)) },
    [`${HOSTED}.RuntimeProxyCreation`]: { register: registerProxy },
    [`${HOSTED}.RuntimeSerialization`]: {
      'register registerIncludingAssociatedClasses': ofTypes(registries.serialization),
      registerLambdaCapturingClass: ofTypes((type, provenance) => serializedLambdaFacts(reflection, type, provenance)),
      registerProxyClass: registerProxy,
    },
    [`${HOSTED}.RuntimeResourceAccess`]: {
      addResource: adding((name, module, provenance) => {
        resources.add(name, module, provenance);
        return [];
      }),
      addResourceBundle: adding((name, module, provenance) => resources.bundle({ name, module }, provenance)),
    },
    [`${HOSTED}.RuntimeClassInitialization`]: {
      initializeAtBuildTime: initializing('build'),
      initializeAtRunTime: initializing('run'),
    },
    [ACCESS]: {
      findClassByName: (_, [, name]) => hierarchy.find(text(name)) ?? null,
      isReachable: (_, [, subject]) => Number(subjectsOf(subject).some((it) => isReachable(build, it))),
      requireAnalysisIteration: NOTHING,
      registerFieldValueTransformer: (_, [, field, transformer]) => {
        requests.transformations.transformers.set(fieldOf(field), transformer);
        return null;
      },
      registerObjectReplacer: (_, [, replacer]) => {
        requests.transformations.replacers.push(replacer);
        return null;
      },
      registerAsUsed: claiming('reachable'),
      'registerAsInHeap registerAsUnsafeAllocated': claiming('instantiated'),
      'registerAsAccessed registerAsUnsafeAccessed': registering((it, provenance) =>
        it instanceof JavaField ? accessFacts(it, provenance) : [],
      ),
      'registerReachabilityHandler registerClassInitializerReachabilityHandler': handling((callback, subjects) =>
        requests.onReachable(callback, subjects),
      ),
      'registerSubtypeReachabilityHandler registerMethodOverrideReachabilityHandler': handling((callback, bases) => {
        for (const base of bases) if (!(base instanceof JavaField)) requests.onEachBelow(callback, base);
      }),
    },
  };
}

export function isReachable({ discoveries }: Build, subject: Subject): boolean {
  return subject instanceof JavaField ? discoveries.isRead(subject) : discoveries.isReachable(subject);
}

export function nameOf(subject: Subject): string {
  return subject instanceof JavaType ? subject.name : subject.toString();
}

/** The known classes and members that a value may refer to, or that an array may hold. */
function subjectsOf(value: JavaValue): Subject[] {
  return alternativesOf(value)
    .flatMap((it) => (it instanceof JavaObject && it.type.component ? it.slots.flatMap(alternativesOf) : [it]))
    .flatMap((it): readonly Subject[] =>
      it instanceof JavaType ? [it] : it instanceof JavaObject ? (it.members ?? []) : [],
    );
}

function memberFacts(registry: MemberRegistry): (subject: Subject, provenance: Provenance) => Fact[] {
  return (subject, provenance) => {
    if (subject instanceof JavaType) return registry.type(subject, provenance);
    return subject instanceof JavaMethod ? registry.method(subject, provenance) : registry.field(subject, provenance);
  };
}
