/**
 * Initializes a copy of a class, as a throwaway class loader does, to find the values of some of its static fields.
 * Nothing else of the copy can be observed, so only the slice of the initializer that those fields depend on is run: the
 * loggers and tables around them cost nothing. The calls in the slice run in the build-time JVM.
 */
import { LIMITS } from '../../model/limits.ts';
import type { Code } from '../input/classfile/code.ts';
import { Op } from '../ir/instructions.ts';
import { readableIrOf } from '../ir/ir-of.ts';
import { backwardSlice } from '../ir/slice.ts';
import type { JavaField, JavaMethod, JavaType } from '../jvm/types.ts';
import type { BuildTimeJvm } from './build-time-jvm.ts';
import { execute } from './execute.ts';
import { slotOf } from './layout.ts';
import { Machine } from './machine.ts';
import { declaredValueOf } from './prerequisites.ts';
import { isStuck, Thrown } from './signals.ts';
import { JavaObject, type JavaValue, someValue, type ValueSet } from './values.ts';

/** The values of static fields of one class, in their order. Undefined if the initializer is not sure to return. */
export function initializeCopy(
  jvm: BuildTimeJvm,
  type: JavaType,
  fields: readonly JavaField[],
): JavaValue[] | undefined {
  const initializer = type.method('<clinit>');
  const ir = initializer && readableIrOf(initializer);
  if (!initializer || !ir) return undefined;
  const isWantedStore = (value: number): boolean =>
    ir.op(value) === Op.PutStatic && fields.some(({ name }) => name === ir.member(value).name);
  try {
    const stores = Array.from({ length: ir.valueCount }, (_, value) => value).filter(isWantedStore);
    const slice = new Set(Array.from(backwardSlice(ir, stores), (value) => ir.bci(value)));
    const copy = new ThrowawayInitializer(jvm, type, slice);
    execute(copy, initializer, ir.code, []);
    return fields.map((field) => copy.statics.slots[slotOf(field)]);
  } catch (signal) {
    if (signal instanceof Thrown || isStuck(signal)) return undefined;
    throw signal;
  }
}

/** It interprets the initializer's own frame. An instruction outside the slice has no effect, and an unknown result. */
class ThrowawayInitializer extends Machine {
  readonly statics: JavaObject;

  constructor(
    private readonly jvm: BuildTimeJvm,
    private readonly copied: JavaType,
    private readonly slice: ReadonlySet<number>,
  ) {
    super(jvm.linkage);
    this.fuel = LIMITS.initializerSteps;
    this.statics = new JavaObject(copied, copied.fields.map(declaredValueOf), this.journal);
  }

  initialize(type: JavaType): void {
    if (this.isInSlice && type !== this.copied) this.jvm.initialize(type);
  }

  getStatic(field: JavaField): JavaValue {
    if (!this.isInSlice) return this.unknown(field.descriptor);
    if (field.owner !== this.copied) return this.jvm.getStatic(field);
    // A method that was called may have written a field that is not final.
    return field.isFinal ? this.statics.slots[slotOf(field)] : this.unknown(field.descriptor);
  }

  putStatic(field: JavaField, value: JavaValue): void {
    if (field.owner === this.copied) this.write(this.statics, slotOf(field), value);
  }

  call(method: JavaMethod, args: JavaValue[]): JavaValue {
    return this.delegate(method, () => this.jvm.call(method, args));
  }

  callOnUnknownReceiver(resolved: JavaMethod, receiver: ValueSet, args: JavaValue[]): JavaValue {
    return this.delegate(resolved, () => this.jvm.callOnUnknownReceiver(resolved, receiver, args));
  }

  raise(className: string, message?: string): never {
    return this.jvm.raise(className, message);
  }

  forksIn(): boolean {
    return true;
  }

  codeOf(method: JavaMethod): Code | undefined {
    return this.jvm.codeOf(method);
  }

  assertsIn(): boolean {
    return false;
  }

  isJdk(type: JavaType): boolean {
    return this.jvm.isJdk(type);
  }

  private get isInSlice(): boolean {
    return this.frame !== undefined && this.slice.has(this.frame.bci);
  }

  private delegate({ returnType }: JavaMethod, call: () => JavaValue): JavaValue {
    return this.isInSlice ? this.jvm.evaluateOrThrow(call) : this.unknown(returnType);
  }

  private unknown(descriptor: string): JavaValue {
    return someValue(this.hierarchy.findByDescriptor(descriptor) ?? this.type('java.lang.Object'));
  }
}
