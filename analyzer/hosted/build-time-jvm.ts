/**
 * The builder's own JVM, which runs class initializers and Features on one heap. What depends on the build machine is an
 * unknown value. The program's code follows both arms of a branch on such a value. A call into the JDK that branches on
 * one is approximated, and so is a call that runs too long. So a run always ends, and its heap over-approximates the real one.
 */

import { memoized } from '../../model/collections.ts';
import { LIMITS } from '../../model/limits.ts';
import { classListAttribute } from '../input/classfile/attributes.ts';
import type { Code } from '../input/classfile/code.ts';
import { linksOf } from '../jvm/links.ts';
import { ModelIndex, type ModelTable } from '../jvm/model-table.ts';
import type { JavaField, JavaMethod, JavaType } from '../jvm/types.ts';
import { dispatch } from './dispatch.ts';
import type { HostEnvironment } from './environment.ts';
import { execute } from './execute.ts';
import { dereference } from './instructions/objects.ts';
import { isInterpretedJdkClass, isValueClass } from './interpreted-classes.ts';
import { Journal } from './journal.ts';
import { slotOf } from './layout.ts';
import type { Linkage } from './linkage.ts';
import { APPROXIMATION_STEPS, Machine } from './machine.ts';
import { type Model, NOTHING } from './models/model.ts';
import { declaredValueOf, prerequisitesOf } from './prerequisites.ts';
import { Approximations } from './rta/approximations.ts';
import { type Effects, effectsOf } from './rta/effects.ts';
import type { ApproximatingMachine } from './rta/rapid-type-analysis.ts';
import { isStuck, Stuck, Thrown } from './signals.ts';
import { JavaObject, type JavaValue, join, someInstance, someValue, UnknownInstance, type ValueSet } from './values.ts';

/** A call with more possible receivers than this is approximated. */
const RECEIVERS_TRIED = 4;
const LOG_METHODS = /^(trace|debug|info|warn|error|fatal|log)(f|v|p|Raw)?$/;

export interface Site {
  readonly method: JavaMethod;
  readonly bci: number;
}

/** A method whose behaviour is given in TypeScript. */
type JvmModel = Model<BuildTimeJvm>;

export interface Failure {
  readonly exception: JavaObject;
  /** Where in the program's code the exception came from. */
  readonly site?: Site;
}

export class BuildTimeJvm extends Machine implements ApproximatingMachine {
  readonly properties: Map<string, string | null>;
  /** The classes whose initializers are sure to throw. */
  readonly failures = new Map<JavaType, Failure>();
  /** A method's model must be added before its first call. */
  readonly models: ModelIndex<JvmModel>;
  loggingClasses: RegExp | undefined;
  hasNativeLibrary = false;
  /** The classes whose initializers themselves call a native method of the program. */
  readonly nativeCallers = new Set<JavaType>();
  /** Hears of each call from the program's code into the JDK. */
  onJdkCall: ((callee: JavaMethod, args: readonly JavaValue[]) => void) | undefined;
  private readonly statics = new Map<JavaType, JavaObject>();
  private readonly interpreted = new Map<JavaType, boolean>();
  private readonly effects = new Map<JavaMethod, Effects | undefined>();
  private readonly sites = new WeakMap<JavaObject, Site | undefined>();
  private readonly approximations = new Approximations(this);
  private readonly modelOf = memoized((method: JavaMethod) =>
    this.writesLog(method) ? NOTHING : this.models.of(method),
  );
  private stepsLeft: number = LIMITS.buildTimeSteps;

  constructor(
    linkage: Linkage,
    readonly environment: HostEnvironment,
    models: readonly ModelTable<JvmModel>[],
  ) {
    super(linkage);
    this.models = new ModelIndex(...models);
    this.properties = new Map(environment.properties);
  }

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

  /** Runs code other than an initializer, with a budget of its own. Undefined unless it is sure to return. */
  evaluate(steps: () => JavaValue): JavaValue | undefined {
    try {
      return this.evaluateOrThrow(steps);
    } catch (signal) {
      if (signal instanceof Thrown || isStuck(signal)) return undefined;
      throw signal;
    }
  }

  /** As `evaluate`, but it passes on an exception that is sure to be thrown, and is stuck if one may be. */
  evaluateOrThrow(steps: () => JavaValue): JavaValue {
    return this.within(new Journal(), () => {
      const result = steps();
      if (this.possibleThrow) throw new Stuck('it may throw');
      return result;
    });
  }

  staticsOf(type: JavaType): JavaObject {
    this.initializes(type);
    return this.statics.get(type) ?? this.prepare(type, this.journal);
  }

  getStatic(field: JavaField): JavaValue {
    if (this.isInterpreted(field.owner)) return this.staticsOf(field.owner).slots[slotOf(field)];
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
    if (this.isJdk(method.owner) && !this.isCalledByJdk) this.onJdkCall?.(method, args);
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
      if (this.fuel < 0) this.approximations.noteWastedRun(method);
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
    if (!this.isCalledByJdk) this.onJdkCall?.(resolved, args);
    if (known.length < alternatives.length || known.length > RECEIVERS_TRIED)
      return this.approximate(resolved, args, true);
    return this.either(known.map((alternative) => () => dispatch(this, resolved, [alternative, ...args.slice(1)])));
  }

  raise(className: string, message?: string): never {
    const exception = this.make(className, { detailMessage: message ?? null });
    this.sites.set(exception, this.site);
    throw new Thrown(exception);
  }

  /** The current call returns, or else throws one of these. */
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
      this.effects.set(method, code && effectsOf(method, code, linksOf(this.hierarchy, code.context)));
    }
    return this.effects.get(method);
  }

  charge(steps: number): void {
    this.fuel -= steps;
  }

  private enter(method: JavaMethod, args: JavaValue[]): JavaValue {
    const modelled = this.modelOf(method)?.(this, args, method);
    if (modelled !== undefined) return modelled;
    const code = this.codeOf(method);
    if (!code && !this.isJdk(method.owner)) this.linkNative(method);
    if (!code || !this.isInterpreted(method.owner)) return this.approximate(method, args);
    if ((this.frame?.depth ?? 0) > LIMITS.buildTimeCallDepth) throw new Stuck('its calls nest too deeply');
    return execute(this, method, code, args);
  }

  private linkNative(method: JavaMethod): void {
    const caller = this.frame?.method;
    if (caller?.name === '<clinit>') this.nativeCallers.add(caller.owner);
    if (!this.hasNativeLibrary) this.raise('java.lang.UnsatisfiedLinkError', `${method}`);
  }

  private approximate(method: JavaMethod, args: readonly JavaValue[], virtual = false): JavaValue {
    this.charge(APPROXIMATION_STEPS);
    const result = this.approximations.approximate({ method, args, virtual });
    const declared = classListAttribute(method.definition.attributes, 'Exceptions');
    this.mayRaise(declared.flatMap((name) => this.hierarchy.find(name) ?? []));
    return result;
  }

  /** Runs each alternative on the same heap, and joins their results and their effects. */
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

  /** What is logged during a build leaves nothing in the image. */
  private writesLog({ owner, name, returnType }: JavaMethod): boolean {
    return returnType === 'V' && LOG_METHODS.test(name) && this.loggingClasses?.test(owner.name) === true;
  }

  private isInterpreted(type: JavaType): boolean {
    if (!this.interpreted.has(type)) this.interpreted.set(type, !this.isJdk(type) || isInterpretedJdkClass(type));
    return this.interpreted.get(type) === true;
  }

  private prepare(type: JavaType, journal: Journal): JavaObject {
    const statics = new JavaObject(type, type.fields.map(declaredValueOf), journal);
    this.statics.set(type, statics);
    return statics;
  }

  private runInitializer(type: JavaType): void {
    const journal = new Journal(type);
    this.prepare(type, journal);
    if (!this.isInterpreted(type)) return;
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
