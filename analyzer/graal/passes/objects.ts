/** Allocation, fields and array elements. */

import { type Constant, isHeapObject, soleConstant } from '../../jvm/constants.ts';
import type { JavaField, JavaType } from '../../jvm/types.ts';
import { isInherited } from '../../pointsto/fields.ts';
import { NO_NODE } from '../../pointsto/graph.ts';
import { SATURATED } from '../../pointsto/lattice.ts';
import { fixedOperand, nodeOperand, Op, type Operand } from '../../pointsto/operations.ts';
import type { Emitter } from './emitter.ts';
import { arrayTypeOf } from './merges.ts';
import { Allocation } from './notes.ts';
import { isSwitchMap } from './switch-maps.ts';
import { anyReference, exactly, narrowed, Term } from './term.ts';
import { Throws } from './throws.ts';

/** A check that a class is initialized names the class. */
export function initialize(emitter: Emitter, type: JavaType): void {
  if (!needsCheck(emitter, type)) return;
  emitter.cost++;
  emitter.mayThrow(Throws.Initialization);
  emitter.note(type);
}

function needsCheck(emitter: Emitter, type: JavaType): boolean {
  return type !== emitter.method.owner && !emitter.answers.isInitialized(type);
}

export function allocate(emitter: Emitter, type: JavaType): Term {
  if (!type.isConcrete || !emitter.spendAll()) return emitter.halt();
  emitter.note(new Allocation(type));
  emitter.mayThrow(!type.component && needsCheck(emitter, type) ? Throws.Initialization : Throws.Memory);
  const operand = fixedOperand(emitter.graph.lattice.ofType(type.id));
  const object = exactly(new Term(operand), type);
  object.origin = { kind: 'new', move: emitter.operations.add(Op.Move, operand, NO_NODE) };
  return object;
}

export function load(emitter: Emitter, field: JavaField, object?: Term): Term {
  const constant = field.isStatic ? emitter.answers.constantOf(field) : finalValueOf(field, object);
  emitter.note(constant === undefined ? field : field.owner);
  if (constant !== undefined) {
    const term = emitter.constant(constant);
    if (isSwitchMap(field)) term.origin = { kind: 'switch-map', field };
    return term;
  }
  access(emitter, field, object);
  if (!object || object.exactType || !isInherited(field)) {
    return new Term(nodeOperand(emitter.fields.toLoad(field, object?.exactType)), field.descriptor);
  }
  const node = emitter.graph.addNodes(1);
  emitter.operations.add(Op.Load, emitter.operandOf(object), node, field.id);
  return new Term(nodeOperand(node), field.descriptor);
}

export function store(emitter: Emitter, field: JavaField, value: Term, object?: Term): void {
  access(emitter, field, object);
  // A constructor that sets a final field also ends with a barrier.
  if (field.isFinal) emitter.cost++;
  emitter.note(field.owner);
  const holder = object && isInherited(field) ? emitter.operandOf(object) : fixedOperand(SATURATED);
  emitter.operations.add(Op.Store, holder, emitter.operandOf(narrowed(value, field.descriptor)), field.id);
}

/** Arrays are not told apart: an element is any value of the array's static element type. */
export function loadElement(emitter: Emitter, array: Term): Term {
  if (!emitter.spendAll()) return anyReference();
  emitter.operandOf(array);
  if (array.base.origin?.kind !== 'merge')
    return new Term(elementsOf(emitter, array.arrayType), array.arrayType?.slice(1));
  const node = emitter.graph.addNodes(1);
  emitter.elementLoads.push({ array, move: emitter.operations.add(Op.Move, 0, node) });
  return new Term(nodeOperand(node));
}

/** To be called once every edge is known. */
export function settleElementLoads(emitter: Emitter): void {
  for (const { array, move } of emitter.elementLoads)
    emitter.operations.data[move + 1] = elementsOf(emitter, arrayTypeOf(array));
}

function elementsOf(emitter: Emitter, arrayType: string | undefined): Operand {
  return arrayType ? emitter.nodes.anyStored(arrayType.slice(1)) : fixedOperand(SATURATED);
}

function access(emitter: Emitter, field: JavaField, object: Term | undefined): void {
  emitter.cost++;
  if (field.isStatic) initialize(emitter, field.owner);
  else if (object?.constant) emitter.embed(object.constant);
  else if (object) emitter.dereference(object);
}

function finalValueOf(field: JavaField, object: Term | undefined): Constant | undefined {
  const constant = object?.constant;
  const known = field.isFinal && constant && isHeapObject(constant) && constant.type.isSubtypeOf(field.owner);
  return known ? soleConstant(constant.contentsOf(field)) : undefined;
}
