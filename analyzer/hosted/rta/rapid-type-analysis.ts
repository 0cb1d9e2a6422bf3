/**
 * Stands in for a call that cannot be run. A rapid type analysis of the code behind it finds what it may make and which
 * fields it may write. Those fields, and the result, then hold anything that the call made or could reach. So values
 * are lost, and no object is. Within the JDK the analysis follows calls only inside a package, or towards the result.
 */
import { append } from '../../../model/collections.ts';
import { packageOf } from '../../../model/names.ts';
import { type JavaField, type JavaMethod, JavaType } from '../../jvm/types.ts';
import type { BuildTimeJvm } from '../build-time-jvm.ts';
import { isThrowable, isValueClass } from '../interpreted-classes.ts';
import { instanceFieldsOf, slotOf } from '../layout.ts';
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

/** Of the JDK's methods, for one call. Past it, every field of the JDK's objects at hand counts as written. */
const JDK_METHODS = 200;
/** What it costs to follow a reference, and to blur the place that holds it. */
const REFERENCE_STEPS = 40;
const WRITES_ARRAYS = /^(arraycopy|read|get(Bytes|Chars)|nextBytes|digest|fill|sort)/;
const WRITES_ANYWHERE = /Unsafe$|VarHandle$|FieldUpdater/;

export interface ApproximatedCall {
  readonly method: JavaMethod;
  readonly args: readonly JavaValue[];
  readonly virtual?: boolean;
}

export function resultTypeOf({ hierarchy }: BuildTimeJvm, { parts }: JavaMethod): JavaType | undefined {
  return hierarchy.findByDescriptor(parts[parts.length - 1]);
}

export class RapidTypeAnalysis {
  private readonly escaped = new EscapeSet();
  private readonly methods = new Set<JavaMethod>();
  private readonly unvisited: JavaMethod[] = [];
  private readonly dispatched = new Set<JavaMethod>();
  private readonly receivers = new Set<JavaType>();
  /** By class: its methods among `dispatched`, and its subtypes among `receivers`. */
  private readonly dispatchedOn = new Map<JavaType, JavaMethod[]>();
  private readonly receiversBelow = new Map<JavaType, JavaType[]>();
  private readonly written = new Set<JavaField>();
  private readonly staticsRead = new Set<JavaField>();
  /** The packages of the JDK that it follows calls into. */
  private readonly packages = new Set<string>();
  /** The objects that the call in hand can reach. */
  private readonly reached = new Set<JavaObject>();
  private readonly unreached: JavaValue[] = [];
  /** Following code starts initializers, whose own calls then only join the work in hand. */
  private isExtending = false;
  private jdkMethods = 0;
  private writesArrays = false;
  private writesAnywhere = false;

  constructor(
    private readonly jvm: BuildTimeJvm,
    /** The type that its calls return, if they all return the same. */
    private readonly result?: JavaType,
  ) {}

  /** How many methods it has come to. */
  get size(): number {
    return this.methods.size;
  }

  /** Stands in for a call, and gives its result. */
  approximate(call: ApproximatedCall): JavaValue {
    this.reached.clear();
    for (const field of this.staticsRead) this.unreached.push(this.jvm.getStatic(field));
    this.takeIn(call);
    this.complete();
    this.havocAll(this.written, this.reached);
    return this.resultOf(call);
  }

  /** Likewise, at the cost of only what is new. It relies on no code having run since its last call. */
  extend(call: ApproximatedCall): JavaValue {
    this.takeIn(call);
    if (!this.isExtending) {
      this.isExtending = true;
      const { size } = this.reached;
      const [fields, extent] = [this.written.size, this.extent];
      this.complete();
      const written = [...this.written].slice(fields);
      const writesMore = extent !== this.extent || written.some((field) => !field.isStatic);
      this.havocAll(written, [...this.reached].slice(writesMore ? 0 : size));
      this.isExtending = false;
    }
    return this.resultOf(call);
  }

  private takeIn({ method, args, virtual }: ApproximatedCall): void {
    this.packages.add(packageOf(method.owner.name));
    this.writesArrays ||= WRITES_ARRAYS.test(method.name);
    this.unreached.push(...args);
    if (virtual) this.dispatch(method);
    else this.enter(method);
  }

  private complete(): void {
    do {
      this.reach(this.unreached.splice(0));
      for (let method = this.unvisited.pop(); method; method = this.unvisited.pop()) this.visit(method);
    } while (this.unreached.length > 0);
  }

  private resultOf({ method, args: [receiver] }: ApproximatedCall): JavaValue {
    const { jvm, escaped } = this;
    if (method.name === '<init>' && receiver instanceof JavaObject) {
      for (const field of instanceFieldsOf(method.owner)) this.havocField(receiver, field);
    }
    const result = resultTypeOf(jvm, method);
    if (!result || (isValueClass(result) && result.superclass)) return someValue(result);
    if (result.isConcrete && result.superclass && jvm.isJdk(result.element)) escaped.made.add(result);
    return someValue(result, escaped);
  }

  /** Takes in everything that lies behind the values, but for the JDK's own constants. */
  private reach(values: readonly JavaValue[]): void {
    const { escaped, jvm } = this;
    const waiting: Alternative[] = values.flatMap(alternativesOf);
    for (let alternative = waiting.pop(); alternative !== undefined; alternative = waiting.pop()) {
      if (alternative !== null) jvm.charge(REFERENCE_STEPS);
      if (alternative instanceof JavaType) escaped.objects.add(alternative);
      else if (alternative instanceof UnknownInstance) this.inherit(alternative, waiting);
      else if (alternative instanceof JavaObject && !this.reached.has(alternative)) {
        escaped.objects.add(alternative);
        if (jvm.isConstant(alternative)) continue;
        this.reached.add(alternative);
        jvm.charge(1 + alternative.slots.length);
        this.addReceiver(alternative.type);
        if (alternative.closure) this.follow(alternative.closure.target, true);
        for (const slot of alternative.slots) if (typeof slot === 'object') waiting.push(...alternativesOf(slot));
      }
    }
  }

  private inherit({ type, escaped }: UnknownInstance, waiting: Alternative[]): void {
    if (type.isConcrete) this.addReceiver(type);
    if (!escaped || this.escaped.includes(escaped)) return;
    this.escaped.sources.set(escaped, escaped.size);
    for (const [source, size] of escaped.sources) if (size === source.size) this.escaped.sources.set(source, size);
    this.jvm.charge(escaped.size);
    for (const object of escaped.objects) waiting.push(object);
    for (const made of escaped.made) this.addMade(made, this.escaped.made);
    for (const made of escaped.internal) this.addMade(made, this.escaped.internal);
  }

  private visit(method: JavaMethod): void {
    const { jvm } = this;
    const inJdk = jvm.isJdk(method.owner);
    const effects = jvm.effectsOf(method);
    if (!effects) return;
    this.writesArrays ||= effects.storesInArrays;
    for (const type of effects.made) {
      if (!(inJdk && isThrowable(type))) this.addMade(type, inJdk ? this.escaped.internal : this.escaped.made);
    }
    for (const field of effects.written) if (!field.isStatic || this.mayWriteStatic(field)) this.written.add(field);
    if (!inJdk) {
      const fields = [...effects.staticsRead].filter((field) => !field.isPrimitive && jvm.initializes(field.owner));
      for (const field of fields) this.staticsRead.add(field);
      this.unreached.push(...effects.literals, ...fields.map((field) => jvm.getStatic(field)));
    }
    for (const field of inJdk ? effects.staticsRead : []) {
      const initializer = this.mayBeResult(field.descriptor) && field.owner.method('<clinit>');
      if (initializer) this.enter(initializer);
    }
    for (const callee of effects.called) this.follow(callee, !inJdk || this.mayBeResult(callee.parts.at(-1)));
    for (const callee of effects.dispatched) this.dispatch(callee);
  }

  /** A factory of the JDK often leaves the choice of a class to another package. */
  private mayBeResult(descriptor = 'V'): boolean {
    const { result, jvm } = this;
    if (!result || result.isConcrete || result.isPrimitive || descriptor[0] !== 'L') return false;
    return jvm.hierarchy.findByDescriptor(descriptor)?.isSubtypeOf(result) === true;
  }

  /** The JDK's own static state is the profile's business. */
  private mayWriteStatic({ owner }: JavaField): boolean {
    return owner === this.jvm.journal.initializer || (!this.jvm.isJdk(owner) && this.jvm.initializes(owner));
  }

  /** `freely` lets the analysis into the method's package. */
  private follow(method: JavaMethod, freely: boolean): void {
    const { owner, name } = method;
    if (this.methods.has(method)) return;
    if (this.jvm.isJdk(owner)) {
      this.writesArrays ||= WRITES_ARRAYS.test(name);
      this.writesAnywhere ||= WRITES_ANYWHERE.test(owner.name) && !name.startsWith('get');
      const home = packageOf(owner.name);
      if (isThrowable(owner) || isValueClass(owner) || !(freely || this.packages.has(home))) return;
      this.packages.add(home);
    }
    this.enter(method);
  }

  private enter(method: JavaMethod): void {
    if (this.methods.has(method)) return;
    this.methods.add(method);
    if (this.jvm.isJdk(method.owner) && ++this.jdkMethods > JDK_METHODS) this.writesAnywhere = true;
    else this.unvisited.push(method);
  }

  private dispatch(method: JavaMethod): void {
    if (this.dispatched.has(method)) return;
    this.dispatched.add(method);
    append(this.dispatchedOn, method.owner, method);
    for (const type of this.receiversBelow.get(method.owner) ?? []) this.select(type, method);
  }

  private addMade(type: JavaType, types: Set<JavaType>): void {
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

  private get extent(): number {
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
    const isSettled = field.isStatic && field.isFinal && object.slots[slot] && this.jvm.journal.epoch === 0;
    if (!isSettled) this.havoc(object, slot, this.jvm.hierarchy.findByDescriptor(field.descriptor));
  }

  /** It drops the pools that this one includes, or an object that many calls share would come to hold all of theirs. */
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
