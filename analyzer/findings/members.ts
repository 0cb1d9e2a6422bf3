/** What the declaration of a class or a member says about how reflection may use it. */
import { memoized } from '../../model/collections.ts';
import { genericTypesOf } from '../graal/plugins/dynamic/mentions.ts';
import { Access } from '../input/classfile/access.ts';
import { unlessMalformed } from '../input/classfile/byte-reader.ts';
import type { Hierarchy } from '../jvm/hierarchy.ts';
import { JavaField, JavaMethod, type JavaType } from '../jvm/types.ts';

export type Member = JavaMethod | JavaField;

const ACCESSOR_PREFIX = /^(?:get|is|has|set|add|with)(?=[A-Z])/;
const SETTER_PREFIX = /^(?:set|add|with)[A-Z]/;

export function isMember(value: unknown): value is Member {
  return value instanceof JavaMethod || value instanceof JavaField;
}

export function isPublic({ flags }: Member | JavaType): boolean {
  return (flags & Access.Public) !== 0;
}

/** The classes in its generic signature. */
export function genericsOf(hierarchy: Hierarchy, { definition }: Member | JavaType): JavaType[] {
  return unlessMalformed(() => genericTypesOf(hierarchy, definition.attributes)) ?? [];
}

/** A getter or a setter, be it named as in JavaBeans or after its field. */
export function isAccessor(member: Member): boolean {
  if (!(member instanceof JavaMethod) || member.isStatic) return false;
  return ACCESSOR_PREFIX.test(member.name) || member.owner.field(member.name) !== undefined;
}

export function isSetter(member: Member): member is JavaMethod {
  return member instanceof JavaMethod && SETTER_PREFIX.test(member.name);
}

/** `max-file-size`, `MAX_FILE_SIZE` and `maxFileSize` are one word. */
export function wordOf(identifier: string): string {
  return identifier.replace(/[-_$]/g, '').toLowerCase();
}

/** Is a member's name, or that of its property, among these words? */
export function isMentioned({ name }: Pick<Member, 'name'>, words: ReadonlySet<string>): boolean {
  return wordsOfName(name).some((word) => words.has(word));
}

// JavaFX ends the name of an accessor in `Property`.
const wordsOfName = memoized((name: string) =>
  [name, name.replace(ACCESSOR_PREFIX, '').replace(/Property$/, '')].map(wordOf),
);

/** Do the names of their packages start with the same parts? Such classes are likely to have the same authors. */
export function sharePackagePrefix(a: JavaType, b: JavaType, parts: number): boolean {
  return prefixOf(a, parts) === prefixOf(b, parts);
}

function prefixOf({ name }: JavaType, parts: number): string {
  let end = 0;
  for (let part = 0; part < parts; part++) end = name.indexOf('.', end) + 1 || end;
  return name.slice(0, end);
}
