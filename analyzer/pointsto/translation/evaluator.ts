import { isArithmetic, isCallSite, Kind, Op } from '../../ir/instructions.ts';
import type { Block, MethodIR, Value } from '../../ir/method-ir.ts';
import { ANYTHING, contentOfLiteral, Unknown } from '../../jvm/constants.ts';
import { CallLink, type Links, Missing } from '../../jvm/links.ts';
import { selectSpecial } from '../../jvm/resolution.ts';
import { JavaType } from '../../jvm/types.ts';
import { Test } from '../operations.ts';
import { type AbstractValue, anyReference, NULL_VALUE, numberValue, PRIMITIVE } from './abstract-value.ts';
import { translateCallSite, useHandle } from './call-sites.ts';
import { conditionOf } from './conditions.ts';
import type { Emitter } from './emitter.ts';
import { loadField, storeField } from './field-access.ts';
import { invoke } from './invocation.ts';
import {
  allocate,
  allocateArray,
  cast,
  lengthOf,
  loadElement,
  passOnlyNull,
  storeElement,
  testType,
} from './objects.ts';
import type { Condition, LinkedIR } from './pass.ts';
import { Residual } from './residual.ts';

/** Translates the instructions of one method, but for phis and terminators, and keeps the abstract value of each. */
export class Evaluator {
  readonly ir: MethodIR;
  readonly links: Links;
  private readonly values: (AbstractValue | undefined)[];

  constructor(
    private readonly emitter: Emitter,
    { ir, links }: LinkedIR,
    private readonly parameters: readonly AbstractValue[],
  ) {
    this.ir = ir;
    this.links = links;
    this.values = new Array(ir.valueCount);
  }

  define(value: Value, abstract: AbstractValue): void {
    this.values[value] = abstract;
  }

  /** As refined on the current path. Only after a subroutine can an operand be without a definition. */
  operand(instruction: Value, index: number): AbstractValue {
    const value = this.values[this.ir.operand(instruction, index)];
    return value ? this.emitter.refinements.current(value) : anyReference();
  }

  /** Of the `If` that ends a block. */
  conditionOf(block: Block): Condition {
    const branch = this.ir.terminator(block);
    return conditionOf(this.ir, branch, this.operand(branch, 0), this.operand(branch, 1));
  }

  /** What the `Return` that ends a block returns. */
  resultOf(block: Block): AbstractValue {
    const exit = this.ir.terminator(block);
    return this.ir.operandCount(exit) === 0 ? PRIMITIVE : this.operand(exit, 0);
  }

  /** The one successor of a block that ends with a `Switch`, if the passes know its key. */
  foldSwitch(block: Block): Block | undefined {
    const key = this.emitter.passes.foldSwitch(this.operand(this.ir.terminator(block), 0));
    if (key === undefined) return undefined;
    const { cases, otherwise } = this.ir.switchTable(block);
    return cases.find((it) => it.key === key)?.target ?? otherwise;
  }

  evaluate(instruction: Value): void {
    this.emitter.bci = this.ir.bci(instruction);
    this.values[instruction] = this.translate(instruction, this.ir.op(instruction));
  }

  private translate(instruction: Value, op: Op): AbstractValue {
    const { emitter, ir } = this;
    const immediate = ir.immediate(instruction);
    switch (op) {
      case Op.Parameter:
        return this.parameters[immediate];
      case Op.Null:
        return NULL_VALUE;
      case Op.Number:
        return ir.kind(instruction) <= Kind.Long ? numberValue(immediate) : PRIMITIVE;
      case Op.String:
        return emitter.constant(this.links.context.pool.string(immediate));
      case Op.PooledNumber:
        if (ir.kind(instruction) !== Kind.Long) return PRIMITIVE;
        return emitter.oneOf([contentOfLiteral(this.links.context.pool.literal(immediate))]);
      case Op.Handle:
        useHandle(emitter, this.links, immediate);
        return anyReference();
      case Op.Catch:
        return this.caught(immediate);
      case Op.GetStatic:
      case Op.PutStatic:
      case Op.GetField:
      case Op.PutField:
        return this.accessField(instruction, op);
      case Op.InvokeStatic:
      case Op.InvokeSpecial:
      case Op.InvokeVirtual:
        return this.invoke(instruction, op);
      case Op.Class:
      case Op.New:
      case Op.NewArray:
      case Op.NewMultiArray:
      case Op.Cast:
      case Op.InstanceOf:
        return this.useType(instruction, op);
      default:
        return isArithmetic(op) ? this.calculate(instruction, op) : this.translateOther(instruction, op);
    }
  }

  private translateOther(instruction: Value, op: Op): AbstractValue {
    const { emitter, ir } = this;
    if (isCallSite(op)) {
      return translateCallSite(emitter, op, this.links, ir.immediate(instruction), this.operands(instruction));
    }
    switch (op) {
      case Op.NewPrimitiveArray:
        return allocate(emitter, emitter.hierarchy.get(ir.typeName(instruction)));
      case Op.ArrayLength:
        return lengthOf(emitter, this.dereference(instruction));
      case Op.LoadElement: {
        const isReference = ir.kind(instruction) === Kind.Reference;
        return loadElement(emitter, this.dereference(instruction), this.operand(instruction, 1), isReference);
      }
      case Op.StoreElement:
        storeElement(
          emitter,
          this.dereference(instruction),
          this.operand(instruction, 1),
          this.operand(instruction, 2),
        );
        return PRIMITIVE;
      case Op.MonitorEnter:
      case Op.MonitorExit:
        emitter.emit(Residual.Monitor);
        return this.dereference(instruction);
      default:
        return anyReference();
    }
  }

  private operands(instruction: Value): AbstractValue[] {
    const operands: AbstractValue[] = [];
    for (let i = 0, count = this.ir.operandCount(instruction); i < count; i++)
      operands.push(this.operand(instruction, i));
    return operands;
  }

  /** Its first operand. */
  private dereference(instruction: Value): AbstractValue {
    return this.emitter.dereference(this.operand(instruction, 0));
  }

  /** The solver does no arithmetic: a result is a constant that a pass finds, or anything. */
  private calculate(instruction: Value, op: Op): AbstractValue {
    const { emitter, ir } = this;
    const left = this.operand(instruction, 0);
    const right = ir.operandCount(instruction) > 1 ? this.operand(instruction, 1) : left;
    const folded = emitter.passes.foldArithmetic(ir, instruction, left, right);
    if (folded !== undefined) return numberValue(folded);
    emitter.emit(op === Op.Divide || op === Op.Remainder ? Residual.Division : Residual.Calculation);
    return PRIMITIVE;
  }

  /** Exceptions are not followed from their `throw`: a handler waits only for an instance of what it catches. */
  private caught(catchType: number): AbstractValue {
    const { emitter } = this;
    const type = catchType === 0 ? undefined : this.links.type(catchType);
    const exception = emitter.oneOf([type instanceof JavaType ? new Unknown(type) : ANYTHING]);
    emitter.guard(exception, Test.Anything);
    emitter.residuals.add(Residual.Handler);
    return exception.withoutNull();
  }

  private accessField(instruction: Value, op: Op): AbstractValue {
    const { emitter } = this;
    const field = this.links.field(this.ir.immediate(instruction));
    if (field instanceof Missing) return emitter.halt(field);
    const isStatic = op === Op.GetStatic || op === Op.PutStatic;
    if (field.isStatic !== isStatic) return emitter.halt(new Missing(`${field}`));
    const object = isStatic ? undefined : this.dereference(instruction);
    if (emitter.halted) return anyReference();
    if (op === Op.GetStatic || op === Op.GetField) return loadField(emitter, field, object);
    storeField(emitter, field, this.operand(instruction, isStatic ? 0 : 1), object);
    return PRIMITIVE;
  }

  private invoke(instruction: Value, op: Op): AbstractValue {
    const { emitter } = this;
    const link = this.links.call(this.ir.immediate(instruction));
    if (link instanceof Missing) return emitter.halt(link);
    const { method, parts } = link;
    if (method.isStatic !== (op === Op.InvokeStatic)) return emitter.halt(new Missing(`${method}`));
    const args = this.operands(instruction);
    if (!method.isStatic) args[0] = emitter.dereference(args[0]);
    const target = op === Op.InvokeSpecial ? selectSpecial(emitter.method.owner, method) : method;
    return invoke(emitter, target, op === Op.InvokeVirtual && !link.isBound, args, parts[parts.length - 1]);
  }

  private useType(instruction: Value, op: Op): AbstractValue {
    const { emitter } = this;
    const type = this.links.type(this.ir.immediate(instruction));
    if (type instanceof Missing) {
      if (op !== Op.Cast && op !== Op.InstanceOf) return emitter.halt(type);
      passOnlyNull(emitter, this.operand(instruction, 0), type);
      return op === Op.Cast ? NULL_VALUE : numberValue(0);
    }
    switch (op) {
      case Op.Class:
        return emitter.constant(type);
      case Op.NewArray:
        return allocateArray(emitter, type, this.operand(instruction, 0));
      case Op.Cast: {
        const value = this.operand(instruction, 0);
        const result = cast(emitter, value, type);
        return emitter.refinements.add(value, result);
      }
      case Op.InstanceOf:
        return testType(emitter, this.operand(instruction, 0), type);
      default:
        return this.isConstructorOmitted(instruction) ? anyReference() : allocate(emitter, type);
    }
  }

  /** A listener that leaves out the call of a constructor leaves out the allocation with it. */
  private isConstructorOmitted(allocation: Value): boolean {
    const { ir, emitter } = this;
    const { omits } = emitter.answers;
    for (let call = allocation + 1; omits && call < ir.valueCount; call++) {
      if (ir.op(call) !== Op.InvokeSpecial || ir.operand(call, 0) !== allocation) continue;
      const link = this.links.call(ir.immediate(call));
      return link instanceof CallLink && omits(emitter.method, link.method);
    }
    return false;
  }
}
