/** Classes and members that are looked up or used by reflection, and not registered. What does not exist is a probe. */

import { groupBy } from '../../../model/collections.ts';
import type { Finding, ReflectionItem } from '../../../model/finding.ts';
import { classNamesOf } from '../../graal/class-lists.ts';
import { findByReflectionName } from '../../graal/plugins/dynamic/folding/class-calls.ts';
import { JavaField, JavaMethod, JavaType } from '../../jvm/types.ts';
import { SHOWN_ONE_BY_ONE } from '../folding.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { callsTo, callText, failure, type Lookup, lookupsAt, lookupsOf, mendedBy, uncertainty } from '../lookups.ts';
import { mergedMetadata } from '../merged-metadata.ts';
import { membersNamed } from '../values/jdk-calls.ts';
import { isKnownText } from '../values/value.ts';
import { doubtAbout } from './partial-names.ts';
import { ANY, CLASS, CLASS_LOOKUPS, MEMBER_LOOKUPS, type MemberLookup, USES } from './reflective-calls.ts';

type Member = JavaMethod | JavaField;

const ID = 'unregistered-reflection';
const NEW_INSTANCE = { kind: 'constructor', scopes: ['Declared'], uses: true } as const;

export const unregisteredReflection: Rule = (inspection) => {
  const classes = Object.entries(CLASS_LOOKUPS).flatMap(([target, index]) =>
    lookupsOf(inspection, [target], [index]).flatMap((lookup) => classFindings(inspection, lookup)),
  );
  const members = [
    ...MEMBER_LOOKUPS.flatMap((shape) =>
      lookupsOf(inspection, shape.targets, shape.indices).flatMap((lookup) =>
        memberFindings(inspection, lookup, shape),
      ),
    ),
    ...lookupsOf(inspection, [`${CLASS}#newInstance`], [0]).flatMap((lookup) =>
      // Null stands for an empty list of parameter types.
      memberFindings(inspection, { ...lookup, values: [...lookup.values, null] }, NEW_INSTANCE),
    ),
    ...lookupsOf(inspection, USES, [0]).flatMap((lookup) => useFindings(inspection, lookup)),
    ...listingFindings(inspection),
  ];
  return foldedByClass([...classes, ...members]);
};

/** A class that is not found, or that lacks many members, is one finding, whose fix has all the members. */
function foldedByClass(findings: readonly Finding[]): Finding[] {
  const groups = groupBy(findings, ({ metadata, severity }) => `${severity} ${metadata?.reflection?.[0].type}`);
  return [...groups.values()].flatMap((group) => {
    const [first] = group;
    const type = first.metadata?.reflection?.[0].type;
    const { size } = new Set(group.map(({ subject }) => subject));
    if (typeof type !== 'string' || (first.subject !== type && size <= SHOWN_ONE_BY_ONE)) return group;
    const message = `reflection will fail for ${size} members of ${type}, which are not registered`;
    const mended = { ...first, ...mendedBy({ reflection: mergedMetadata(group).reflection }) };
    return first.subject === type ? mended : { ...mended, subject: `${type} members`, message };
  });
}

/** The builder also lets a name find the types in registered signatures, and the supertypes of reachable classes. */
function isFound({ builder: { registries }, fixedPoint }: Inspection, type: JavaType): boolean {
  if (registries.isRegistered('reflection', type.name) || registries.reflection.isQueryable(type)) return true;
  const extendsIt = ({ superclass, interfaces }: JavaType): boolean => superclass === type || interfaces.includes(type);
  return fixedPoint.discoveries.isReachable(type) && fixedPoint.classes.some(extendsIt);
}

function isUsable({ builder }: Inspection, member: Member): boolean {
  const key = member instanceof JavaMethod ? member.name + member.descriptor : member.name;
  return builder.registries.isRegistered('reflection', member.owner.name, key);
}

function classFindings(inspection: Inspection, lookup: Lookup): Finding[] {
  const [name] = lookup.values;
  if (name === null) return [];
  const unregistered = (text: string): JavaType | undefined => {
    const type = findByReflectionName(inspection.build, text);
    return type && !isFound(inspection, type) ? type : undefined;
  };
  if (!isKnownText(name)) {
    const doubt = doubtAbout(inspection, lookup, name, {
      namesIn: classNamesOf,
      isRegistered: (it) => !unregistered(it),
    });
    return doubt ? uncertainty(inspection, lookup.call, ID, doubt) : [];
  }
  const type = unregistered(name);
  if (!type) return [];
  const message = `${callText(lookup.call)} will not find ${type.name}, which is not registered for reflection`;
  return [
    failure(inspection, lookup.origin, {
      id: ID,
      subject: type.name,
      message,
      metadata: { reflection: [{ type: type.name }] },
    }),
  ];
}

function memberFindings(
  inspection: Inspection,
  lookup: Lookup,
  { kind, scopes, uses }: Pick<MemberLookup, 'kind' | 'scopes' | 'uses'>,
): Finding[] {
  const { members } = inspection;
  const { reflection } = inspection.builder.registries;
  const [type, ...args] = lookup.values;
  const lists = scopes.map((scope) => membersNamed(members, scope, kind, type, args));
  const found = lists.find((list) => list?.length !== 0);
  if (!lists[0]) {
    const what = type instanceof JavaType ? `the name of the ${kind} of ${type.name}` : 'the class';
    return uncertainty(inspection, lookup.call, ID, `${what} is only known at run time`);
  }
  // Of overloads that cannot be told apart, one that is registered is taken to be the one that is meant.
  if (!found || found.some((member) => isUsable(inspection, member) || (!uses && reflection.isQueryable(member))))
    return [];
  return found.flatMap((member) => memberFailure(inspection, lookup, member));
}

/** A member that a look-up finds may still lack the code or the offset that its use needs. */
function useFindings(inspection: Inspection, lookup: Lookup): Finding[] {
  const [member] = lookup.values;
  if (!(member instanceof JavaMethod || member instanceof JavaField)) return [];
  const { owner, name } = member;
  const namesakes = member instanceof JavaMethod ? owner.methods.filter((method) => method.name === name) : [member];
  return namesakes.some((each) => isUsable(inspection, each)) ? [] : memberFailure(inspection, lookup, member);
}

/** A library that is handed `String.class` or its like nearly always treats it apart, before it comes to reflection. */
function isSpecialCase({ ownership }: Inspection, { call }: Lookup, type: JavaType): boolean {
  return ownership.ofType(type) === 'jdk' && ownership.ofType(call.method.owner) !== 'own';
}

function memberFailure(inspection: Inspection, lookup: Lookup, member: Member): Finding[] {
  const { call, origin } = lookup;
  const { owner, name } = member;
  if (isSpecialCase(inspection, lookup, owner)) return [];
  const parameterTypes = member instanceof JavaMethod ? member.signature.parameters : undefined;
  const item: ReflectionItem = parameterTypes
    ? { type: owner.name, methods: [{ name, parameterTypes }] }
    : { type: owner.name, fields: [{ name }] };
  const text = `${name === '<init>' ? `new ${owner.name}` : `${owner.name}.${name}`}${parameterTypes ? `(${parameterTypes.join(', ')})` : ''}`;
  const message = `${callText(call)} will fail for ${text}, which is not registered for reflection`;
  return [failure(inspection, origin, { id: ID, subject: `${member}`, message, metadata: { reflection: [item] } })];
}

/** `getDeclaredFields` and its kin leave out what is not registered, and do not complain. */
function listingFindings(inspection: Inspection): Finding[] {
  const { members } = inspection;
  const { reflection } = inspection.builder.registries;
  return ANY.flatMap((scope) =>
    (['Methods', 'Constructors', 'Fields'] as const).flatMap((group) => {
      const list = { Methods: members.methods, Constructors: members.constructors, Fields: members.fields }[group];
      const calls = callsTo(inspection, [`${CLASS}#get${scope === 'Declared' ? scope : ''}${group}`]);
      return calls
        .flatMap((call) => lookupsAt(inspection, call, [0]))
        .flatMap((lookup) => {
          const [type] = lookup.values;
          if (type === null || (type instanceof JavaType && isSpecialCase(inspection, lookup, type))) return [];
          if (!(type instanceof JavaType))
            return uncertainty(inspection, lookup.call, ID, 'the class is only known at run time');
          const own = (list(type, scope) ?? []).filter(({ owner }) => owner === type);
          if (own.length === 0 || own.some((member) => reflection.isQueryable(member))) return [];
          const message = `${callText(lookup.call)} will list none of the ${group.toLowerCase()} of ${type.name}, which are not registered for reflection`;
          const metadata = { reflection: [{ type: type.name, [`all${scope}${group}`]: true }] };
          return failure(inspection, lookup.origin, {
            id: ID,
            subject: `${type.name} ${group.toLowerCase()}`,
            message,
            metadata,
          });
        });
    }),
  );
}
