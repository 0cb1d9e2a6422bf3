/** Allocation, casts, type tests and array elements. */
import type { Missing } from '../../jvm/links.ts';
import type { JavaType } from '../../jvm/types.ts';
import { NO_NODE } from '../graph.ts';
import { SATURATED } from '../lattice.ts';
import { FlowOp, fixedOperand, Mode, nodeOperand, type Operand, Test } from '../operations.ts';
import { AbstractValue, anyReference, numberValue, PRIMITIVE } from './abstract-value.ts';
import type { Emitter } from './emitter.ts';
import { arrayTypeOf } from './phis.ts';
import { Residual } from './residual.ts';
import { Allocation } from './uses.ts';

/** The longest array whose elements are tracked for listeners. */
const MAX_TRACKED_LENGTH = 64;

export function allocate(emitter: Emitter, type: JavaType): AbstractValue {
  if (!type.isConcrete) return emitter.halt();
  emitter.emit(Residual.Allocation);
  emitter.use(new Allocation(type));
  if (!type.component) emitter.ensureInitialized(type);
  const operand = fixedOperand(emitter.graph.lattice.ofType(type.id));
  const move = emitter.operations.add(FlowOp.Move, operand, NO_NODE);
  return new AbstractValue(operand).exactly(type).from({ kind: 'new', move });
}

export function allocateArray(
  emitter: Emitter,
  component: JavaType,
  { constant: length }: AbstractValue,
): AbstractValue {
  const array = allocate(emitter, emitter.hierarchy.arrayOf(component));
  const isTracked = typeof length === 'number' && length >= 0 && length <= MAX_TRACKED_LENGTH && !component.isPrimitive;
  return isTracked ? array.from({ kind: 'array', elements: new Array(length).fill(undefined) }) : array;
}

export function cast(emitter: Emitter, value: AbstractValue, type: JavaType): AbstractValue {
  if (value.constant === null || !type.superclass) return value;
  const passes = emitter.passes.foldTypeTest(value, type);
  if (passes !== undefined) return passes ? value : emitter.halt();
  if (type.component) emitter.use(type);
  emitter.emit(Residual.Cast);
  return emitter.halted ? value : emitter.filter(value, type, Mode.Cast);
}

export function testType(emitter: Emitter, subject: AbstractValue, type: JavaType): AbstractValue {
  const passes = subject.constant === null ? false : emitter.passes.foldTypeTest(subject, type);
  if (passes === false || (passes && subject.nonNull)) return numberValue(Number(passes));
  emitter.emit(Residual.TypeTest);
  if (type.component) emitter.use(type);
  return new AbstractValue().from({ kind: 'type-test', subject, type });
}

/** A cast or a type test resolves its class only for a value that is not null, so null gets past a missing class. */
export function passOnlyNull(emitter: Emitter, value: AbstractValue, missing: Missing): void {
  emitter.emit(Residual.Throw);
  emitter.useMissing(missing);
  emitter.guard(value, Test.Null);
}

export function lengthOf(emitter: Emitter, { origin }: AbstractValue): AbstractValue {
  if (origin?.kind === 'array') return numberValue(origin.elements.length);
  emitter.emit(Residual.Calculation);
  return PRIMITIVE;
}

/** Arrays are not told apart: an element is any value of the array's static element type. */
export function loadElement(
  emitter: Emitter,
  array: AbstractValue,
  index: AbstractValue,
  isReference: boolean,
): AbstractValue {
  const folded = emitter.passes.foldElementLoad(array, index);
  if (folded) return folded;
  emitter.emit(Residual.CheckedArrayAccess);
  if (!isReference) return PRIMITIVE;
  if (emitter.halted) return anyReference();
  emitter.operandOf(array);
  const { arrayType } = array;
  if (array.base.origin?.kind !== 'phi') return new AbstractValue(elementsOf(emitter, arrayType), arrayType?.slice(1));
  const node = emitter.graph.addNodes(1);
  emitter.elementLoads.push({ array, move: emitter.operations.add(FlowOp.Move, 0, node) });
  return new AbstractValue(nodeOperand(node));
}

/** To be called once every edge of the method is known. */
export function finishElementLoads(emitter: Emitter): void {
  for (const { array, move } of emitter.elementLoads) {
    emitter.operations.data[move + 1] = elementsOf(emitter, arrayTypeOf(array));
  }
}

function elementsOf(emitter: Emitter, arrayType: string | undefined): Operand {
  return arrayType ? emitter.nodes.anyStored(arrayType.slice(1)) : fixedOperand(SATURATED);
}

export function storeElement(
  emitter: Emitter,
  { origin }: AbstractValue,
  index: AbstractValue,
  value: AbstractValue,
): void {
  const access = origin?.kind === 'array' ? Residual.UncheckedArrayAccess : Residual.CheckedArrayAccess;
  const isPrimitive = value === PRIMITIVE || typeof value.constant === 'number';
  // In an array's initializer, a number is stored as plainly as in a field.
  const initializer = isPrimitive ? Residual.FieldAccess : Residual.UncheckedArrayAccess;
  emitter.emit(access, origin?.kind === 'new' && index.constant !== undefined ? initializer : access);
  if (emitter.halted) return;
  if (!isPrimitive && value.constant === undefined) emitter.residuals.add(Residual.WriteBarrier);
  if (value.constant !== undefined) emitter.useContent(value.constant);
  if (origin?.kind !== 'array') return;
  const { elements } = origin;
  if (typeof index.constant === 'number' && index.constant in elements) elements[index.constant] = value.constant;
  else elements.fill(undefined);
}
