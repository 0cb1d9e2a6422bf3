import type { BodyBuilder, SyntheticBody } from '../../jvm/synthetic.ts';
import type { JavaMethod } from '../../jvm/types.ts';
import type { Invocations } from './invocations.ts';
import { allocate } from './objects.ts';
import { PRIMITIVE, type Term } from './term.ts';
import { Throws } from './throws.ts';
import { cast } from './type-tests.ts';

export function runScript(
  invocations: Invocations,
  script: SyntheticBody,
  parameters: readonly Term[],
  onReturn: (value: Term) => void,
): void {
  invocations.emitter.moveTo(-1);
  invocations.emitter.mayThrow(Throws.Anything);
  script(scriptBody(invocations, onReturn), parameters);
}

export function scriptBody(invocations: Invocations, onReturn: (value: Term) => void): BodyBuilder<Term> {
  const { emitter } = invocations;

  function call(method: JavaMethod, isVirtual: boolean, given: readonly Term[] = []): Term {
    if (emitter.isOverBudget) return PRIMITIVE;
    const descriptors = [...(method.isStatic ? [] : [method.owner.descriptor]), ...method.parts.slice(0, -1)];
    const args = descriptors.map((descriptor, i) => given[i] ?? emitter.anyValue(descriptor));
    if (!method.isStatic) args[0] = emitter.dereference(args[0]);
    return invocations.invoke(method, isVirtual && method.isVirtual, args);
  }

  return {
    valueOf: (...contents) => emitter.oneOf(contents),
    anyValue: (descriptor) => emitter.anyValue(descriptor),
    allocate: (type) => allocate(emitter, type),
    cast: (value, type) => cast(emitter, value, type),
    load: (field, object) => invocations.read(field, object),
    store: (field, value, object) => invocations.write(field, value, object),
    call: (method, args) => call(method, false, args),
    callVirtual: (method, args) => call(method, true, args),
    fork: (steps) => {
      if (emitter.spendAll()) emitter.aside(steps);
    },
    returns: (value) => onReturn(value ?? PRIMITIVE),
  };
}
