/** Who calls what, by the class hierarchy. The flow graph shares one node among all calls of a method, so this is enough. */
import { groupBy, memoized } from '../../../model/collections.ts';
import type { Hierarchy } from '../../jvm/hierarchy.ts';
import type { JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Ownership } from '../ownership.ts';
import type { Body, Instruction } from '../values/body.ts';
import type { CodeIndex } from '../values/code-index.ts';
import { isContainer } from '../values/containers.ts';

export interface Calls {
  /** The calls that name a method, or that make the JDK call it with the same arguments. */
  callsOf(method: JavaMethod): readonly Instruction[];
  /** The method that a call leads to, which is not the one that it names for `ClassValue.get`. */
  calleeOf(target: JavaMethod): JavaMethod;
  /** The methods that it overrides, as far as calls of those are followed. */
  overriddenBy(method: JavaMethod): JavaMethod[];
  /** Its own code, and that of the methods which override it. */
  bodiesOf(method: JavaMethod): readonly Body[];
  lambdasImplementing(method: JavaMethod): readonly Instruction[];
  /** The one abstract method of an interface such as `Function`. */
  functionalMethodOf(type: JavaType): JavaMethod | undefined;
}

/** The classes whose `get` calls a method of their subclass. */
const CALLBACKS: ReadonlyMap<string, string> = new Map([
  ['java.lang.ClassValue', 'computeValue'],
  ['java.lang.ThreadLocal', 'initialValue'],
]);

export function createCalls(code: CodeIndex, ownership: Ownership, hierarchy: Hierarchy): Calls {
  const object = hierarchy.get('java.lang.Object');
  const calleeOf = memoized((target: JavaMethod) => {
    const name = target.name === 'get' ? CALLBACKS.get(target.owner.name) : undefined;
    return (name === undefined ? undefined : target.owner.method(name)) ?? target;
  });
  // Following `toString` or `List.get` into every class that has them would join all flows.
  const isFollowed = memoized(
    ({ owner, name }: JavaMethod) =>
      ownership.ofType(owner) !== 'jdk' ||
      [...CALLBACKS.values()].includes(name) ||
      (owner !== object && !isContainer(owner)),
  );
  const byName = groupBy(
    code.bodies.filter(({ method }) => !method.isStatic && method.name !== '<init>'),
    ({ method }) => method.name,
  );

  function callsOf(method: JavaMethod): readonly Instruction[] {
    const caller = CALLBACKS.get(method.owner.name) === method.name ? method.owner.method('get') : undefined;
    return code.callsOf(caller ?? method);
  }

  function bodiesOf(method: JavaMethod): readonly Body[] {
    if (!isFollowed(method)) return [];
    if (!method.isVirtual) return ownership.ofType(method.owner) === 'jdk' ? [] : [code.bodyOf(method) ?? []].flat();
    return (byName.get(method.name) ?? []).filter(
      ({ method: { owner, descriptor } }) => descriptor === method.descriptor && owner.isSubtypeOf(method.owner),
    );
  }

  return {
    callsOf,
    calleeOf,
    overriddenBy: (method) =>
      method.isStatic || method.name === '<init>'
        ? []
        : method.owner.supertypes
            .slice(1)
            .flatMap((owner) => owner.method(method.name, method.descriptor) ?? [])
            .filter(isFollowed),
    bodiesOf,
    lambdasImplementing: (method) => (isFollowed(method) ? code.lambdasImplementing(method) : []),
    functionalMethodOf: memoized((type: JavaType) => {
      const methods = type.isInterface && !isContainer(type) ? type.supertypes.flatMap((owner) => owner.methods) : [];
      const abstract = methods.filter(({ isAbstract, name }) => isAbstract && name !== 'equals');
      return abstract.length === 1 ? abstract[0] : undefined;
    }),
  };
}
