/** Which members of a bound class a reflector may use. That depends on the role of the class. */
import { typeNameOf } from '../../../model/descriptors.ts';
import { Access } from '../../input/classfile/access.ts';
import { JavaField, type JavaMethod, type JavaType } from '../../jvm/types.ts';
import { annotationsIn } from '../annotations.ts';
import { isAccessor, isMentioned, isPublic, isSetter, type Member } from '../members.ts';
import { isContainer } from '../values/containers.ts';
import type { Binder, Binding } from './bound-class.ts';
import { Use } from './uses.ts';
import { ownFileWordsOf, ownWordsOf, stringsBySource, wordsIn } from './words.ts';

export function membersUsed(binder: Binder, binding: Binding): Member[] {
  const { members, ownership } = binder.inspection;
  const { type, role, namedIn } = binding;
  if (type.component) return [];
  if (role === 'jdk') return usedOfJdk(binder, binding);
  const declared = type.supertypes
    .filter((owner) => ownership.ofType(owner) !== 'jdk')
    .flatMap((owner) => [...(members.fields(owner, 'Declared') ?? []), ...(members.methods(owner, 'Declared') ?? [])]);
  const namedNearby = role === 'part' && namedIn ? wordsIn(namedIn) : new Set<string>();
  return [...constructorsOf(binder, binding), ...declared].filter(
    (member) =>
      isNamed(binder, binding, member) ||
      (isListed(binding, member) && isSelected(binder, binding, member)) ||
      (namedNearby.size > 0 && isListed(binder.reflector, member) && isMentioned(member, namedNearby)),
  );
}

/** A value is made from a text, a collection is made empty, and an expression calls what it names. */
function usedOfJdk(binder: Binder, binding: Binding): Member[] {
  const { inspection } = binder;
  const { type, uses } = binding;
  const usual = isContainer(type) ? '()V' : '(Ljava/lang/String;)V';
  const isConstructed = (uses & (Use.Constructors | Use.NamedConstructor)) !== 0;
  const methods = uses & (Use.Methods | Use.NamedMember) ? (inspection.members.methods(type, 'Public') ?? []) : [];
  return [
    ...(inspection.members.fields(type, 'Public') ?? []).filter((each) => isNamed(binder, binding, each)),
    ...constructorsOf(binder, binding)
      .filter(isPublic)
      .filter((each) => isNamed(binder, binding, each) || (isConstructed && each.descriptor === usual)),
    ...methods
      .filter(({ owner }) => isPublic(owner))
      .filter(
        (each) =>
          isNamed(binder, binding, each) || (isListed(binding, each) && isMentioned(each, ownWordsOf(inspection))),
      ),
  ];
}

function constructorsOf({ inspection }: Binder, { type }: Binding): readonly JavaMethod[] {
  return type.isConcrete && !(type.flags & Access.Enum)
    ? (inspection.members.constructors(type, 'Declared') ?? [])
    : [];
}

/** Does the reflector look it up by its name? */
function isNamed({ reflector: { names } }: Binder, { uses }: Binding, { name, descriptor }: Member): boolean {
  if (name === '<init>') return (uses & Use.NamedConstructor) !== 0 && names.has(name + descriptor.slice(0, -1));
  return (uses & Use.NamedMember) !== 0 && names.has(name);
}

/** Does the reflector go through the members of its kind? */
function isListed({ uses }: Pick<Binding, 'uses'>, member: Member): boolean {
  const use = member instanceof JavaField ? Use.Fields : member.name === '<init>' ? Use.Constructors : Use.Methods;
  return (uses & use) !== 0 && !(member.flags & Access.Synthetic);
}

/** Is it of the sort that is picked from a list? */
function isSelected(binder: Binder, { type, role }: Binding, member: Member): boolean {
  const { inspection } = binder;
  if (member.name === '<init>' || annotationsIn(inspection).isAnnotated(member)) return true;
  const isOwn = inspection.ownership.ofType(member.owner) === 'own';
  if ((isOwn || isPublic(member)) && isMentioned(member, ownWordsOf(inspection))) return true;
  if (role === 'part') return isPublic(member) && isNamedElsewhere(binder, member);
  if (member instanceof JavaField) return !member.isStatic || (member.flags & Access.Enum) !== 0;
  return isAccessor(member) || isFactory(member, type) || (isOwn && isPublic(member) && member.name !== 'main');
}

/** By a setting or an expression in a file of the application, or by a string of the reflector, if it is its own method. */
function isNamedElsewhere({ inspection, reflector: { source } }: Binder, member: Member): boolean {
  const { words, selectors } = ownFileWordsOf(inspection);
  if (isMentioned(member, isSetter(member) ? words : selectors)) return true;
  const isOfReflector = inspection.build.program.sourceOf(member.owner.name) === source;
  return isOfReflector && !(member instanceof JavaField) && stringsBySource(inspection)(source).has(member.name);
}

/** A static method that makes its own class, or one with which a nested builder makes its outer class. */
function isFactory({ isStatic, returnType }: JavaMethod, type: JavaType): boolean {
  return isStatic ? returnType === type.descriptor : type.name.startsWith(`${typeNameOf(returnType)}$`);
}
