/**
 * Runs initializers as the builder's own JVM would, without knowing the machine that it runs on. The program's code
 * follows both arms of a branch on an unknown value. The JDK's code does not: such a call is given up and approximated,
 * as is one that runs too long. So a run always ends, and what it leaves covers what the real one would leave.
 */

import { LIMITS } from '../../model/limits.ts';
import { classListAttribute } from '../input/classfile/attributes.ts';
import type { Code } from '../input/classfile/code.ts';
import type { ModuleAccess } from '../input/modules/access.ts';
import type { JavaField, JavaMethod, JavaType } from '../jvm/types.ts';
import { dispatch } from './dispatch.ts';
import { execute } from './execute.ts';
import { dereference } from './instructions/objects.ts';
import { isOutside, isValueClass } from './interpreted-classes.ts';
import { Journal } from './journal.ts';
import { slotOf } from './layout.ts';
import type { Linkage } from './linkage.ts';
import { APPROXIMATION_STEPS, Machine } from './machine.ts';
import { hostedModelOf } from './models/build-time.ts';
import type { Model } from './models/model.ts';
import { declaredValueOf, prerequisitesOf } from './prerequisites.ts';
import { Approximations } from './rta/approximations.ts';
import { type Effects, effectsOf } from './rta/effects.ts';
import { isStuck, Stuck, Thrown } from './signals.ts';
import {
  type ConcreteValue,
  JavaObject,
  type JavaValue,
  join,
  someInstance,
  someValue,
  UnknownInstance,
  type ValueSet,
} from './values.ts';

/** A call on one of more receivers than this is approximated. */
const RECEIVERS_TRIED = 4;

export interface Site {
  readonly method: JavaMethod;
  readonly bci: number;
}

export interface HostEnvironment {
  /** Of the JDK. */
  readonly feature: number;
  /** The builder's system properties. Null stands for a value that differs between machines. */
  readonly properties: ReadonlyMap<string, string | null>;
  isJdk(type: JavaType): boolean;
  /** The builder's JVM runs the original of a substituted method. */
  codeOf(method: JavaMethod): Code | undefined;
  readonly access: ModuleAccess;
  /** As `getResource` of the class `owner` finds it for the class `user`. Without an owner, as a class loader does. */
  resource(name: string, owner: string | undefined, user: string): Buffer | undefined;
  providersOf(service: JavaType): readonly JavaType[];
  /** What a static field of the JDK holds, where that is recorded. An object is given by its type. */
  recorded(field: JavaField): { readonly value: ConcreteValue } | { readonly type: JavaType } | undefined;
  /** Models that come before those of the JDK. */
  modelOf?(method: JavaMethod): Model<BuildTimeJvm> | undefined;
  /** Hears of each call from the program's code into the JDK. */
  observe?(jvm: BuildTimeJvm, callee: JavaMethod, args: readonly JavaValue[]): void;
}

export interface Failure {
  readonly exception: JavaObject;
  /** Where in the program's code the exception came from. */
  readonly site?: Site;
}

export class BuildTimeJvm extends Machine {
  readonly properties: Map<string, string | null>;
  /** The classes whose initializers are sure to throw. */
  readonly failures = new Map<JavaType, Failure>();
  hasNativeLibrary = false;
  private readonly statics = new Map<JavaType, JavaObject>();
  private readonly outsiders = new Map<JavaType, boolean>();
  private readonly effects = new Map<JavaMethod, Effects | undefined>();
  private readonly sites = new WeakMap<JavaObject, Site | undefined>();
  private readonly approximations = new Approximations(this);
  private stepsLeft: number = LIMITS.buildTimeSteps;

  constructor(
    linkage: Linkage,
    readonly environment: HostEnvironment,
  ) {
    super(linkage);
    this.properties = new Map(environment.properties);
  }

  /** Runs the initializer unless it has run. False if it fails. */
  initializes(type: JavaType): boolean {
    if (!this.statics.has(type)) this.runInitializer(type);
    return !this.failures.has(type);
  }

  initialize(type: JavaType): void {
    const failure = this.initializes(type) ? undefined : this.failures.get(type);
    if (!failure) return;
    const { exception, site } = failure;
    const isError = exception.type.isSubtypeOf(this.type('java.lang.Error'));
    const error = isError ? exception : this.make('java.lang.ExceptionInInitializerError', { cause: exception });
    this.sites.set(error, site);
    throw new Thrown(error);
  }

  /** Runs something other than an initializer, and gives undefined unless it is sure to return. */
  evaluate(steps: () => JavaValue): JavaValue | undefined {
    return this.within(new Journal(), () => {
      try {
        const result = steps();
        return this.possibleThrow ? undefined : result;
      } catch (signal) {
        if (signal instanceof Thrown || isStuck(signal)) return undefined;
        throw signal;
      }
    });
  }

  staticsOf(type: JavaType): JavaObject {
    this.initializes(type);
    return this.statics.get(type) ?? this.prepare(type, this.journal);
  }

  getStatic(field: JavaField): JavaValue {
    if (!this.isOutside(field.owner)) return this.staticsOf(field.owner).slots[slotOf(field)];
    const recorded = this.environment.recorded(field);
    if (recorded && 'value' in recorded) return recorded.value;
    const type = recorded?.type ?? this.hierarchy.findByDescriptor(field.descriptor);
    if (!type || type.isPrimitive || !field.isFinal) return someValue(type);
    if (!type.isConcrete || type.component || isValueClass(type) || type.name === 'java.lang.Class')
      return someInstance(type);
    return this.canonical(`${field}`, () => Object.assign(this.makeOpaque(type.name), { origin: field }));
  }

  putStatic(field: JavaField, value: JavaValue): void {
    const isOwn = value instanceof JavaObject && value.allocator === this.journal;
    if (isOwn && field.isFinal && this.isJdk(field.owner)) value.origin ??= field;
    this.write(this.staticsOf(field.owner), slotOf(field), value);
  }

  override read(object: JavaObject, slot: number, field?: JavaField): JavaValue {
    return object.opaque && field ? someValue(this.hierarchy.findByDescriptor(field.descriptor)) : object.slots[slot];
  }

  override allocate(type: JavaType): JavaObject {
    const object = super.allocate(type);
    if (!this.isCalledByJdk) this.sites.set(object, this.site);
    return object;
  }

  call(method: JavaMethod, args: JavaValue[]): JavaValue {
    const { frame } = this;
    if (frame && !frame.forks) return this.enter(method, args);
    if (this.isJdk(method.owner) && !this.isCalledByJdk) this.environment.observe?.(this, method, args);
    if (this.approximations.isAbandoned(method)) return this.approximate(method, args);
    // One call may not use up what the rest of the initializer needs.
    const fromInitializer = !frame || frame.method.name === '<clinit>';
    const reserve = fromInitializer ? this.fuel >> 1 : 0;
    this.fuel -= reserve;
    const { largeCount } = this.approximations;
    try {
      return this.enter(method, args);
    } catch (signal) {
      if (!isStuck(signal) || (this.fuel < 0 && !fromInitializer)) throw signal;
      return this.approximate(method, args);
    } finally {
      this.fuel += reserve;
      this.approximations.noteRun(method, this.approximations.largeCount - largeCount);
    }
  }

  callOnUnknownReceiver(resolved: JavaMethod, receiver: ValueSet, args: JavaValue[]): JavaValue {
    const alternatives = dereference(this, receiver);
    const known = alternatives.flatMap((alternative) => (alternative instanceof UnknownInstance ? [] : [alternative]));
    if (known.length === 1 && alternatives.length === 1) return dispatch(this, resolved, [known[0], ...args.slice(1)]);
    if (this.frame && !this.frame.forks && known.length > 0) throw new Stuck('its receiver is not known');
    if (!this.isCalledByJdk) this.environment.observe?.(this, resolved, args);
    if (known.length < alternatives.length || known.length > RECEIVERS_TRIED)
      return this.approximate(resolved, args, true);
    return this.either(known.map((alternative) => () => dispatch(this, resolved, [alternative, ...args.slice(1)])));
  }

  raise(className: string, message?: string): never {
    const exception = this.make(className, { detailMessage: message ?? null });
    this.sites.set(exception, this.site);
    throw new Thrown(exception);
  }

  /** The call in hand returns, or else throws one of these. */
  mayRaise(types: readonly JavaType[]): void {
    const exceptions = [...(this.possibleThrow?.exceptions ?? []), ...types.map((type) => this.makeOpaque(type.name))];
    if (exceptions.length > 0) this.possibleThrow = { exceptions, heap: this.journal.version() };
  }

  forksIn(method: JavaMethod): boolean {
    return method.name === '<clinit>' || !this.isJdk(method.owner);
  }

  codeOf(method: JavaMethod): Code | undefined {
    return this.environment.codeOf(method);
  }

  assertsIn(): boolean {
    return false;
  }

  isJdk(type: JavaType): boolean {
    return this.environment.isJdk(type);
  }

  /** Have the initializers used up the budget that they share? No more code is run then. */
  get isExhausted(): boolean {
    return this.stepsLeft <= 0;
  }

  /** The classes with so much of their initializers approximated that what they leave is only a rough estimate. */
  get estimated(): JavaType[] {
    return [...this.approximations.estimated].flatMap((type) => (type && !this.isJdk(type) ? type : []));
  }

  /** The class whose code makes the current call, as a caller-sensitive method sees it. Empty when the builder does. */
  get caller(): string {
    const owner = this.frame?.method.owner;
    return owner?.definition.host ?? owner?.name ?? '';
  }

  get isCalledByJdk(): boolean {
    return this.frame !== undefined && this.isJdk(this.frame.method.owner);
  }

  /** The innermost place in the program's own code. */
  get site(): Site | undefined {
    let { frame } = this;
    while (frame && this.isJdk(frame.method.owner)) frame = frame.caller;
    return frame && { method: frame.method, bci: frame.bci };
  }

  /** Where the program's code made an object. */
  siteOf(object: JavaObject): Site | undefined {
    return this.sites.get(object);
  }

  /** Does it belong to the JDK's own state, which the program's calls are taken to leave alone? */
  isConstant({ allocator, origin }: JavaObject): boolean {
    if (allocator === this.journal) return false;
    return (
      allocator === this.sharedJournal ||
      origin !== undefined ||
      (!!allocator.initializer && this.isJdk(allocator.initializer))
    );
  }

  effectsOf(method: JavaMethod): Effects | undefined {
    if (!this.effects.has(method)) {
      const code = this.codeOf(method);
      this.effects.set(method, code && effectsOf(method, code, this.linkage.linksOf(code.context)));
    }
    return this.effects.get(method);
  }

  /** For work that must be finished even if the budget runs out on the way. */
  charge(steps: number): void {
    this.fuel -= steps;
  }

  private enter(method: JavaMethod, args: JavaValue[]): JavaValue {
    const modelled = (this.environment.modelOf?.(method) ?? hostedModelOf(method))?.(this, args, method);
    if (modelled !== undefined) return modelled;
    const code = this.codeOf(method);
    if (!code && !this.isJdk(method.owner) && !this.hasNativeLibrary)
      this.raise('java.lang.UnsatisfiedLinkError', `${method}`);
    if (!code || this.isOutside(method.owner)) return this.approximate(method, args);
    if ((this.frame?.depth ?? 0) > LIMITS.buildTimeCallDepth) throw new Stuck('its calls nest too deeply');
    return execute(this, method, code, args);
  }

  private approximate(method: JavaMethod, args: readonly JavaValue[], virtual = false): JavaValue {
    this.charge(APPROXIMATION_STEPS);
    const result = this.approximations.approximate({ method, args, virtual });
    const declared = classListAttribute(method.definition.attributes, 'Exceptions');
    this.mayRaise(declared.flatMap((name) => this.hierarchy.find(name) ?? []));
    return result;
  }

  /** Runs each from the same heap, and joins what they do. */
  private either(alternatives: readonly (() => JavaValue)[]): JavaValue {
    const { journal } = this;
    const start = journal.version();
    const thrown: JavaObject[] = [];
    const outcomes = alternatives.flatMap((run) => {
      journal.restore(start);
      try {
        return [{ result: run(), heap: journal.version() }];
      } catch (signal) {
        if (!(signal instanceof Thrown)) throw signal;
        thrown.push(signal.exception);
        return [];
      }
    });
    this.mayRaise(thrown.map(({ type }) => type));
    if (outcomes.length === 0) throw new Thrown(thrown[0]);
    journal.restore(outcomes[0].heap);
    for (const { heap } of outcomes.slice(1)) journal.absorb(heap);
    return outcomes.map(({ result }) => result).reduce(join);
  }

  private isOutside(type: JavaType): boolean {
    if (!this.outsiders.has(type)) this.outsiders.set(type, this.isJdk(type) && isOutside(type));
    return this.outsiders.get(type) === true;
  }

  private prepare(type: JavaType, journal: Journal): JavaObject {
    const statics = new JavaObject(type, type.fields.map(declaredValueOf), journal);
    this.statics.set(type, statics);
    return statics;
  }

  private runInitializer(type: JavaType): void {
    const journal = new Journal(type);
    this.prepare(type, journal);
    if (this.isOutside(type)) return;
    this.within(journal, () => {
      const initializer = type.method('<clinit>');
      try {
        if (type.missingClass) this.raise('java.lang.NoClassDefFoundError', type.missingClass);
        for (const prerequisite of prerequisitesOf(type)) this.initialize(prerequisite);
        if (initializer) this.enter(initializer, []);
      } catch (signal) {
        // The JDK's initializers do not fail, so there an exception shows a gap in the models.
        const fails = signal instanceof Thrown && !this.isJdk(type) && !this.possibleThrow;
        if (fails) this.failures.set(type, { exception: signal.exception, site: this.siteOf(signal.exception) });
        else if (!(signal instanceof Thrown || isStuck(signal))) throw signal;
        const lacksClass = fails && signal.exception.type.name === 'java.lang.NoClassDefFoundError';
        if (initializer && !lacksClass) this.approximations.approximate({ method: initializer, args: [] });
      }
    });
  }

  /** Each initializer has its own budget, so that its result does not depend on which class needed it first. */
  private within<T>(journal: Journal, steps: () => T): T {
    const outer = { journal: this.journal, fuel: this.fuel, possibleThrow: this.possibleThrow };
    const fuel = Math.min(LIMITS.initializerSteps, this.stepsLeft);
    Object.assign(this, { journal, fuel, possibleThrow: undefined });
    try {
      return steps();
    } finally {
      this.stepsLeft -= fuel - this.fuel;
      journal.close();
      this.approximations.forget(journal);
      Object.assign(this, outer, this.isExhausted && { fuel: -1 });
    }
  }
}
