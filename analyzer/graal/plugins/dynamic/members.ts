/**
 * The members of a class as `java.lang.Class` lists them. The JVM links the class and loads every class that a list
 * names, so one missing class fails the whole list with a `NoClassDefFoundError`. Such a list is undefined here.
 */

import { allOrNone, memoized } from '../../../../model/collections.ts';
import { Access } from '../../../input/classfile/access.ts';
import { classListAttribute, innerClassesOf } from '../../../input/classfile/attributes.ts';
import type { JavaField, JavaMethod, JavaType } from '../../../jvm/types.ts';
import type { Build } from '../../build.ts';

/** `Declared`: all that the class declares. `Public`: the public ones, inherited ones too. */
export type Scope = 'Declared' | 'Public';

export interface Members {
  methods(type: JavaType, scope: Scope): readonly JavaMethod[] | undefined;
  constructors(type: JavaType, scope: Scope): readonly JavaMethod[] | undefined;
  fields(type: JavaType, scope: Scope): readonly JavaField[] | undefined;
  classes(type: JavaType, scope: Scope): readonly JavaType[] | undefined;
}

const isPublic = ({ flags }: { readonly flags: number }): boolean => (flags & Access.Public) !== 0;
const isMethod = ({ name }: JavaMethod): boolean => !name.startsWith('<');

export function createMembers({ hierarchy, program }: Pick<Build, 'hierarchy' | 'program'>): Members {
  const exists = memoized((descriptor: string) => hierarchy.findByDescriptor(descriptor) !== undefined);
  // Nothing is missing from the JDK, and not checking spares the loading of its classes.
  const isWhole = memoized((type: JavaType) => program.sourceOf(type.name)?.kind === 'jdk');
  const loads = (method: JavaMethod): boolean =>
    method.parts.every(exists) &&
    classListAttribute(method.definition.attributes, 'Exceptions').every((name) => hierarchy.find(name));
  const loaded = (type: JavaType, methods: JavaMethod[]): JavaMethod[] | undefined =>
    isWhole(type) || (!type.missingClass && methods.every(loads)) ? methods : undefined;
  const loadedFields = (type: JavaType, fields: readonly JavaField[]): readonly JavaField[] | undefined =>
    isWhole(type) || (!type.missingClass && fields.every(({ descriptor }) => exists(descriptor))) ? fields : undefined;

  const declaredMethods = memoized((type: JavaType) => loaded(type, type.methods.filter(isMethod)));
  const ownPublicMethods = memoized((type: JavaType) => loaded(type, type.methods.filter(isMethod).filter(isPublic)));

  function publicMethods(type: JavaType): JavaMethod[] | undefined {
    const bySignature = new Map<string, JavaMethod[]>();
    for (const owner of type.supertypes) {
      if (type.isInterface && !owner.isInterface) continue;
      const methods = ownPublicMethods(owner);
      if (!methods) return undefined;
      for (const method of methods) {
        if (method.isStatic && owner.isInterface && owner !== type) continue;
        const key = method.name + method.descriptor;
        const rivals = bySignature.get(key) ?? [];
        if (rivals.some((rival) => hides(rival, method))) continue;
        bySignature.set(key, [...rivals.filter((rival) => !hides(method, rival)), method]);
      }
    }
    return [...bySignature.values()].flat();
  }

  function memberClasses(type: JavaType): JavaType[] | undefined {
    const entries = innerClassesOf(type.definition.attributes).filter(({ outer }) => outer === type.name);
    return allOrNone(entries.map(({ name }) => hierarchy.find(name)));
  }

  function publicClasses(type: JavaType): JavaType[] | undefined {
    const owners = type.supertypes.filter((owner) => owner === type || !owner.isInterface);
    return allOrNone(owners.map(memberClasses))?.flat().filter(isPublicMember);
  }

  return {
    methods: (type, scope) => (scope === 'Declared' ? declaredMethods(type) : publicMethods(type)),
    constructors: (type, scope) =>
      loaded(
        type,
        type.methods.filter((method) => method.name === '<init>' && (scope === 'Declared' || isPublic(method))),
      ),
    fields: (type, scope) =>
      scope === 'Declared'
        ? loadedFields(type, type.fields)
        : allOrNone(type.supertypes.map((owner) => loadedFields(owner, owner.fields.filter(isPublic))))?.flat(),
    classes: (type, scope) => (scope === 'Declared' ? memberClasses(type) : publicClasses(type)),
  };
}

/** A class's method hides an interface's, and a subtype's method hides its supertype's. */
function hides({ owner }: JavaMethod, other: JavaMethod): boolean {
  return owner.isInterface === other.owner.isInterface ? owner.isSubtypeOf(other.owner) : !owner.isInterface;
}

/** A protected member class is public in its own flags; its InnerClasses entry has the real ones. */
function isPublicMember(type: JavaType): boolean {
  return innerClassesOf(type.definition.attributes).some((entry) => entry.name === type.name && isPublic(entry));
}

export function takesParameters(method: JavaMethod, descriptors: string): boolean {
  return method.descriptor.startsWith(`(${descriptors})`);
}

/** Of several with one name and the same parameters, reflection takes the one that is not a bridge. */
export function findMethod(methods: readonly JavaMethod[], name: string, parameters: string): JavaMethod | undefined {
  const matches = methods.filter((method) => method.name === name && takesParameters(method, parameters));
  return matches.find(({ flags }) => !(flags & Access.Bridge)) ?? matches[0];
}
