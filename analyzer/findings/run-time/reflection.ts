/** The classes and members that reflection reaches by values that the tracer knows. What does not exist is a probe. */
import type { Finding } from '../../../model/finding.ts';
import { packageOf } from '../../../model/names.ts';
import { JavaType } from '../../jvm/types.ts';
import type { Demand, DemandSource, Need } from '../demands/demand.ts';
import { type Inspection, perInspection, type Rule } from '../inspection.ts';
import { demandOf, type Lookup, lookupsOf, uncertainty } from '../lookups.ts';
import { stringsOfClass } from '../strings.ts';
import { isMember, type MemberKind, membersNamed, namesOneMember } from '../values/reflection-models.ts';
import { isKnownText } from '../values/value.ts';
import {
  ALLOCATIONS,
  CLASS_LOOKUPS,
  LISTINGS,
  MEMBER_LOOKUPS,
  type MemberLookup,
  NEW_ARRAY,
  NEW_INSTANCE,
  USES,
} from './reflective-calls.ts';

const ID = 'unregistered-reflection';
const UNKNOWN_CLASS = 'the class is only known at run time';

export function reflectionDemands(inspection: Inspection): DemandSource {
  return { start: () => outcomesOf(inspection).filter((each) => 'need' in each) };
}

export const unknownReflection: Rule = (inspection) => outcomesOf(inspection).filter((each) => 'id' in each);

/** The kinds of members that code uses where the tracer has lost them. Any that is looked up may be used there. */
export const openUsesOf = perInspection((inspection) => {
  const isOpen = ({ values: [member] }: Lookup): boolean => member === undefined;
  return new Set(
    USES.filter(({ targets, index }) => lookupsOf(inspection, targets, [index]).some(isOpen)).map(({ kind }) => kind),
  );
});

/** A demand where the values are known, and else a note. */
type Outcome = Demand | Finding;

const outcomesOf = perInspection((inspection): Outcome[] => [
  ...Object.entries(CLASS_LOOKUPS).flatMap(([target, index]) =>
    lookupsOf(inspection, [target], [index]).flatMap((lookup) => ofClass(inspection, lookup)),
  ),
  ...MEMBER_LOOKUPS.flatMap((shape) =>
    lookupsOf(inspection, shape.targets, shape.indices).flatMap((lookup) => ofMembers(inspection, lookup, shape)),
  ),
  ...lookupsOf(inspection, [NEW_INSTANCE], [0]).flatMap((lookup) =>
    // Null stands for an empty list of parameter types.
    ofMembers(
      inspection,
      { ...lookup, values: [...lookup.values, null] },
      { kind: 'constructor', scopes: ['Declared'], uses: true },
    ),
  ),
  ...USES.flatMap(({ targets, index }) =>
    lookupsOf(inspection, targets, [index]).flatMap((lookup) => {
      const [member] = lookup.values;
      return isMember(member) ? demandOn(inspection, lookup, member.owner, { kind: 'access', member }) : [];
    }),
  ),
  ...LISTINGS.flatMap(({ target, scope, group }) =>
    lookupsOf(inspection, [target], [0]).flatMap((lookup): Outcome[] => {
      const [type] = lookup.values;
      if (type instanceof JavaType)
        return isListedByChance(inspection, lookup, type)
          ? []
          : [demandOn(inspection, lookup, type, { kind: 'listing', type, scope, group })];
      return type === null ? [] : uncertainty(inspection, lookup.call, ID, UNKNOWN_CLASS);
    }),
  ),
  ...ofKnownClass(inspection, ALLOCATIONS, 1, (type) => (type.isConcrete ? { kind: 'allocation', type } : undefined)),
  ...ofKnownClass(inspection, [NEW_ARRAY], 0, (type) => arrayNeedOf(inspection, type)),
]);

/** Reflection can make an array only of a class that the image has arrays of. */
export function arrayNeedOf({ build }: Inspection, component: JavaType): Need | undefined {
  const type = component.isPrimitive ? undefined : build.hierarchy.find(`${component.name}[]`);
  return type && !build.discoveries.isInstantiated(type) ? { kind: 'class', type } : undefined;
}

/** A library nearly always has a way apart for `String.class` and its like, or a fallback for another JDK. */
function demandOn(inspection: Inspection, lookup: Lookup, type: JavaType, need: Need): Demand {
  const { ownership } = inspection;
  const demand = demandOf(inspection, lookup, need);
  const isSpecialCase = ownership.ofType(type) === 'jdk' && ownership.ofType(lookup.call.method.owner) !== 'own';
  return isSpecialCase ? { ...demand, likelihood: 'possible' } : demand;
}

/** A class of the JDK that is handed to a library's general code. */
function isListedByChance({ ownership }: Inspection, { call, origin }: Lookup, type: JavaType): boolean {
  return (
    ownership.ofType(type) === 'jdk' && ownership.ofType(call.method.owner) !== 'own' && origin.method !== call.method
  );
}

function ofKnownClass(
  inspection: Inspection,
  targets: readonly string[],
  index: number,
  needOf: (type: JavaType) => Need | undefined,
): Demand[] {
  return lookupsOf(inspection, targets, [index]).flatMap((lookup) => {
    const [type] = lookup.values;
    // Binding tells better which of the classes that go a long way through a library get there.
    const need = type instanceof JavaType && !lookup.isGuess ? needOf(type) : undefined;
    return need && type instanceof JavaType ? demandOn(inspection, lookup, type, need) : [];
  });
}

function ofClass(inspection: Inspection, lookup: Lookup): Outcome[] {
  const [name] = lookup.values;
  const types = name === null ? [] : inspection.patterns.classes(name);
  if (!types) return uncertainty(inspection, lookup.call, ID, 'the name is only known at run time');
  const isGuess = lookup.isGuess || !isKnownText(name);
  return types.map((type) => {
    const demand = demandOn(inspection, { ...lookup, isGuess }, type, { kind: 'class', type });
    return isKnownText(name) && isPickedBySettings(inspection, lookup, type)
      ? { ...demand, likelihood: 'likely' }
      : demand;
  });
}

/**
 * A prepared library that builds the names of its classes from parts picks among many. Its metadata has those that its
 * own tests happened to use.
 */
function isPickedBySettings({ ownership }: Inspection, { call, origin }: Lookup, type: JavaType): boolean {
  const isInPackage =
    ownership.ofType(origin.method.owner) === 'prepared' && packageOf(type.name) === packageOf(call.method.owner.name);
  return (
    isInPackage && origin.method.owner === call.method.owner && !stringsOfClass(call.method.owner).includes(type.name)
  );
}

function ofMembers(
  inspection: Inspection,
  lookup: Lookup,
  { kind, scopes, uses }: Pick<MemberLookup, 'kind' | 'scopes' | 'uses'>,
): Outcome[] {
  const [type, ...args] = lookup.values;
  const lists = scopes.map((scope) => membersNamed(inspection.members, scope, kind, type, args));
  if (!lists[0]) return uncertainty(inspection, lookup.call, ID, unknownPartOf(kind, type));
  const found = lists.find((list) => list?.length !== 0) ?? [];
  const guessed = { ...lookup, isGuess: lookup.isGuess || (found.length > 1 && !namesOneMember(kind, args)) };
  return found.flatMap((member) => {
    const demand = demandOn(inspection, guessed, member.owner, { kind: uses ? 'access' : 'query', member });
    const mayBeUsed = !uses && openUsesOf(inspection).has(kind);
    return mayBeUsed ? [demand, { ...demand, need: { kind: 'access', member }, likelihood: 'possible' }] : demand;
  });
}

function unknownPartOf(kind: MemberKind, type: unknown): string {
  return type instanceof JavaType ? `the name of the ${kind} of ${type.name} is only known at run time` : UNKNOWN_CLASS;
}
