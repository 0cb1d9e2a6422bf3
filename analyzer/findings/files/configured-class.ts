/**
 * What a library does with a class that a file names: it makes an instance, calls its setters, reads the properties
 * that the file mentions, and serves the members that have annotations.
 */
import { typeNameOf } from '../../../model/descriptors.ts';
import { Access } from '../../input/classfile/access.ts';
import { annotationsOf, parameterAnnotationsOf } from '../../input/classfile/annotations.ts';
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import { type JavaField, JavaMethod, type JavaType } from '../../jvm/types.ts';
import type { Need } from '../demands/demand.ts';
import type { Inspection } from '../inspection.ts';
import { annotationValuesOf } from '../strings.ts';
import { wordOf } from './file-text.ts';

type Member = JavaMethod | JavaField;

/** `uncertain` is what rests on a further guess: the class of a nested element, or one that an annotation names. */
export interface ClassNeeds {
  readonly direct: readonly Need[];
  readonly uncertain: readonly Need[];
}

const ACCESSOR = /^(?:set|add|get|is|with)(?=[A-Z])|Property$/;
const SETTER = /^(?:set|add|with)[A-Z]/;
/** An abstract property with more reachable implementations has no default among them. */
const MOST_DEFAULTS = 8;

export function needsOfClass(inspection: Inspection, named: JavaType, words: ReadonlySet<string>): ClassNeeds {
  const seen = new Set([named]);
  const [direct, ...uncertain] = Array.from(visit());
  return { direct, uncertain: uncertain.flat() };

  function* visit(): Generator<Need[]> {
    for (const type of seen) {
      const { needs, further } = configure(inspection, type, words);
      for (const each of further) seen.add(each);
      yield needs;
    }
  }
}

/** The class by its name, and the ways to get an instance of it. */
export function needsToMake({ members }: Inspection, type: JavaType): Need[] {
  const constructors = type.isConcrete ? (members.constructors(type, 'Declared') ?? []) : [];
  const others = [...(members.methods(type, 'Declared') ?? []), ...(members.fields(type, 'Declared') ?? [])];
  const makers = [
    ...constructors.filter((each) => isPublic(each) || each.descriptor === '()V'),
    ...others.filter((each) => isFactoryOf(type, each)),
  ];
  return [
    { kind: 'class', type },
    ...(type.missingClass ? [] : makers).map((member): Need => ({ kind: 'access', member })),
  ];
}

/** Is a member's name, or that of its property, among the words of a file? */
export function isMentioned({ name }: Pick<Member, 'name'>, words: ReadonlySet<string>): boolean {
  return words.has(wordOf(name)) || words.has(wordOf(name.replace(ACCESSOR, '')));
}

export function isPublic({ flags }: Member | JavaType): boolean {
  return (flags & Access.Public) !== 0;
}

function configure(
  inspection: Inspection,
  type: JavaType,
  fileWords: ReadonlySet<string>,
): { needs: Need[]; further: JavaType[] } {
  const { members, ownership, build } = inspection;
  const isInProgram = (each: JavaType): boolean => ownership.ofType(each) !== 'jdk';
  if (!isInProgram(type) || type.missingClass) return { needs: [{ kind: 'class', type }], further: [] };

  const lineage = type.supertypes.filter((each) => isInProgram(each) && (each === type || !each.isInterface));
  // An annotation may name the property that the content of an element sets.
  const implied = new Set(
    lineage.flatMap(({ definition }) => annotationValuesOf(definition.attributes).strings).map(wordOf),
  );
  const declared = lineage.flatMap((each): Member[] => [
    ...(members.methods(each, 'Declared') ?? []),
    ...(members.fields(each, 'Declared') ?? []),
  ]);
  const constructors = type.isConcrete ? (members.constructors(type, 'Declared') ?? []) : [];
  const isSettable = (member: Member): boolean => isPublic(member) || ownership.ofType(member.owner) === 'own';
  const mentioned = declared.filter(
    (each) => isSettable(each) && (isMentioned(each, fileWords) || isMentioned(each, implied)),
  );
  const annotated = [...declared, ...constructors].filter((each) => annotationTypesOn(inspection, each).length > 0);
  const used = [
    ...declared.filter(
      (each) => each instanceof JavaMethod && isPublic(each) && /^set[A-Z]/.test(each.name) && each.arity === 2,
    ),
    ...mentioned,
    ...annotated,
  ];

  const propertyTypes = mentioned
    .flatMap((each) => (each instanceof JavaMethod && SETTER.test(each.name) ? each.parts.at(-2) : []) ?? [])
    .flatMap((descriptor) => build.hierarchy.findByDescriptor(descriptor) ?? [])
    .filter((each) => isInProgram(each) && !each.component);
  const converters = propertyTypes.flatMap(
    (each) => each.method('valueOf', `(Ljava/lang/String;)${each.descriptor}`) ?? [],
  );
  const namedByAnnotations = annotated
    .flatMap((member) => [member, ...annotationTypesOn(inspection, member)])
    .flatMap(({ definition }) => annotationValuesOf(definition.attributes).classes)
    .flatMap((name) => build.hierarchy.find(name) ?? []);
  const builders = annotated.flatMap((each) =>
    each instanceof JavaMethod && each.isStatic ? builderOf(inspection, each) : [],
  );

  return {
    needs: [
      ...needsToMake(inspection, type),
      ...[...used, ...converters].map((member): Need => ({ kind: 'access', member })),
    ],
    further: [
      ...propertyTypes.flatMap((each) => defaultsFor(inspection, each)),
      ...namedByAnnotations,
      ...builders,
    ].filter((each) => isInProgram(each) && !each.component),
  };
}

/** A public static method or constant that gives an instance of its own class. */
function isFactoryOf(type: JavaType, member: Member): boolean {
  if (!member.isStatic || !isPublic(member)) return false;
  if (!(member instanceof JavaMethod)) return member.descriptor === type.descriptor && !(member.flags & Access.Enum);
  return type.supertypes.some((each) => each.superclass && each.descriptor === member.returnType);
}

/** The annotations of libraries on a member or its parameters. Those of the JDK, such as `@Deprecated`, ask for nothing. */
function annotationTypesOn({ build, ownership }: Inspection, { definition: { attributes } }: Member): JavaType[] {
  return (unlessMalformed(() => [...annotationsOf(attributes), ...parameterAnnotationsOf(attributes)]) ?? [])
    .flatMap(({ type }) => build.hierarchy.find(type) ?? [])
    .filter((type) => ownership.ofType(type) !== 'jdk' && !/null/i.test(type.name));
}

/** The nested class that an annotated factory method returns. */
function builderOf({ build }: Inspection, { owner, returnType }: JavaMethod): JavaType[] {
  const name = typeNameOf(returnType);
  return name.startsWith(`${owner.name}$`) ? [build.hierarchy.find(name) ?? []].flat() : [];
}

/** The classes that a nested element with no class of its own can stand for: its type, or one that the library holds. */
function defaultsFor({ fixedPoint }: Inspection, type: JavaType): JavaType[] {
  const canBeMade = (each: JavaType): boolean => {
    const nullary = each.isConcrete ? each.method('<init>', '()V') : undefined;
    return nullary !== undefined && isPublic(nullary);
  };
  if (canBeMade(type)) return [type];
  const reachable = fixedPoint.classes.filter((each) => each.isSubtypeOf(type) && canBeMade(each));
  return reachable.length > MOST_DEFAULTS
    ? reachable.filter((each) => !fixedPoint.discoveries.isInstantiated(each))
    : reachable;
}
