/** The classes that a reflector goes on to from a bound one: those of its properties, and those that annotations name. */
import { findAll } from '../../graal/plugins/dynamic/mentions.ts';
import { classListAttribute } from '../../input/classfile/attributes.ts';
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import { JavaField, JavaMethod, type JavaType } from '../../jvm/types.ts';
import { annotationsIn } from '../annotations.ts';
import type { Likelihood } from '../demands/demand.ts';
import { classesUnder } from '../flow/sources.ts';
import type { Inspection } from '../inspection.ts';
import { genericsOf, isAccessor, type Member, sharePackagePrefix } from '../members.ts';
import { type Binder, type Binding, isAnonymous, isRecord, roleOf } from './bound-class.ts';
import { INHERITED, STRUCTURAL, Use } from './uses.ts';

/** A related class. What is left out is as for the bound one. */
interface Lead {
  readonly type: JavaType;
  readonly likelihood?: Likelihood;
  readonly moreUses?: number;
}

export function isProperty(member: Member): boolean {
  return member instanceof JavaField || member.name === '<init>' || isAccessor(member);
}

export function relatedBindings(binder: Binder, binding: Binding, used: readonly Member[]): Binding[] {
  const { inspection, reflector } = binder;
  const { type, role, origin } = binding;
  if (type.component) return [{ ...binding, type: type.component }];

  const isWalked = isProxied(binding) || (binding.uses & STRUCTURAL) !== 0;
  const isMade = role === 'data' && (binding.uses & Use.NamedConstructor) !== 0;
  if (role === 'jdk' || !(isWalked || isMade)) return [];
  const members = isProxied(binding) ? (inspection.members.methods(type, 'Public') ?? []) : used;
  const uses = (isWalked ? binding.uses | reflector.uses : binding.uses) & INHERITED;

  return [
    ...namedByAnnotations(inspection, type, members),
    ...(role === 'data' ? namedByDeclaration(inspection, type) : []),
    ...(isWalked && uses !== 0 ? heldByMembers(binder, binding, members) : []),
  ]
    .filter((lead) => role === 'data' || inspection.ownership.ofType(lead.type) !== 'jdk')
    .map(({ type: next, likelihood = binding.likelihood, moreUses = 0 }) => ({
      type: next,
      role: roleOf(binder, next, role === 'data' && isOfOneModel(inspection, type, next)),
      uses: uses | moreUses,
      origin,
      likelihood,
    }));
}

/** The methods of a proxied interface reach its handler, which may treat their parameters and results in any way. */
function isProxied({ type, uses }: Binding): boolean {
  return type.isInterface && (uses & Use.Proxy) !== 0;
}

/** A class of data may hold a library's logger or lock, which is no data itself. */
function isOfOneModel({ build: { program } }: Inspection, holder: JavaType, { element }: JavaType): boolean {
  return (
    isRecord(element) ||
    sharePackagePrefix(element, holder, 2) ||
    program.sourceOf(element.name) === program.sourceOf(holder.name)
  );
}

/** Converters, validators and the like, which the reflector constructs. */
function namedByAnnotations(inspection: Inspection, type: JavaType, members: readonly Member[]): Lead[] {
  const { ofType } = inspection.ownership;
  return [...type.supertypes.filter((each) => ofType(each) !== 'jdk'), ...members]
    .flatMap(annotationsIn(inspection).classesNamedOn)
    .filter((named) => ofType(named) === 'own' || (ofType(named) !== 'jdk' && named.isConcrete))
    .map((named) => ({ type: named, moreUses: Use.Constructors }));
}

/** The type arguments of its supertypes, as in a type token, and the subclasses that it permits. */
function namedByDeclaration({ build: { hierarchy } }: Inspection, type: JavaType): Lead[] {
  const permitted = unlessMalformed(() => classListAttribute(type.definition.attributes, 'PermittedSubclasses')) ?? [];
  const typeArguments = genericsOf(hierarchy, type).filter((each) => !type.isSubtypeOf(each));
  return [
    ...typeArguments.map((each) => ({ type: each })),
    ...findAll(hierarchy, permitted).map((each): Lead => ({ type: each, likelihood: 'possible' })),
  ];
}

function heldByMembers({ inspection, reflector }: Binder, binding: Binding, members: readonly Member[]): Lead[] {
  const { isAnnotated } = annotationsIn(inspection);
  const isOwn = (type: JavaType): boolean => inspection.ownership.ofType(type) === 'own';
  // The constructor of an anonymous class, such as a type token, takes only what the class captures.
  const isHeld = (member: Member): boolean =>
    isProperty(member) && !(member.name === '<init>' && isAnonymous(binding.type));
  const isFollowed = (member: Member): boolean =>
    isAnnotated(member) || (binding.role === 'data' && (isHeld(member) || isProxied(binding)));
  // Where a class has annotated members, the others are likely to be none of the reflector's business.
  const isSelective = !isRecord(binding.type) && members.some(isAnnotated);

  return members.filter(isFollowed).flatMap((member) =>
    typesOf(inspection, member).flatMap((type): Lead[] => {
      if (type.isPrimitive || !(type.superclass || type.component)) return [];
      const likelihood = isSelective && !isAnnotated(member) ? 'possible' : undefined;
      const moreUses = type.isInterface && isOwn(type) ? reflector.uses & Use.Proxy : 0;
      const subclasses = type.component ? [] : classesUnder(inspection, type).slice(1).filter(isOwn);
      return [
        { type, likelihood, moreUses },
        ...subclasses.map((each): Lead => ({ type: each, likelihood: 'possible' })),
      ];
    }),
  );
}

function typesOf({ build: { hierarchy } }: Inspection, member: Member): JavaType[] {
  const descriptors = member instanceof JavaMethod ? member.parts : [member.descriptor];
  return [...descriptors.flatMap((each) => hierarchy.findByDescriptor(each) ?? []), ...genericsOf(hierarchy, member)];
}
