/** What a `MethodHandles.Lookup` may find: the access checks of JVMS 5.4.4, made for its lookup class. */
import { packageOf } from '../../model/names.ts';
import { Access } from '../input/classfile/access.ts';
import { classAttribute } from '../input/classfile/attributes.ts';
import type { ModuleAccess } from '../input/modules/access.ts';
import type { JavaField, JavaMethod, JavaType } from './types.ts';

export interface LookupRights {
  /** The lookup class, then those that it was derived from. Each one's module must have access. None for `publicLookup`. */
  readonly classes: readonly JavaType[];
  /** The most private members that it can find. */
  readonly reach: 'private' | 'package' | 'public';
}

export const PUBLIC_RIGHTS: LookupRights = { classes: [], reach: 'public' };

export function fullRightsOf(type: JavaType): LookupRights {
  return { classes: [type], reach: 'private' };
}

/** The result of `Lookup.in`, which never gains a right. */
export function rightsIn(rights: LookupRights, type: JavaType): LookupRights {
  const [from] = rights.classes;
  if (!from || from === type) return rights;
  const classes = [type, ...rights.classes];
  if (nestOf(from) === nestOf(type)) return { classes, reach: rights.reach };
  return { classes, reach: rights.reach !== 'public' && inOnePackage(from, type) ? 'package' : 'public' };
}

/** The result of `privateLookupIn`. Undefined where it throws. */
export function privateRightsIn(access: ModuleAccess, rights: LookupRights, type: JavaType): LookupRights | undefined {
  if (rights.reach !== 'private' || access.denialOf(rights.classes[0].name, 'private-lookup', type.name))
    return undefined;
  return { classes: [type, ...rights.classes], reach: 'private' };
}

export function canFindClass(access: ModuleAccess, { classes, reach }: LookupRights, { element }: JavaType): boolean {
  if (element.isPrimitive) return true;
  if (!(element.flags & Access.Public)) return reach !== 'public' && inOnePackage(classes[0], element);
  if (classes.length === 0) return access.isExportedToAll(element.name);
  return classes.every(({ name }) => !access.denialOf(name, 'linking', element.name));
}

export function canFindMember({ classes: [from], reach }: LookupRights, member: JavaMethod | JavaField): boolean {
  const { flags, owner, name } = member;
  if (flags & Access.Public) return true;
  if (reach === 'public') return false;
  if (flags & Access.Private) return reach === 'private' && nestOf(from) === nestOf(owner);
  const isInherited = (flags & Access.Protected) !== 0 && name !== '<init>' && from.isSubtypeOf(owner);
  return inOnePackage(from, owner) || (isInherited && reach === 'private');
}

function nestOf({ name, definition }: JavaType): string {
  return classAttribute(definition.attributes, 'NestHost') ?? name;
}

function inOnePackage(a: JavaType, b: JavaType): boolean {
  return packageOf(a.name) === packageOf(b.name);
}
