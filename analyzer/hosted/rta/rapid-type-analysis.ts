/**
 * Summarizes the side effects of a call that the interpreter cannot run. A rapid type analysis (Bacon and Sweeney,
 * OOPSLA 1996) of the code behind the call finds the types that it may instantiate and the fields that it may write.
 * Those fields and the result are then havocked: they may hold any object that the call allocated or could reach. Exact
 * values are lost, and no object is. Within the JDK, calls are followed only inside a package, or towards the result.
 */
import { append } from '../../../model/collections.ts';
import { packageOf } from '../../../model/names.ts';
import { type JavaField, type JavaMethod, JavaType } from '../../jvm/types.ts';
import { isImmutable, isThrowable, isValueClass } from '../interpreted-classes.ts';
import { instanceFieldsOf, slotOf } from '../layout.ts';
import type { Machine } from '../machine.ts';
import {
  type Alternative,
  alternativesOf,
  EscapeSet,
  JavaObject,
  type JavaValue,
  join,
  oneOf,
  someValue,
  UnknownInstance,
} from '../values.ts';
import type { Effects } from './effects.ts';

/** How many JDK methods one analysis visits. Past that, every field of the reachable JDK objects counts as written. */
const MAX_JDK_METHODS = 200;
/** The cost, in interpreter steps, of following one reference and havocking the slot that holds it. */
const REFERENCE_STEPS = 160;
const WRITES_ARRAYS = /^(arraycopy|read|get(Bytes|Chars)|nextBytes|digest|fill|sort)/;
const WRITES_ANYWHERE = /Unsafe$|VarHandle$|FieldUpdater/;

/** What the analysis needs of the JVM whose calls it approximates. */
export interface ApproximatingMachine extends Machine {
  /** Is the budget that all initializers share spent? */
  readonly isExhausted: boolean;
  /** Matches the classes of logging libraries. */
  readonly loggingClasses: RegExp | undefined;
  /** Runs the initializer unless it has run. False if it fails. */
  initializes(type: JavaType): boolean;
  /** The object whose slots are the static fields of a class. */
  staticsOf(type: JavaType): JavaObject;
  /** Is the object part of the JDK's own state, which the program's calls are assumed not to change? */
  isConstant(object: JavaObject): boolean;
  effectsOf(method: JavaMethod): Effects | undefined;
  /** Uses up fuel, and goes on even if none is left. */
  charge(steps: number): void;
}

export interface ApproximatedCall {
  readonly method: JavaMethod;
  readonly args: readonly JavaValue[];
  readonly virtual?: boolean;
}

export function resultTypeOf({ hierarchy }: Machine, { returnType }: JavaMethod): JavaType | undefined {
  return hierarchy.findByDescriptor(returnType);
}

export class RapidTypeAnalysis {
  private readonly escaped = new EscapeSet();
  private readonly methods = new Set<JavaMethod>();
  private readonly worklist: JavaMethod[] = [];
  private readonly dispatched = new Set<JavaMethod>();
  private readonly receivers = new Set<JavaType>();
  /** For each class, its methods in `dispatched` and its subtypes in `receivers`. */
  private readonly dispatchedOn = new Map<JavaType, JavaMethod[]>();
  private readonly receiversBelow = new Map<JavaType, JavaType[]>();
  private readonly written = new Set<JavaField>();
  private readonly staticsRead = new Set<JavaField>();
  /** The packages of the JDK that it follows calls into. */
  private readonly packages = new Set<string>();
  /** The objects that the current call can reach. */
  private readonly reached = new Set<JavaObject>();
  private readonly escaping: JavaValue[] = [];
  /** Set while `extend` runs. It may trigger initializers, whose calls are then only added to its worklist. */
  private isExtending = false;
  private startsInLogging = false;
  private jdkMethods = 0;
  private writesArrays = false;
  private writesAnywhere = false;

  constructor(
    private readonly jvm: ApproximatingMachine,
    /** The type that its calls return, if they all return the same. */
    private readonly result?: JavaType,
  ) {}

  /** The number of methods that it has found reachable. */
  get size(): number {
    return this.methods.size;
  }

  /** Applies the possible side effects of a call to the heap, and returns its possible results. */
  approximate(call: ApproximatedCall): JavaValue {
    this.reached.clear();
    for (const field of this.staticsRead) this.escaping.push(this.jvm.getStatic(field));
    this.addCall(call);
    this.solve();
    this.havocAll(this.written, this.reached);
    return this.resultOf(call);
  }

  /** An incremental `approximate`. It is only right if no code has been interpreted since the previous call. */
  extend(call: ApproximatedCall): JavaValue {
    this.addCall(call);
    if (!this.isExtending) {
      this.isExtending = true;
      const { size } = this.reached;
      const [fields, writeScope] = [this.written.size, this.writeScope];
      this.solve();
      const written = [...this.written].slice(fields);
      const writesMore = writeScope !== this.writeScope || written.some((field) => !field.isStatic);
      this.havocAll(written, [...this.reached].slice(writesMore ? 0 : size));
      this.isExtending = false;
    }
    return this.resultOf(call);
  }

  private addCall({ method, args, virtual }: ApproximatedCall): void {
    this.startsInLogging ||= this.logs(method.owner);
    this.packages.add(packageOf(method.owner.name));
    this.writesArrays ||= WRITES_ARRAYS.test(method.name);
    this.escaping.push(...args);
    if (virtual) this.dispatch(method);
    else this.enter(method);
  }

  private solve(): void {
    do {
      this.reach(this.escaping.splice(0));
      for (let method = this.worklist.pop(); method; method = this.worklist.pop()) this.visit(method);
    } while (this.escaping.length > 0);
  }

  private resultOf({ method, args: [receiver] }: ApproximatedCall): JavaValue {
    const { jvm, escaped } = this;
    if (method.name === '<init>' && receiver instanceof JavaObject) {
      for (const field of instanceFieldsOf(method.owner)) this.havocField(receiver, field);
    }
    const result = resultTypeOf(jvm, method);
    if (!result || (isValueClass(result) && result.superclass)) return someValue(result);
    if (result.isConcrete && result.superclass && jvm.isJdk(result.element)) escaped.instantiated.add(result);
    return someValue(result, escaped);
  }

  /** Lets every object that is reachable from the values escape. It does not look into the JDK's constants. */
  private reach(values: readonly JavaValue[]): void {
    const { escaped, jvm } = this;
    const waiting: Alternative[] = values.flatMap(alternativesOf);
    for (let alternative = waiting.pop(); alternative !== undefined; alternative = waiting.pop()) {
      if (alternative !== null) jvm.charge(REFERENCE_STEPS);
      if (alternative instanceof JavaType) escaped.objects.add(alternative);
      else if (alternative instanceof UnknownInstance) this.reachUnknown(alternative, waiting);
      else if (alternative instanceof JavaObject && !this.reached.has(alternative)) {
        escaped.objects.add(alternative);
        if (jvm.isConstant(alternative) || isImmutable(alternative.type) || this.logs(alternative.type)) continue;
        this.reached.add(alternative);
        jvm.charge(1 + alternative.slots.length);
        this.addReceiver(alternative.type);
        if (alternative.closure) this.follow(alternative.closure.target, true);
        for (const slot of alternative.slots) if (typeof slot === 'object') waiting.push(...alternativesOf(slot));
      }
    }
  }

  private reachUnknown({ type, escaped }: UnknownInstance, waiting: Alternative[]): void {
    if (type.isConcrete) this.addReceiver(type);
    if (!escaped || this.escaped.includes(escaped)) return;
    this.escaped.sources.set(escaped, escaped.size);
    for (const [source, size] of escaped.sources) if (size === source.size) this.escaped.sources.set(source, size);
    this.jvm.charge(escaped.size);
    for (const object of escaped.objects) waiting.push(object);
    for (const instantiated of escaped.instantiated) this.addInstantiated(instantiated, this.escaped.instantiated);
    for (const instantiated of escaped.internal) this.addInstantiated(instantiated, this.escaped.internal);
  }

  private visit(method: JavaMethod): void {
    const { jvm } = this;
    const inJdk = jvm.isJdk(method.owner);
    const effects = jvm.effectsOf(method);
    if (!effects) return;
    this.writesArrays ||= effects.storesInArrays;
    for (const type of effects.instantiated) {
      if (!(inJdk && isThrowable(type)))
        this.addInstantiated(type, inJdk ? this.escaped.internal : this.escaped.instantiated);
    }
    for (const field of effects.written) if (!field.isStatic || this.mayWriteStatic(field)) this.written.add(field);
    if (!inJdk) {
      const fields = [...effects.staticsRead].filter((field) => !field.isPrimitive && jvm.initializes(field.owner));
      for (const field of fields) this.staticsRead.add(field);
      this.escaping.push(...effects.classLiterals, ...fields.map((field) => jvm.getStatic(field)));
    }
    for (const field of inJdk ? effects.staticsRead : []) {
      const initializer = this.mayBeResult(field.descriptor) && field.owner.method('<clinit>');
      if (initializer) this.enter(initializer);
    }
    for (const callee of effects.directCalls) this.follow(callee, !inJdk || this.mayBeResult(callee.returnType));
    for (const callee of effects.virtualCalls) this.dispatch(callee);
  }

  /** A factory of the JDK often leaves the choice of a class to another package. */
  private mayBeResult(descriptor: string): boolean {
    const { result, jvm } = this;
    if (!result || result.isConcrete || result.isPrimitive || descriptor[0] !== 'L') return false;
    return jvm.hierarchy.findByDescriptor(descriptor)?.isSubtypeOf(result) === true;
  }

  /** The static fields of the JDK keep the values that the profile has recorded. */
  private mayWriteStatic({ owner }: JavaField): boolean {
    return owner === this.jvm.journal.initializer || (!this.jvm.isJdk(owner) && this.jvm.initializes(owner));
  }

  /** Follows a call. `mayLeavePackage` lets it go into a package of the JDK that the analysis is not yet in. */
  private follow(method: JavaMethod, mayLeavePackage: boolean): void {
    const { owner, name } = method;
    if (this.methods.has(method) || this.logs(owner)) return;
    if (this.jvm.isJdk(owner)) {
      this.writesArrays ||= WRITES_ARRAYS.test(name);
      this.writesAnywhere ||= WRITES_ANYWHERE.test(owner.name) && !name.startsWith('get');
      const home = packageOf(owner.name);
      if (isThrowable(owner) || isValueClass(owner) || !(mayLeavePackage || this.packages.has(home))) return;
      this.packages.add(home);
    }
    this.enter(method);
  }

  /**
   * Nearly all code logs. Were the loggers' shared state havocked with it, every later request for a logger would be
   * approximated too. So it is assumed to stay as it is, unless the call goes into the logging library itself.
   */
  private logs(type: JavaType): boolean {
    return !this.startsInLogging && this.jvm.loggingClasses?.test(type.name) === true;
  }

  private enter(method: JavaMethod): void {
    if (this.methods.has(method)) return;
    this.methods.add(method);
    if (this.jvm.isJdk(method.owner) && ++this.jdkMethods > MAX_JDK_METHODS) this.writesAnywhere = true;
    else this.worklist.push(method);
  }

  private dispatch(method: JavaMethod): void {
    if (this.dispatched.has(method)) return;
    this.dispatched.add(method);
    append(this.dispatchedOn, method.owner, method);
    for (const type of this.receiversBelow.get(method.owner) ?? []) this.select(type, method);
  }

  private addInstantiated(type: JavaType, types: Set<JavaType>): void {
    types.add(type);
    this.addReceiver(type);
  }

  private addReceiver(type: JavaType): void {
    if (this.receivers.has(type)) return;
    this.receivers.add(type);
    for (const supertype of type.supertypes) {
      append(this.receiversBelow, supertype, type);
      for (const method of this.dispatchedOn.get(supertype) ?? []) this.select(type, method);
    }
  }

  private select(type: JavaType, method: JavaMethod): void {
    const selected = this.jvm.linkage.select(type, method);
    if (selected) this.follow(selected, !this.escaped.internal.has(type));
  }

  private get writeScope(): number {
    return Number(this.writesArrays) + Number(this.writesAnywhere);
  }

  private havocAll(fields: Iterable<JavaField>, objects: Iterable<JavaObject>): void {
    for (const field of fields) if (field.isStatic) this.havocField(this.jvm.staticsOf(field.owner), field);
    for (const object of objects) this.havocObject(object);
  }

  /** A final field is written only by a constructor, and so not in an object that exists already. */
  private havocObject(object: JavaObject): void {
    const { type, slots, opaque, stable } = object;
    if (opaque || stable) return;
    if (type.component && (this.writesArrays || this.writesAnywhere)) {
      for (const slot of slots.keys()) this.havoc(object, slot, type.component);
    }
    for (const field of instanceFieldsOf(type)) {
      const isWritten = this.written.has(field) || (this.writesAnywhere && this.jvm.isJdk(field.owner));
      if (isWritten && !field.isFinal) this.havocField(object, field);
    }
  }

  private havocField(object: JavaObject, field: JavaField): void {
    const slot = slotOf(field);
    const isAssigned = field.isStatic && field.isFinal && object.slots[slot] && this.jvm.journal.epoch === 0;
    if (!isAssigned) this.havoc(object, slot, this.jvm.hierarchy.findByDescriptor(field.descriptor));
  }

  /** A weak update. It drops the escape sets that this one includes, which would else pile up in a shared object. */
  private havoc(object: JavaObject, slot: number, type: JavaType | undefined): void {
    const { escaped } = this;
    const widened = join(object.slots[slot], someValue(type, escaped));
    if (widened === object.slots[slot]) return;
    const isRedundant = (alternative: Alternative): boolean =>
      alternative instanceof UnknownInstance &&
      alternative.type === type &&
      alternative.escaped !== escaped &&
      !!alternative.escaped &&
      escaped.includes(alternative.escaped);
    const kept = alternativesOf(widened).filter((alternative) => !isRedundant(alternative));
    this.jvm.write(object, slot, kept.length < alternativesOf(widened).length ? oneOf(kept) : widened);
  }
}
