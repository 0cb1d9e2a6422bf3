import { Access } from '../../input/classfile/access.ts';
import type { JavaField, JavaMethod } from '../../jvm/types.ts';
import { hasNodePerClass } from '../fields.ts';
import { SATURATED } from '../lattice.ts';
import { FlowOp, fixedOperand, nodeOperand } from '../operations.ts';
import { AbstractValue, anyReference, narrowed } from './abstract-value.ts';
import type { Emitter } from './emitter.ts';
import { invoke } from './invocation.ts';
import { Residual } from './residual.ts';

/** `object` is left out for a static field, and for an instance field of any object. */
export function loadField(emitter: Emitter, field: JavaField, object?: AbstractValue): AbstractValue {
  const getter = emitter.answers.getterOf(field);
  if (getter) return callAccessor(emitter, getter, object ? [object] : []);
  const folded = emitter.passes.foldLoad(field, object);
  if (folded) return folded;
  emitter.use(field);
  access(emitter, field, object);
  const value = new AbstractValue(nodeOperand(nodeToLoad(emitter, field, object)), field.descriptor);
  emitter.passes.fieldLoaded(field, object, value);
  return value;
}

function nodeToLoad(emitter: Emitter, field: JavaField, object: AbstractValue | undefined): number {
  if (!object || object.exactType || !hasNodePerClass(field)) return emitter.fields.toLoad(field, object?.exactType);
  const node = emitter.graph.addNodes(1);
  emitter.operations.add(FlowOp.Load, emitter.operandOf(object), node, field.id);
  return node;
}

export function storeField(emitter: Emitter, field: JavaField, value: AbstractValue, object?: AbstractValue): void {
  const setter = emitter.answers.setterOf(field);
  if (setter) {
    callAccessor(emitter, setter, object ? [object, value] : [value]);
    return;
  }
  access(emitter, field, object);
  if (field.flags & Access.Final) emitter.emit(Residual.Barrier);
  if (!field.isPrimitive && value.constant === undefined) emitter.residuals.add(Residual.WriteBarrier);
  emitter.use(field.owner);
  const holder = object && hasNodePerClass(field) ? emitter.operandOf(object) : fixedOperand(SATURATED);
  emitter.operations.add(FlowOp.Store, holder, emitter.operandOf(narrowed(value, field.descriptor)), field.id);
  emitter.passes.fieldStored(field, object, value);
}

function access(emitter: Emitter, field: JavaField, object: AbstractValue | undefined): void {
  emitter.emit(Residual.FieldAccess);
  if (field.isStatic) emitter.ensureInitialized(field.owner);
  else if (object?.constant) emitter.useContent(object.constant);
  else if (object) emitter.dereference(object);
}

function callAccessor(emitter: Emitter, accessor: JavaMethod, args: readonly AbstractValue[]): AbstractValue {
  return accessor.isStatic && accessor.arity === args.length ? invoke(emitter, accessor, false, args) : anyReference();
}
