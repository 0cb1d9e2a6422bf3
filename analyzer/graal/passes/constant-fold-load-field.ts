/**
 * Folds the read of a field that can have one value only: a static final field of a class that is initialized before
 * the program starts, or a final field of a constant object. Stands for `ConstantFoldLoadFieldPlugin`.
 */
import { type Constant, isHeapObject, soleConstant } from '../../jvm/constants.ts';
import type { JavaField } from '../../jvm/types.ts';
import type { Emitter } from '../../pointsto/translation/emitter.ts';
import type { Pass } from '../../pointsto/translation/pass.ts';

export function constantFoldLoadField(emitter: Emitter): Pass {
  return {
    foldLoad(field, object) {
      const constant = field.isStatic ? emitter.answers.constantOf(field) : finalValueOf(field, object?.constant);
      if (constant === undefined) return undefined;
      emitter.use(field.owner);
      const value = emitter.constant(constant);
      return field.isStatic && isHeapObject(constant) ? value.from({ kind: 'static', field }) : value;
    },
  };
}

function finalValueOf(field: JavaField, object: Constant | undefined): Constant | undefined {
  const isKnown = field.isFinal && object && isHeapObject(object) && object.type.isSubtypeOf(field.owner);
  return isKnown ? soleConstant(object.contentsOf(field)) : undefined;
}
