/**
 * Stands in for a call that cannot be run. A rapid type analysis of the code behind it finds what it may make and which
 * fields it may write. Those fields, and the result, then hold anything that the call made or could reach. So values
 * are lost, and no object is. Within the JDK the analysis follows calls only inside a package, or towards the result.
 */
import { append } from '../../model/collections.ts';
import { packageOf } from '../../model/names.ts';
import { type JavaField, type JavaMethod, JavaType } from '../jvm/types.ts';
import type { Host } from './host.ts';
import { instanceFieldsOf, slotOf } from './layout.ts';
import { isThrowable, isValueClass } from './outside.ts';
import { JavaObject, join, type Option, oneOf, optionsOf, Pool, someValue, Vague, type Value } from './values.ts';

/** Of the JDK's methods, for one call. Past it, every field of the JDK's objects at hand counts as written. */
const JDK_METHODS = 200;
/** What it costs to follow a reference, and to blur the place that holds it. */
const REFERENCE_STEPS = 40;
const WRITES_ARRAYS = /^(arraycopy|read|get(Bytes|Chars)|nextBytes|digest|fill|sort)/;
const WRITES_ANYWHERE = /Unsafe$|VarHandle$|FieldUpdater/;

export interface Call {
  readonly method: JavaMethod;
  readonly args: readonly Value[];
  readonly virtual?: boolean;
}

export function resultTypeOf({ hierarchy }: Host, { parts }: JavaMethod): JavaType | undefined {
  return hierarchy.findByDescriptor(parts[parts.length - 1]);
}

export class Survey {
  private readonly pool = new Pool();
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
  private readonly unreached: Value[] = [];
  /** Following code starts initializers, whose own calls then only join the work in hand. */
  private isExtending = false;
  private jdkMethods = 0;
  private writesArrays = false;
  private writesAnywhere = false;

  constructor(
    private readonly host: Host,
    /** The type that its calls return, if they all return the same. */
    private readonly result?: JavaType,
  ) {}

  /** How many methods it has come to. */
  get size(): number {
    return this.methods.size;
  }

  /** Stands in for a call, and gives its result. */
  cover(call: Call): Value {
    this.reached.clear();
    for (const field of this.staticsRead) this.unreached.push(this.host.getStatic(field));
    this.takeIn(call);
    this.complete();
    this.blurAll(this.written, this.reached);
    return this.resultOf(call);
  }

  /** Likewise, at the cost of only what is new. It relies on no code having run since its last call. */
  extend(call: Call): Value {
    this.takeIn(call);
    if (!this.isExtending) {
      this.isExtending = true;
      const { size } = this.reached;
      const [fields, extent] = [this.written.size, this.extent];
      this.complete();
      const written = [...this.written].slice(fields);
      const writesMore = extent !== this.extent || written.some((field) => !field.isStatic);
      this.blurAll(written, [...this.reached].slice(writesMore ? 0 : size));
      this.isExtending = false;
    }
    return this.resultOf(call);
  }

  private takeIn({ method, args, virtual }: Call): void {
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

  private resultOf({ method, args: [receiver] }: Call): Value {
    const { host, pool } = this;
    if (method.name === '<init>' && receiver instanceof JavaObject) {
      for (const field of instanceFieldsOf(method.owner)) this.blurField(receiver, field);
    }
    const result = resultTypeOf(host, method);
    if (!result || (isValueClass(result) && result.superclass)) return someValue(result);
    if (result.isConcrete && result.superclass && host.isJdk(result.element)) pool.made.add(result);
    return someValue(result, pool);
  }

  /** Takes in everything that lies behind the values, but for the JDK's own constants. */
  private reach(values: readonly Value[]): void {
    const { pool, host } = this;
    const waiting: Option[] = values.flatMap(optionsOf);
    for (let option = waiting.pop(); option !== undefined; option = waiting.pop()) {
      if (option !== null) host.charge(REFERENCE_STEPS);
      if (option instanceof JavaType) pool.objects.add(option);
      else if (option instanceof Vague) this.inherit(option, waiting);
      else if (option instanceof JavaObject && !this.reached.has(option)) {
        pool.objects.add(option);
        if (host.isConstant(option)) continue;
        this.reached.add(option);
        host.charge(1 + option.slots.length);
        this.addReceiver(option.type);
        if (option.closure) this.follow(option.closure.target, true);
        for (const slot of option.slots) if (typeof slot === 'object') waiting.push(...optionsOf(slot));
      }
    }
  }

  private inherit({ type, pool }: Vague, waiting: Option[]): void {
    if (type.isConcrete) this.addReceiver(type);
    if (!pool || this.pool.includes(pool)) return;
    this.pool.sources.set(pool, pool.size);
    for (const [source, size] of pool.sources) if (size === source.size) this.pool.sources.set(source, size);
    this.host.charge(pool.size);
    for (const object of pool.objects) waiting.push(object);
    for (const made of pool.made) this.addMade(made, this.pool.made);
    for (const made of pool.internal) this.addMade(made, this.pool.internal);
  }

  private visit(method: JavaMethod): void {
    const { host } = this;
    const inJdk = host.isJdk(method.owner);
    const effects = host.effectsOf(method);
    if (!effects) return;
    this.writesArrays ||= effects.storesInArrays;
    for (const type of effects.made) {
      if (!(inJdk && isThrowable(type))) this.addMade(type, inJdk ? this.pool.internal : this.pool.made);
    }
    for (const field of effects.written) if (!field.isStatic || this.mayWriteStatic(field)) this.written.add(field);
    if (!inJdk) {
      const fields = [...effects.staticsRead].filter((field) => !field.isPrimitive && host.initializes(field.owner));
      for (const field of fields) this.staticsRead.add(field);
      this.unreached.push(...effects.literals, ...fields.map((field) => host.getStatic(field)));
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
    const { result, host } = this;
    if (!result || result.isConcrete || result.isPrimitive || descriptor[0] !== 'L') return false;
    return host.hierarchy.findByDescriptor(descriptor)?.isSubtypeOf(result) === true;
  }

  /** The JDK's own static state is the profile's business. */
  private mayWriteStatic({ owner }: JavaField): boolean {
    return owner === this.host.journal.initializer || (!this.host.isJdk(owner) && this.host.initializes(owner));
  }

  /** `freely` lets the analysis into the method's package. */
  private follow(method: JavaMethod, freely: boolean): void {
    const { owner, name } = method;
    if (this.methods.has(method)) return;
    if (this.host.isJdk(owner)) {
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
    if (this.host.isJdk(method.owner) && ++this.jdkMethods > JDK_METHODS) this.writesAnywhere = true;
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
    const selected = this.host.linkage.select(type, method);
    if (selected) this.follow(selected, !this.pool.internal.has(type));
  }

  private get extent(): number {
    return Number(this.writesArrays) + Number(this.writesAnywhere);
  }

  private blurAll(fields: Iterable<JavaField>, objects: Iterable<JavaObject>): void {
    for (const field of fields) if (field.isStatic) this.blurField(this.host.staticsOf(field.owner), field);
    for (const object of objects) this.blurObject(object);
  }

  /** A final field is written only by a constructor, and so not in an object that exists already. */
  private blurObject(object: JavaObject): void {
    const { type, slots, opaque, stable } = object;
    if (opaque || stable) return;
    if (type.component && (this.writesArrays || this.writesAnywhere)) {
      for (const slot of slots.keys()) this.blur(object, slot, type.component);
    }
    for (const field of instanceFieldsOf(type)) {
      const isWritten = this.written.has(field) || (this.writesAnywhere && this.host.isJdk(field.owner));
      if (isWritten && !field.isFinal) this.blurField(object, field);
    }
  }

  private blurField(object: JavaObject, field: JavaField): void {
    const slot = slotOf(field);
    const isSettled = field.isStatic && field.isFinal && object.slots[slot] && this.host.journal.epoch === 0;
    if (!isSettled) this.blur(object, slot, this.host.hierarchy.findByDescriptor(field.descriptor));
  }

  /** It drops the pools that this one includes, or an object that many calls share would come to hold all of theirs. */
  private blur(object: JavaObject, slot: number, type: JavaType | undefined): void {
    const { pool } = this;
    const blurred = join(object.slots[slot], someValue(type, pool));
    if (blurred === object.slots[slot]) return;
    const isRedundant = (option: Option): boolean =>
      option instanceof Vague &&
      option.type === type &&
      option.pool !== pool &&
      !!option.pool &&
      pool.includes(option.pool);
    const kept = optionsOf(blurred).filter((option) => !isRedundant(option));
    this.host.write(object, slot, kept.length < optionsOf(blurred).length ? oneOf(kept) : blurred);
  }
}
