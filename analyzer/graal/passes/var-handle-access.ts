/**
 * An access through a constant `VarHandle` becomes a load or a store of the field itself, so the field holds only what
 * is stored. Stands for the inlining of method handles by `InlineBeforeAnalysis`, with `VarHandleFeature`.
 */
import { isHeapObject } from '../../jvm/constants.ts';
import { isSignaturePolymorphic } from '../../jvm/resolution.ts';
import type { JavaField } from '../../jvm/types.ts';
import { type AbstractValue, anyReference, PRIMITIVE } from '../../pointsto/translation/abstract-value.ts';
import type { Emitter } from '../../pointsto/translation/emitter.ts';
import { loadField, storeField } from '../../pointsto/translation/field-access.ts';
import { cast } from '../../pointsto/translation/objects.ts';
import type { Pass } from '../../pointsto/translation/pass.ts';
import { Residual } from '../../pointsto/translation/residual.ts';
import type { FieldHandles } from '../plugins/dynamic/field-handles.ts';

const STORES = /^(set|(weakC|c)ompareAnd|getAndSet)/;
const LOADS = /^(get|compareAndExchange)/;

export function varHandleAccess(emitter: Emitter, handles: FieldHandles): Pass {
  return {
    foldLoad(holder) {
      const handle = handles.targetOf(holder) && emitter.answers.constantOf(holder);
      // A handle that is put to any other use is in the image, and may then store anything.
      if (handle && isHeapObject(handle))
        emitter.use(() => (emitter.uses.includes(handle) ? handles.onEscape(holder) : undefined));
      return undefined;
    },
    intrinsify(callee, args, returnType) {
      const handle = args.at(0);
      const field = handle?.origin?.kind === 'static' && handles.targetOf(handle.origin.field);
      if (!field || !handle.exactType || !isSignaturePolymorphic(callee) || args.length < 2) return undefined;
      emitter.use(handle.exactType);
      // The access is never inlined further, and its order with other accesses matters.
      emitter.emit(Residual.Branch);
      const result = emitter.halted ? PRIMITIVE : access(emitter, callee.name, field, args);
      emitter.emit(Residual.Opaque);
      return returnType.length === 1 ? PRIMITIVE : result;
    },
  };
}

/** The arguments are the handle, the object, and for a store the new value last. */
function access(emitter: Emitter, mode: string, field: JavaField, args: readonly AbstractValue[]): AbstractValue {
  const object = emitter.dereference(cast(emitter, args[1], field.owner));
  const result = LOADS.test(mode) ? loadField(emitter, field, object) : anyReference();
  if (!STORES.test(mode)) return result;
  const given = args[args.length - 1];
  const isBoxed = given === PRIMITIVE || typeof given.constant === 'number';
  const type = emitter.hierarchy.findByDescriptor(field.descriptor);
  storeField(emitter, field, isBoxed || !type ? anyReference() : cast(emitter, given, type), object);
  return result;
}
