/** What comes before a class's own initializer (JVMS 5.5). */
import { Access } from '../input/classfile/access.ts';
import { constantValueOf } from '../input/classfile/attributes.ts';
import type { JavaField, JavaType } from '../jvm/types.ts';
import { type ConcreteValue, defaultOf } from './values.ts';

/** The superclass, and the interfaces that have default methods. An interface is initialized on its own. */
export function prerequisitesOf(type: JavaType): JavaType[] {
  return type.isInterface || !type.superclass ? [] : [type.superclass, ...interfacesWithDefaults(type)];
}

export function interfacesWithDefaults({ interfaces }: JavaType): JavaType[] {
  if (interfaces.length === 0) return [];
  return [...new Set(interfaces.flatMap(({ supertypes }) => supertypes))].filter(declaresDefaults);
}

/** A simulation looks no further up than the first interface with default methods. */
export function nearestPrerequisitesOf(type: JavaType): JavaType[] {
  if (type.isInterface || !type.superclass) return [];
  const found = new Set(type.interfaces);
  for (const next of found) if (!declaresDefaults(next)) for (const above of next.interfaces) found.add(above);
  return [type.superclass, ...[...found].filter(declaresDefaults)];
}

function declaresDefaults({ isInterface, definition }: JavaType): boolean {
  return isInterface && definition.methods.some(({ flags }) => (flags & (Access.Abstract | Access.Static)) === 0);
}

/** What a static field holds before any code has run. */
export function declaredValueOf({ definition }: JavaField): ConcreteValue {
  return constantValueOf(definition.attributes) ?? defaultOf(definition.descriptor);
}
