/**
 * Follows a `Feature` in the interpreter for build-time initializers: its set-up at once, and its handlers and
 * `duringAnalysis` each time that the analysis comes to rest, so that they see the same whatever the order of events.
 */
import { compareText } from '../../../../model/names.ts';
import type { Reason } from '../../../../model/reason.ts';
import type { InitializationRule } from '../../../../model/request.ts';
import { BuildTimeJvm, type HostEnvironment } from '../../../hosted/build-time-jvm.ts';
import { construct, invoke } from '../../../hosted/dispatch.ts';
import { Linkage } from '../../../hosted/linkage.ts';
import { reflect } from '../../../hosted/models/members.ts';
import { elements } from '../../../hosted/models/model.ts';
import type { JavaValue } from '../../../hosted/values.ts';
import { Access } from '../../../input/classfile/access.ts';
import { type HeapObject, opaqueObject } from '../../../jvm/constants.ts';
import { ModelIndex } from '../../../jvm/model-table.ts';
import { selectMethod } from '../../../jvm/resolution.ts';
import { JavaField, type JavaMethod, JavaType } from '../../../jvm/types.ts';
import type { Argument, Fact, Listener } from '../../../pointsto/listener.ts';
import type { Provenance } from '../../../pointsto/provenance.ts';
import type { Build } from '../../build.ts';
import { libraryModels } from '../../libraries/library-models.ts';
import type { Registries } from '../dynamic/registries.ts';
import { ACCESS, featureApi, HOSTED, isReachable, nameOf, type Requests, type Subject } from './feature-api.ts';

const FEATURE = `${HOSTED}.Feature`;
const SET_UP = ['afterRegistration', 'duringSetup', 'beforeAnalysis'];
const KINDS_OF_ACCESS = ['IsInConfiguration', 'AfterRegistration', 'DuringSetup', 'DuringAnalysis'];
/** A feature can ask for one round after another without end. */
const MAX_ROUNDS = 50;

export interface InterpretedFeature {
  readonly listener: Listener;
  readonly initialization: readonly Omit<InitializationRule, 'place'>[];
  /** The names of the features that it brings with it. */
  readonly required: readonly string[];
}

/** Runs what is due, and says whether it is done with. */
type Handler = () => boolean;

export function interpretFeature(
  type: JavaType,
  build: Build,
  registries: Registries,
  environment: HostEnvironment,
  reason: Reason,
): InterpretedFeature {
  const initialization: Omit<InitializationRule, 'place'>[] = [];
  const keys = new Set<string>();
  const pending: (() => Fact[])[] = [];
  const handlers = new Set<Handler>();
  const singletons = new Map<Argument, HeapObject>();
  let provenance: Provenance = { reason };
  let rounds = 0;

  const requests: Requests = {
    register(key, facts) {
      if (!keys.has(key)) pending.push(facts.bind(undefined, provenance));
      keys.add(key);
    },
    initialize: (name, time) => void initialization.push({ name, time }),
    addSingleton: (key, singleton) => void singletons.set(key, opaqueObject(singleton)),
    onReachable(callback, subjects) {
      handlers.add(() => {
        const trigger = subjects.find((subject) => isReachable(build, subject));
        if (trigger) callBack(trigger, 'Consumer', callback);
        return trigger !== undefined;
      });
    },
    onEachBelow(callback, base) {
      const told = new Set<Subject>();
      handlers.add(() => {
        for (const found of reachableBelow(build, base).filter((it) => !told.has(it))) {
          told.add(found);
          callBack(found, 'BiConsumer', callback, found instanceof JavaType ? found : reflect(jvm, found));
        }
        return false;
      });
    },
  };
  const models = new ModelIndex(featureApi(build, registries, requests), libraryModels(build.program));
  const jvm = new BuildTimeJvm(new Linkage(build.hierarchy), {
    ...environment,
    modelOf: (method) => models.of(method),
  });
  const access = jvm.makeOpaque(defineAccess(build).name);
  const feature = jvm.evaluate(() => construct(jvm, type, '()V')) ?? jvm.allocate(type);

  function callBack(trigger: Subject, kind: string, callback: JavaValue, ...args: JavaValue[]): void {
    provenance = { reason, premise: trigger instanceof JavaField ? trigger.owner : trigger };
    jvm.evaluate(() => invoke(jvm, `java.util.function.${kind}#accept`, callback, access, ...args));
    provenance = { reason };
  }

  /** Undefined for a hook that the feature does not have, or whose result is not sure. */
  function run(hook: string, result: (value: JavaValue) => JavaValue = (value) => value): JavaValue | undefined {
    const declared = build.hierarchy.findMethod(`${FEATURE}#${hook}`);
    const own = declared && selectMethod(type, declared);
    if (!own || own === declared) return undefined;
    return jvm.evaluate(() => result(jvm.call(own, [feature, access].slice(0, own.arity))));
  }

  function takeFacts(): Fact[] {
    return pending.splice(0).flatMap((facts) => facts());
  }

  if (run('isInConfiguration') === 0) return { listener: {}, initialization: [], required: [] };
  const required: string[] = [];
  run('getRequiredFeatures', (list) => {
    const classes = elements(invoke(jvm, 'java.util.List#toArray()[Ljava/lang/Object;', list));
    for (const each of classes) if (each instanceof JavaType) required.push(each.name);
    return null;
  });
  for (const hook of SET_UP) run(hook);
  const listener: Listener = {
    start: takeFacts,
    calls: {
      'org.graalvm.nativeimage.ImageSingletons': {
        contains: ({ arguments: [key] }) => (singletons.has(key) ? { kind: 'returns', value: 1 } : undefined),
        lookup: ({ arguments: [key] }) => {
          const value = singletons.get(key);
          return value && { kind: 'returns', value };
        },
      },
    },
    idle() {
      if (++rounds > MAX_ROUNDS) return undefined;
      for (const handler of [...handlers]) if (handler()) handlers.delete(handler);
      run('duringAnalysis');
      return takeFacts();
    },
  };
  return { listener, initialization, required };
}

export function isFeature(type: JavaType): boolean {
  return type.isConcrete && type.supertypes.some(({ name }) => name === FEATURE);
}

/** Its methods are native, so that each is either modelled or approximated. */
function defineAccess({ hierarchy }: Build): JavaType {
  const interfaces = KINDS_OF_ACCESS.map((kind) => hierarchy.get(`${FEATURE}$${kind}Access`));
  const methods = [...new Set(interfaces.flatMap(({ supertypes }) => supertypes))]
    .flatMap((owner) => (owner.isInterface ? owner.methods : []))
    .map(({ name, descriptor }) => ({ name, descriptor, flags: Access.Public | Access.Native }));
  const interfaceNames = interfaces.map(({ name }) => name);
  const header = { name: ACCESS, flags: Access.Final, superName: 'java.lang.Object', interfaceNames };
  hierarchy.define({ ...header, fields: [], methods, generated: 'builder' });
  return hierarchy.get(ACCESS);
}

/** Itself and its subtypes, or for a method itself and its overriders. */
function reachableBelow({ hierarchy, discoveries }: Build, base: JavaType | JavaMethod): (JavaType | JavaMethod)[] {
  const owner = base instanceof JavaType ? base : base.owner;
  return hierarchy.types
    .filter((type) => discoveries.isReachable(type) && type.isSubtypeOf(owner))
    .flatMap((type) => (base instanceof JavaType ? type : (type.method(base.name, base.descriptor) ?? [])))
    .filter((found) => discoveries.isReachable(found))
    .sort((a, b) => compareText(nameOf(a), nameOf(b)));
}
