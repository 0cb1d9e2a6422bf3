/** Calls whose target is a value: a receiver's method, a lambda, a constructor. */
import { HandleKind } from '../input/classfile/constant-pool.ts';
import type { JavaMethod, JavaType } from '../jvm/types.ts';
import { convert } from './boxes.ts';
import type { Machine } from './machine.ts';
import { Stuck } from './signals.ts';
import { type Closure, JavaObject, type JavaValue, ValueSet } from './values.ts';

export function dispatch(machine: Machine, resolved: JavaMethod, args: JavaValue[]): JavaValue {
  const [receiver] = args;
  if (receiver instanceof ValueSet) return machine.callOnUnknownReceiver(resolved, receiver, args);
  const selected = machine.linkage.select(machine.typeOf(receiver), resolved);
  const closure = receiver instanceof JavaObject ? receiver.closure : undefined;
  if (closure && receiver instanceof JavaObject && (!selected || selected.owner === receiver.type)) {
    return callClosure(machine, closure, resolved, [...receiver.slots, ...args.slice(1)]);
  }
  if (!selected) throw new Stuck(`nothing implements ${resolved}`);
  return machine.call(selected, args);
}

/** Calls a static or virtual method by its name, for models. */
export function invoke(machine: Machine, signature: string, ...args: JavaValue[]): JavaValue {
  const method = machine.hierarchy.findMethod(signature);
  if (!method) throw new Stuck(`${signature} is missing`);
  if (!method.isStatic) return dispatch(machine, method, args);
  machine.initialize(method.owner);
  return machine.call(method, args);
}

export function construct(
  machine: Machine,
  type: JavaType,
  descriptor: string,
  args: readonly JavaValue[] = [],
): JavaValue {
  machine.initialize(type);
  const object = machine.allocate(type);
  machine.call(machine.method(type, '<init>', descriptor), [object, ...args]);
  return type.name === 'java.lang.String' ? machine.newString(object) : object;
}

function callClosure(machine: Machine, closure: Closure, called: JavaMethod, args: JavaValue[]): JavaValue {
  const { target, handleKind, captures } = closure;
  return callAdapted(machine, target, [...captures, ...called.parts], args, handleKind === HandleKind.InvokeSpecial);
}

/** Calls a method as a handle does. `descriptors` describes the arguments and the result as the caller has them. */
export function callAdapted(
  machine: Machine,
  target: JavaMethod,
  descriptors: readonly string[],
  args: readonly JavaValue[],
  exactly = false,
): JavaValue {
  const constructs = target.name === '<init>';
  const wanted = target.isStatic || constructs ? target.parts : [target.owner.descriptor, ...target.parts];
  if (wanted.length !== descriptors.length) throw new Stuck(`${target} is called with other arguments`);
  const converted = args.map((value, index) => convert(machine, value, descriptors[index], wanted[index]));
  if (constructs) return construct(machine, target.owner, target.descriptor, converted);
  if (target.isStatic) machine.initialize(target.owner);
  const result = target.isStatic || exactly ? machine.call(target, converted) : dispatch(machine, target, converted);
  return convert(machine, result, wanted[wanted.length - 1], descriptors[descriptors.length - 1]);
}
