/**
 * What a library does with a class that a file names: it makes an instance, calls its setters, reads the properties
 * that the file mentions, and serves the members that have annotations.
 */
import { typeNameOf } from '../../../model/descriptors.ts';
import { Access } from '../../input/classfile/access.ts';
import { JavaMethod, type JavaType } from '../../jvm/types.ts';
import { annotationsIn } from '../annotations.ts';
import type { Need } from '../demands/demand.ts';
import type { Inspection } from '../inspection.ts';
import { isMentioned, isPublic, isSetter, type Member, wordOf } from '../members.ts';
import { stringsInAnnotations } from '../strings.ts';

/** `uncertain` is what rests on a further guess: the class of a nested element, or one that an annotation names. */
export interface ClassNeeds {
  readonly direct: readonly Need[];
  readonly uncertain: readonly Need[];
}

/** An abstract property with more reachable implementations has no default among them. */
const MOST_DEFAULTS = 8;

export function needsOfClass(
  inspection: Inspection,
  named: JavaType,
  words: ReadonlySet<string>,
  isNamedByUser: boolean,
): ClassNeeds {
  if (inspection.ownership.ofType(named) === 'jdk') {
    // A library lists the JDK's classes to test for them or to forbid them.
    const used = isNamedByUser ? usedOfJdk(inspection, named, words) : [];
    return { direct: [{ kind: 'class', type: named }], uncertain: used.map((member) => ({ kind: 'access', member })) };
  }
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

function configure(
  inspection: Inspection,
  type: JavaType,
  fileWords: ReadonlySet<string>,
): { needs: Need[]; further: JavaType[] } {
  const { members, ownership, build } = inspection;
  const annotations = annotationsIn(inspection);
  const isInProgram = (each: JavaType): boolean => ownership.ofType(each) !== 'jdk';
  if (type.missingClass) return { needs: [{ kind: 'class', type }], further: [] };

  const lineage = type.supertypes.filter((each) => isInProgram(each) && (each === type || !each.isInterface));
  // An annotation may name the property that the content of an element sets.
  const implied = new Set(lineage.flatMap(stringsInAnnotations).map(wordOf));
  const declared = lineage.flatMap((each): Member[] => [
    ...(members.methods(each, 'Declared') ?? []),
    ...(members.fields(each, 'Declared') ?? []),
  ]);
  const constructors = type.isConcrete ? (members.constructors(type, 'Declared') ?? []) : [];
  const isSettable = (member: Member): boolean => isPublic(member) || ownership.ofType(member.owner) === 'own';
  const mentioned = declared.filter(
    (each) => isSettable(each) && (isMentioned(each, fileWords) || isMentioned(each, implied)),
  );
  const annotated = [...declared, ...constructors].filter(annotations.isAnnotated);
  const used = [
    ...declared.filter(
      (each) => each instanceof JavaMethod && isPublic(each) && /^set[A-Z]/.test(each.name) && each.arity === 2,
    ),
    ...mentioned,
    ...annotated,
  ];

  const propertyTypes = mentioned
    .flatMap((each) => (isSetter(each) ? each.parts.at(-2) : []) ?? [])
    .flatMap((descriptor) => build.hierarchy.findByDescriptor(descriptor) ?? [])
    .filter((each) => isInProgram(each) && !each.component);
  const converters = propertyTypes.flatMap(
    (each) => each.method('valueOf', `(Ljava/lang/String;)${each.descriptor}`) ?? [],
  );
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
      ...annotated.flatMap(annotations.classesNamedOn),
      ...builders,
    ].filter((each) => isInProgram(each) && !each.component),
  };
}

/** It is made empty, or an expression takes a constant or a static method from it. */
function usedOfJdk({ members }: Inspection, type: JavaType, words: ReadonlySet<string>): Member[] {
  const others = [...(members.methods(type, 'Public') ?? []), ...(members.fields(type, 'Public') ?? [])];
  return [
    ...(type.isConcrete ? (members.constructors(type, 'Public') ?? []) : []).filter(
      ({ descriptor }) => descriptor === '()V',
    ),
    ...others.filter((each) => each.isStatic && isMentioned(each, words)),
  ];
}

/** A public static method or constant that gives an instance of its own class. */
function isFactoryOf(type: JavaType, member: Member): boolean {
  if (!member.isStatic || !isPublic(member)) return false;
  if (!(member instanceof JavaMethod)) return member.descriptor === type.descriptor && !(member.flags & Access.Enum);
  return type.supertypes.some((each) => each.superclass && each.descriptor === member.returnType);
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
