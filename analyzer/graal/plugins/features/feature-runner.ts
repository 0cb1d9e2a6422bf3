/**
 * Runs Features in the build-time JVM. Their set-up hooks run before the analysis. Their handlers and `duringAnalysis`
 * run each time that the analysis reaches a fixed point, so that what they see does not depend on the worklist's order.
 */
import { compareText } from '../../../../model/names.ts';
import type { Reason } from '../../../../model/reason.ts';
import type { InitializationRule } from '../../../../model/request.ts';
import type { BuildTimeJvm } from '../../../hosted/build-time-jvm.ts';
import { construct, invoke } from '../../../hosted/dispatch.ts';
import { reflect } from '../../../hosted/models/members.ts';
import { elements, object } from '../../../hosted/models/model.ts';
import type { JavaObject, JavaValue } from '../../../hosted/values.ts';
import { Access } from '../../../input/classfile/access.ts';
import { selectMethod } from '../../../jvm/resolution.ts';
import { JavaField, type JavaMethod, JavaType } from '../../../jvm/types.ts';
import type { Fact, Listener } from '../../../pointsto/listener.ts';
import type { Provenance } from '../../../pointsto/provenance.ts';
import type { Build } from '../../build.ts';
import type { Registries } from '../dynamic/registries.ts';
import { Transformations } from '../initialization/transformations.ts';
import { ACCESS, featureApi, HOSTED, isReachable, nameOf, type Requests, type Subject } from './feature-api.ts';

const FEATURE = `${HOSTED}.Feature`;
const SET_UP_HOOKS = ['afterRegistration', 'duringSetup', 'beforeAnalysis'];
const KINDS_OF_ACCESS = ['IsInConfiguration', 'AfterRegistration', 'DuringSetup', 'DuringAnalysis'];
/** A Feature can ask for one round after another without end. */
const MAX_ROUNDS = 50;

/** The cause of what is registered while no hook runs. */
const BY_INITIALIZER: Provenance = { reason: { kind: 'feature', detail: 'a class initializer adds it at build time' } };

interface Feature {
  readonly type: JavaType;
  readonly instance: JavaValue;
  readonly reason: Reason;
}

/** Makes the callbacks that are due, and returns true if no more can follow. */
type Handler = () => boolean;

export class FeatureRunner implements Requests {
  readonly rules: InitializationRule[] = [];
  readonly singletons = new Map<JavaType, JavaObject>();
  readonly transformations: Transformations;
  private readonly features: Feature[] = [];
  private readonly registered = new Set<string>();
  private readonly pending: (() => Fact[])[] = [];
  private readonly handlers = new Set<Handler>();
  /** The argument of every hook. It is made with the first Feature. */
  private access: JavaValue = null;
  /** The cause of what the running code registers. */
  private provenance = BY_INITIALIZER;
  private rounds = 0;

  constructor(
    private readonly build: Build,
    private readonly registries: Registries,
    private readonly jvm: BuildTimeJvm,
  ) {
    this.transformations = new Transformations(jvm);
  }

  /** Instantiates a Feature, and returns the names of those that it requires. Any other class is ignored. */
  add(type: JavaType, reason: Reason): string[] {
    const { build, jvm } = this;
    if (!type.isConcrete || !type.supertypes.some(({ name }) => name === FEATURE)) return [];
    if (!this.access) {
      jvm.models.add(featureApi(build, this.registries, this));
      this.access = jvm.makeOpaque(defineAccess(build).name);
    }
    const instance = this.evaluate({ reason }, () => construct(jvm, type, '()V')) ?? jvm.allocate(type);
    const feature = { type, instance, reason };
    if (this.runHook(feature, 'isInConfiguration') === 0) return [];
    this.features.push(feature);
    const list = this.runHook(feature, 'getRequiredFeatures');
    const array = list && jvm.evaluate(() => elementsOfList(jvm, list));
    return elements(array ?? null).flatMap((required) => (required instanceof JavaType ? required.name : []));
  }

  /** Runs the hooks that come before the analysis: as in the builder, each one of all Features before the next. */
  setUp(): Listener {
    for (const hook of SET_UP_HOOKS) for (const feature of this.features) this.runHook(feature, hook);
    return {
      start: () => this.takeFacts(),
      idle: () => {
        if (++this.rounds > MAX_ROUNDS) return undefined;
        for (const handler of [...this.handlers]) if (handler()) this.handlers.delete(handler);
        for (const feature of this.features) this.runHook(feature, 'duringAnalysis');
        return this.takeFacts();
      },
    };
  }

  register(key: string, facts: (provenance: Provenance) => Fact[]): void {
    const { provenance } = this;
    const ownKey = `${provenance.reason.detail} ${key}`;
    if (!this.registered.has(ownKey)) this.pending.push(() => facts(provenance));
    this.registered.add(ownKey);
  }

  initialize(name: string, time: InitializationRule['time']): void {
    this.rules.push({ name, time, place: this.provenance.reason.place ?? {} });
  }

  onReachable(callback: JavaValue, subjects: readonly Subject[]): void {
    const { reason } = this.provenance;
    this.handlers.add(() => {
      const trigger = subjects.find((subject) => isReachable(this.build, subject));
      if (trigger) this.callBack(reason, trigger, 'Consumer', callback);
      return trigger !== undefined;
    });
  }

  onEachBelow(callback: JavaValue, base: JavaType | JavaMethod): void {
    const { reason } = this.provenance;
    const reported = new Set<Subject>();
    this.handlers.add(() => {
      for (const found of reachableBelow(this.build, base).filter((it) => !reported.has(it))) {
        reported.add(found);
        const argument = found instanceof JavaType ? found : reflect(this.jvm, found);
        this.callBack(reason, found, 'BiConsumer', callback, argument);
      }
      return false;
    });
  }

  private callBack(reason: Reason, trigger: Subject, kind: string, callback: JavaValue, ...args: JavaValue[]): void {
    const premise = trigger instanceof JavaField ? trigger.owner : trigger;
    const accept = `java.util.function.${kind}#accept`;
    this.evaluate({ reason, premise }, () => invoke(this.jvm, accept, callback, this.access, ...args));
  }

  /** Undefined for a hook that the Feature does not override, or that is not sure to return. */
  private runHook({ type, instance, reason }: Feature, hook: string): JavaValue | undefined {
    const declared = this.build.hierarchy.findMethod(`${FEATURE}#${hook}`);
    const own = declared && selectMethod(type, declared);
    if (!own || own === declared) return undefined;
    return this.evaluate({ reason }, () => this.jvm.call(own, [instance, this.access].slice(0, own.arity)));
  }

  private evaluate(provenance: Provenance, steps: () => JavaValue): JavaValue | undefined {
    this.provenance = provenance;
    const result = this.jvm.evaluate(steps);
    this.provenance = BY_INITIALIZER;
    return result;
  }

  private takeFacts(): Fact[] {
    return this.pending.splice(0).flatMap((facts) => facts());
  }
}

/** As an array of known length. */
function elementsOfList(jvm: BuildTimeJvm, list: JavaValue): JavaValue {
  return object(invoke(jvm, 'java.util.List#toArray()[Ljava/lang/Object;', list));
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
