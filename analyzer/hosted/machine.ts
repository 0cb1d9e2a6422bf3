/**
 * What instructions and models can ask of the interpreter. A subclass decides what the code may see and do: `Simulation`
 * stops at the first unknown value, and `BuildTimeJvm` goes on with it. Neither touches the real machine.
 */
import type { Code } from '../input/classfile/code.ts';
import type { Hierarchy } from '../jvm/hierarchy.ts';
import { type Links, Missing } from '../jvm/links.ts';
import { resolveField, resolveMethod } from '../jvm/resolution.ts';
import { type JavaField, type JavaMethod, JavaType } from '../jvm/types.ts';
import { Journal, type Version } from './journal.ts';
import { instanceFieldsOf, slotOf } from './layout.ts';
import type { Linkage } from './linkage.ts';
import { Stuck } from './signals.ts';
import { textOf } from './strings.ts';
import {
  type ConcreteValue,
  defaultOf,
  JavaObject,
  type JavaValue,
  type Member,
  someInstance,
  type ValueSet,
} from './values.ts';

/** The cost of a fork or an approximation. Each one makes further ones likely, so a run is allowed only a few. */
export const APPROXIMATION_STEPS = 64_000;

/** Exceptions that a call may have thrown, although it may have returned as well. */
export interface PossibleThrow {
  readonly exceptions: readonly JavaObject[];
  readonly heap: Version;
}

/** What the machine and its models can see of a stack frame. */
export interface Activation {
  readonly method: JavaMethod;
  readonly bci: number;
  /** The constant pool index that follows the current opcode. */
  readonly operand: number;
  readonly links: Links;
  readonly caller: Activation | undefined;
  readonly depth: number;
  /** May it follow both arms of a branch on an unknown value? */
  readonly forks: boolean;
}

export abstract class Machine {
  readonly hierarchy: Hierarchy;
  /** The allocator of the objects that belong to no initializer: boxes, and the bytes of strings. */
  readonly sharedJournal = new Journal();
  /** The journal of the initializer that is running. */
  journal = this.sharedJournal;
  /** The innermost call that is being interpreted. */
  frame: Activation | undefined;
  /** The instructions that may still be run. */
  fuel = 0;
  /** How often a loop may repeat. */
  iterations = Number.POSITIVE_INFINITY;
  /** Set by the latest call, for its caller to handle. */
  possibleThrow: PossibleThrow | undefined;
  private readonly canonicals = new Map<string, JavaObject>();

  constructor(readonly linkage: Linkage) {
    this.hierarchy = linkage.hierarchy;
  }

  abstract initialize(type: JavaType): void;
  abstract getStatic(field: JavaField): JavaValue;
  abstract putStatic(field: JavaField, value: JavaValue): void;
  /** Calls exactly this method. The receiver comes first, and a long or a double is one argument. */
  abstract call(method: JavaMethod, args: JavaValue[]): JavaValue;
  /** Calls the method that the receiver selects, where the receiver is not known. */
  abstract callOnUnknownReceiver(resolved: JavaMethod, receiver: ValueSet, args: JavaValue[]): JavaValue;
  /** Throws an exception of the JVM's own. */
  abstract raise(className: string, message?: string): never;
  /** May a run of this method follow both arms of a branch on an unknown value? */
  abstract forksIn(method: JavaMethod): boolean;
  abstract codeOf(method: JavaMethod): Code | undefined;
  abstract assertsIn(type: JavaType): boolean;
  abstract isJdk(type: JavaType): boolean;

  /** Reads a field, or without `_field` an element of an array. */
  read(object: JavaObject, slot: number, _field?: JavaField): JavaValue {
    return object.slots[slot];
  }

  write(object: JavaObject, slot: number, value: JavaValue): void {
    this.journal.write(object, slot, value);
  }

  allocate(type: JavaType): JavaObject {
    const slots = instanceFieldsOf(type).map((field) => defaultOf(field.descriptor));
    return new JavaObject(type, slots, this.journal);
  }

  allocateArray(type: JavaType, length: number): JavaObject {
    this.spend(length >> 3);
    return new JavaObject(type, new Array(length).fill(defaultOf(type.descriptor.slice(1))), this.journal);
  }

  /** Called before an unknown value is dereferenced, or used as an index or a length. */
  useUnknown(): void {}

  prepareLambda(type: JavaType, _captures: number): void {
    this.initialize(type);
  }

  /** The value of a `String` whose constructor has returned. */
  newString(object: JavaObject): JavaValue {
    return textOf(object) ?? this.someString();
  }

  lock(_object: JavaValue): void {}

  /** Interns an object under a key. */
  canonical(key: string, create: () => JavaObject): JavaObject {
    const object = this.canonicals.get(key) ?? create();
    this.canonicals.set(key, object);
    return object;
  }

  spend(steps: number): void {
    this.fuel -= steps;
    if (this.fuel < 0) throw new Stuck('it runs too long');
  }

  /** Charges for a string that a model has built, so that repeated doubling runs out of fuel. */
  chargeFor(text: string): string {
    this.spend(text.length >> 3);
    return text;
  }

  resolved<Link>(link: Link | Missing): Link {
    if (!(link instanceof Missing)) return link;
    const { name, isInaccessible } = link;
    if (isInaccessible) return this.raise('java.lang.IllegalAccessError', name);
    const error = name.includes('(')
      ? 'NoSuchMethodError'
      : name.includes('#')
        ? 'NoSuchFieldError'
        : 'NoClassDefFoundError';
    return this.raise(`java.lang.${error}`, name);
  }

  /** The class of a reference. */
  typeOf(value: ConcreteValue): JavaType {
    if (value instanceof JavaObject) return value.type;
    if (value === null) this.raise('java.lang.NullPointerException');
    if (typeof value === 'string') return this.hierarchy.get('java.lang.String');
    if (value instanceof JavaType) return this.hierarchy.get('java.lang.Class');
    throw new Stuck('a number is used as an object');
  }

  // For models, which name members of the JDK. A JDK that lacks one leaves the model stuck.

  type(name: string): JavaType {
    return present(this.hierarchy.find(name), name);
  }

  method(owner: JavaType, name: string, descriptor: string): JavaMethod {
    return present(resolveMethod(owner, name, descriptor), name);
  }

  get(object: JavaObject, name: string): JavaValue {
    return object.slots[slotOf(present(resolveField(object.type, name), name))];
  }

  set(object: JavaObject, name: string, value: JavaValue): void {
    this.write(object, slotOf(present(resolveField(object.type, name), name)), value);
  }

  /** An instance with the given fields, made without a constructor. Fields that its class lacks are left out. */
  make(className: string, values: Readonly<Record<string, JavaValue>> = {}, allocator = this.journal): JavaObject {
    const type = this.type(className);
    const slots = instanceFieldsOf(type).map(({ name, descriptor }) =>
      Object.hasOwn(values, name) ? values[name] : defaultOf(descriptor),
    );
    return new JavaObject(type, slots, allocator);
  }

  /** An object of the JDK whose fields are not known. */
  makeOpaque(className: string, members?: readonly Member[]): JavaObject {
    return Object.assign(this.make(className), { opaque: true, members });
  }

  someString(): JavaValue {
    return someInstance(this.type('java.lang.String'));
  }

  makeArray(elementName: string, elements: JavaValue[], allocator = this.journal): JavaObject {
    return new JavaObject(this.hierarchy.arrayOf(this.type(elementName)), elements, allocator);
  }
}

function present<T>(found: T | undefined, name: string): T {
  if (found === undefined) throw new Stuck(`${name} is missing`);
  return found;
}
