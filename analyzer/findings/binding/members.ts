/** Which members of a class a reflector may use. That depends on whose class it is. */
import { Access } from '../../input/classfile/access.ts';
import { JavaField, JavaMethod, type JavaType } from '../../jvm/types.ts';
import { isMentioned, isPublic } from '../files/configured-class.ts';
import type { Inspection } from '../inspection.ts';
import { isContainer } from '../values/containers.ts';
import type { Member } from '../values/reflection-models.ts';
import type { Annotations } from './annotations.ts';
import { type Reflector, Use } from './reflectors.ts';

/**
 * - `data`: a class that the reflector cannot know, such as the application's. Any of its properties may be used.
 * - `part`: a class of a library, which reflection assembles: it is constructed, and what is annotated or named is used.
 * - `jdk`: a class of the JDK, of which only what is named is used.
 */
export type Role = 'data' | 'part' | 'jdk';

export interface Binding {
  readonly type: JavaType;
  readonly role: Role;
  readonly uses: number;
}

export interface Selection {
  readonly reflector: Reflector;
  readonly annotations: Annotations;
  /** Those of the application's strings, as `wordOf` spells them. An expression or a setting may name a member. */
  readonly words: ReadonlySet<string>;
}

const ACCESSOR = /^(get|is|set|with|add|has)[A-Z]/;
const CONSTRUCTS = Use.Constructors | Use.NamedConstructor;

export function isRecord({ superclass }: JavaType): boolean {
  return superclass?.name === 'java.lang.Record';
}

export function isAccessor(member: Member): boolean {
  return (
    member instanceof JavaMethod &&
    !member.isStatic &&
    (ACCESSOR.test(member.name) || member.owner.field(member.name) !== undefined)
  );
}

export function membersUsed(
  inspection: Inspection,
  binding: Binding,
  { reflector, annotations, words }: Selection,
): Member[] {
  const { members, ownership } = inspection;
  const { type, role, uses } = binding;
  const has = (use: number): boolean => (uses & use) !== 0;
  const isNamed = (member: Member): boolean =>
    member.name === '<init>'
      ? has(Use.NamedConstructor) && reflector.names.has(member.name + member.descriptor.slice(0, -1))
      : has(Use.NamedMember) && reflector.names.has(member.name);
  const isListed = (member: Member): boolean =>
    has(member instanceof JavaField ? Use.Fields : member.name === '<init>' ? Use.Constructors : Use.Methods);
  const constructors =
    type.isConcrete && !(type.flags & Access.Enum) ? (members.constructors(type, 'Declared') ?? []) : [];

  if (role === 'jdk') {
    // A value is made from a text, and a collection is made empty.
    const isUsual = ({ descriptor }: Member): boolean =>
      descriptor === (isContainer(type) ? '()V' : '(Ljava/lang/String;)V');
    const methods = (has(Use.Methods | Use.NamedMember) ? (members.methods(type, 'Public') ?? []) : []).filter(
      ({ owner }) => isPublic(owner),
    );
    return [
      ...constructors.filter((each) => isPublic(each) && (isNamed(each) || (has(CONSTRUCTS) && isUsual(each)))),
      ...methods.filter((each) => (each.isStatic && isNamed(each)) || (isListed(each) && isMentioned(each, words))),
    ];
  }

  function isSelected(member: Member): boolean {
    if (member.name === '<init>' || annotations.isAnnotated(member)) return true;
    const isOwn = ownership.ofType(member.owner) === 'own';
    if ((isOwn || isPublic(member)) && isMentioned(member, words)) return true;
    if (role === 'part') return false;
    if (member instanceof JavaField) return !member.isStatic || (member.flags & Access.Enum) !== 0;
    const isFactory = member.isStatic && member.returnType === type.descriptor;
    return isAccessor(member) || isFactory || (isOwn && isPublic(member) && member.name !== 'main');
  }

  const owners = type.supertypes.filter((owner) => ownership.ofType(owner) !== 'jdk');
  const declared = owners.flatMap((owner): Member[] => [
    ...(members.fields(owner, 'Declared') ?? []),
    ...(members.methods(owner, 'Declared') ?? []),
  ]);
  return [...constructors, ...declared].filter(
    (member) => isNamed(member) || (isListed(member) && !(member.flags & Access.Synthetic) && isSelected(member)),
  );
}
