import { append } from '../../../model/collections.ts';
import { type MethodName, parseMethod } from '../../../model/names.ts';
import { type Removal, removedNames } from '../../../model/removal.ts';
import type { JavaMethod } from '../../jvm/types.ts';
import type { Listener } from '../../pointsto/listener.ts';

/** Tells the engine of the calls and the method bodies that a what-if leaves out. */
export function omissions(removals: readonly Removal[]): Listener {
  const emptied = [...removedNames(removals, 'method')].map(parseMethod);
  const callsByClass = new Map<string, { caller: MethodName; callee: MethodName }[]>();
  for (const removal of removals) {
    if (removal.kind !== 'call') continue;
    const [caller, callee] = [removal.caller, removal.callee].map(parseMethod);
    append(callsByClass, caller.owner, { caller, callee });
  }
  if (emptied.length === 0 && callsByClass.size === 0) return {};
  return {
    omits: (from, target) =>
      emptied.some((name) => name.name !== '<init>' && !target.isVirtual && is(target, name)) ||
      (callsByClass.get(from.owner.name)?.some(({ caller, callee }) => is(from, caller) && mayReach(target, callee)) ??
        false),
    replacementOf: (method) =>
      emptied.some((name) => is(method, name)) ? (body) => body.returns(body.anyValue(method.returnType)) : undefined,
  };
}

function hasSignature(method: JavaMethod, { name, descriptor }: MethodName): boolean {
  return method.name === name && method.descriptor.startsWith(descriptor);
}

function is(method: JavaMethod, name: MethodName): boolean {
  return method.owner.name === name.owner && hasSignature(method, name);
}

/** A virtual call names a method of a supertype, while a removal names the one that runs. */
function mayReach(target: JavaMethod, callee: MethodName): boolean {
  return target.isVirtual ? hasSignature(target, callee) : is(target, callee);
}
