import type { BodyBuilder, SyntheticBody } from '../../jvm/synthetic.ts';
import type { JavaMethod } from '../../jvm/types.ts';
import { type AbstractValue, PRIMITIVE } from './abstract-value.ts';
import type { Emitter } from './emitter.ts';
import { loadField, storeField } from './field-access.ts';
import { invoke } from './invocation.ts';
import { allocate, cast } from './objects.ts';
import { Residual } from './residual.ts';

export type OnReturn = (value: AbstractValue) => void;

export function translateSynthetic(
  emitter: Emitter,
  body: SyntheticBody,
  parameters: readonly AbstractValue[],
  onReturn: OnReturn,
): void {
  emitter.bci = -1;
  emitter.emit(Residual.Opaque);
  body(bodyBuilder(emitter, onReturn), parameters);
}

function bodyBuilder(emitter: Emitter, onReturn: OnReturn): BodyBuilder<AbstractValue> {
  return {
    valueOf: (...contents) => emitter.oneOf(contents),
    anyValue: (descriptor) => emitter.anyValue(descriptor),
    allocate: (type) => allocate(emitter, type),
    cast: (value, type) => cast(emitter, value, type),
    load: (field, object) => loadField(emitter, field, object),
    store: (field, value, object) => storeField(emitter, field, value, object),
    call: (method, args) => callWith(emitter, method, false, args),
    callVirtual: (method, args) => callWith(emitter, method, true, args),
    fork: (steps) => {
      emitter.emit(Residual.Branch);
      if (!emitter.halted) emitter.fork(steps);
    },
    returns: (value) => onReturn(value ?? PRIMITIVE),
  };
}

/** Arguments that are left out are any value of their types. */
export function callWith(
  emitter: Emitter,
  method: JavaMethod,
  isVirtual: boolean,
  given: readonly AbstractValue[] = [],
): AbstractValue {
  if (emitter.halted) return PRIMITIVE;
  const args = method.argumentTypes.map((descriptor, i) => given[i] ?? emitter.anyValue(descriptor));
  if (!method.isStatic) args[0] = emitter.dereference(args[0]);
  return invoke(emitter, method, isVirtual && method.isVirtual, args);
}
