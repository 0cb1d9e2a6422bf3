/** The classes and members that reflection reaches by values that the tracer knows. What does not exist is a probe. */
import { unique } from '../../../model/collections.ts';
import type { Finding } from '../../../model/finding.ts';
import { packageOf } from '../../../model/names.ts';
import type { Scope } from '../../graal/plugins/dynamic/members.ts';
import { Op } from '../../ir/instructions.ts';
import { JavaType } from '../../jvm/types.ts';
import type { Demand, DemandSource, Need } from '../demands/demand.ts';
import { type Inspection, perInspection, type Rule } from '../inspection.ts';
import { demandOf, type Lookup, lookupsOf, uncertainty } from '../lookups.ts';
import { isMember } from '../members.ts';
import { stringsOfClass } from '../strings.ts';
import { type MemberKind, membersIn, membersNamed, namesOneMember } from '../values/reflection-models.ts';
import { isKnownText } from '../values/value.ts';
import {
  ALLOCATIONS,
  CLASS_LOOKUPS,
  LISTINGS,
  type Listing,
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

export const classLookupsOf = perInspection((inspection) =>
  Object.entries(CLASS_LOOKUPS).flatMap(([target, index]) => lookupsOf(inspection, [target], [index])),
);

/** The calls that load a class by a name that is not known. */
export const openClassLookupsOf = perInspection((inspection) => {
  const isOpen = ({ values: [name] }: Lookup): boolean => name !== null && !inspection.patterns.classes(name);
  return unique(
    classLookupsOf(inspection)
      .filter(isOpen)
      .map(({ call }) => call),
  );
});

/** A demand where the values are known, and else a note. */
type Outcome = Demand | Finding;

const outcomesOf = perInspection((inspection): Outcome[] => [
  ...classLookupsOf(inspection).flatMap((lookup) => ofClass(inspection, lookup)),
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
  ...LISTINGS.flatMap((listing) =>
    lookupsOf(inspection, [listing.target], [0]).flatMap((lookup) => ofListing(inspection, lookup, listing)),
  ),
  ...ofKnownClass(inspection, ALLOCATIONS, 1, (type) => (type.isConcrete ? [{ kind: 'allocation', type }] : [])),
  ...ofKnownClass(inspection, [NEW_ARRAY], 0, (type) => arrayNeedsOf(inspection, type)),
]);

/** Reflection can make an array only of a class that the image has arrays of. */
export function arrayNeedsOf({ build }: Inspection, component: JavaType): Need[] {
  const type = component.isPrimitive ? undefined : build.hierarchy.find(`${component.name}[]`);
  return type && !build.discoveries.isInstantiated(type) ? [{ kind: 'class', type }] : [];
}

/**
 * A library nearly always treats `String.class` and its like as special cases, or has a fallback for another JDK. And a
 * guess at what it does with its own classes is none of the user's making, even if it starts in the user's code.
 */
function demandOn(inspection: Inspection, lookup: Lookup, type: JavaType, need: Need): Demand {
  const { ownership } = inspection;
  const demand = demandOf(inspection, lookup, need);
  const kind = ownership.ofType(type);
  const isInternal = kind !== 'own' && lookup.isGuess && need.kind !== 'class';
  const isDoubtful = ownership.ofType(lookup.call.method.owner) !== 'own' && (kind === 'jdk' || isInternal);
  return isDoubtful ? { ...demand, likelihood: 'possible' } : demand;
}

function ofListing(inspection: Inspection, lookup: Lookup, { scope, group, kind }: Listing): Outcome[] {
  const { ofType } = inspection.ownership;
  const { call, origin, values } = lookup;
  const [type] = values;
  if (!(type instanceof JavaType)) return type === null ? [] : uncertainty(inspection, call, ID, UNKNOWN_CLASS);
  const listing = demandOn(inspection, lookup, type, { kind: 'listing', type, scope, group });
  // The tracer follows the members of any class but the JDK's to their uses.
  if (ofType(type) !== 'jdk') return [listing];
  const isHandedToLibrary = ofType(call.method.owner) !== 'own' && origin.method !== call.method;
  return isHandedToLibrary ? [] : [listing, ...ofAnyMember(inspection, lookup, scope, kind)];
}

/**
 * Code that has a class literal, and picks one of its members at run time, may use any. Of a class of the JDK that is
 * a constant or a static method, as of `java.sql.Types` or `Math`.
 */
function ofAnyMember(inspection: Inspection, lookup: Lookup, scope: Scope, kind: MemberKind): Demand[] {
  const { code, members, ownership } = inspection;
  const [type] = lookup.values;
  const call = code.instructionAt(lookup.call);
  const isLiteral = call?.body.ir.op(call.body.ir.operand(call.variable, 0)) === Op.Class;
  if (!isLiteral || !(type instanceof JavaType) || kind === 'constructor') return [];
  return membersIn(members, type, scope, kind === 'field' ? 'Fields' : 'Methods')
    .filter(({ owner, isStatic }) => isStatic || ownership.ofType(owner) !== 'jdk')
    .map((member) => ({ ...demandOf(inspection, lookup, { kind: 'access', member }), likelihood: 'possible' }));
}

function ofKnownClass(
  inspection: Inspection,
  targets: readonly string[],
  index: number,
  needsOf: (type: JavaType) => Need[],
): Demand[] {
  return lookupsOf(inspection, targets, [index]).flatMap((lookup) => {
    const [type] = lookup.values;
    // Binding tells better which of the classes that go a long way through a library get there.
    if (!(type instanceof JavaType) || lookup.isGuess) return [];
    return needsOf(type).map((need) => demandOn(inspection, lookup, type, need));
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
  if (!lists[0]) {
    const note = uncertainty(inspection, lookup.call, ID, unknownPartOf(kind, type));
    return [...note, ...ofAnyMember(inspection, lookup, scopes[0], kind)];
  }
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
