/** Reflection and method handles into a package that is not exported, or not open, to the code that does it. */
import type { Denial } from '../../../model/access.ts';
import { grantOf } from '../../../model/access.ts';
import type { Finding } from '../../../model/finding.ts';
import type { Use } from '../../input/modules/access.ts';
import { JavaType } from '../../jvm/types.ts';
import type { Site } from '../../pointsto/call-graph.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { callsTo, callText, type Lookup, lookupsAt, lookupsOf } from '../lookups.ts';
import { isMember, isPublic, type Member } from '../members.ts';
import { methodsOf } from '../run-time/reflective-calls.ts';
import { locate } from '../sites.ts';
import { isKnownText, isList, type Value } from '../values/value.ts';
import { callerOf, findingsOf, JVM_ONLY, MAY_FAIL, PROBE, type Verdict, WILL_FAIL } from './denials.ts';
import { despiteOwnGrants, isGrantedByBuilder } from './run-time-grants.ts';

const REFLECT = 'java.lang.reflect';
const SET_ACCESSIBLE = ['AccessibleObject', 'Constructor', 'Field', 'Method'].map(
  (name) => `${REFLECT}.${name}#setAccessible`,
);
const ASKS_FIRST = methodsOf(`${REFLECT}.AccessibleObject`, 'trySetAccessible canAccess');
const MEMBER_USES = [
  `${REFLECT}.Method#invoke(Ljava/lang/Object;[Ljava/lang/Object;)`,
  `${REFLECT}.Constructor#newInstance`,
  'java.lang.Class#newInstance',
  ...['', 'Boolean', 'Byte', 'Char', 'Short', 'Int', 'Long', 'Float', 'Double'].flatMap((type) =>
    methodsOf(`${REFLECT}.Field`, `get${type} set${type}`),
  ),
];
const HANDLE_LOOKUPS = methodsOf(
  'java.lang.invoke.MethodHandles$Lookup',
  'findVirtual findStatic findSpecial findConstructor findGetter findSetter findStaticGetter findStaticSetter ' +
    'findVarHandle findStaticVarHandle findClass accessClass unreflect unreflectConstructor unreflectGetter ' +
    'unreflectSetter unreflectVarHandle',
);
const CATCHES_REFUSAL = /\b(Throwable|(Runtime|InaccessibleObject)?Exception)$/;
const PRIVATE_LOOKUP = 'java.lang.invoke.MethodHandles#privateLookupIn';

/** One call, with one class that it can be given. */
interface Attempt extends Lookup {
  readonly use: Use;
  readonly type: JavaType;
  /** The classes whose rights it can have. It fails only if all are refused. */
  readonly users: readonly string[];
}

export const refusedReflection: Rule = (inspection) => {
  const attempts = [...unlockings(inspection), ...memberUses(inspection), ...handleLookups(inspection)];
  const refused = attempts.flatMap((attempt) => {
    const denial = denialOf(inspection, attempt);
    return denial ? { attempt, denial } : [];
  });
  // Opening a package exports it too, so that one fix is enough.
  const toOpen = new Set(
    refused.flatMap(({ denial }) => denial.missing.flatMap((it) => (it.kind === 'opens' ? grantOf(it) : []))),
  );
  return refused.flatMap(({ attempt, denial }) => {
    const missing = denial.missing.filter((it) => it.kind !== 'exports' || !toOpen.has(grantOf(it)));
    return missing.length > 0 ? findingsFor(inspection, attempt, { ...denial, missing }) : [];
  });
};

function denialOf(inspection: Inspection, { users, use, type }: Attempt): Denial | undefined {
  const denials = users.map((user) => inspection.build.program.access.denialOf(user, use, type.element.name));
  return denials.every(Boolean) ? despiteOwnGrants(inspection, denials[0]) : undefined;
}

function isOpenToAll(member: Member): boolean {
  return isPublic(member) && isPublic(member.owner);
}

function unlockings(inspection: Inspection): Attempt[] {
  return lookupsOf(inspection, SET_ACCESSIBLE, [0, 1]).flatMap((lookup) => {
    const [subject, flag] = lookup.values;
    const members = flag === 0 ? [] : (isList(subject) ? subject : [subject]).filter(isMember);
    return members.map((member): Attempt => {
      const use = isOpenToAll(member) ? 'reflection' : 'deep-reflection';
      return { ...lookup, use, type: member.owner, users: [callerOf(lookup.call.method)] };
    });
  });
}

/** A member that is not public needs `setAccessible`, which is where it fails. */
function memberUses(inspection: Inspection): Attempt[] {
  const careful = new Set(callsTo(inspection, ASKS_FIRST).map(({ method }) => method));
  return lookupsOf(inspection, MEMBER_USES, [0]).flatMap((lookup): Attempt[] => {
    const [subject] = lookup.values;
    const member = subject instanceof JavaType ? subject.method('<init>', '()V') : subject;
    if (!isMember(member) || !isOpenToAll(member) || careful.has(lookup.call.method)) return [];
    return [{ ...lookup, use: 'reflection', type: member.owner, users: [callerOf(lookup.call.method)] }];
  });
}

/** A `Lookup` has the rights of the class that made it, which is taken to be the one that it can be followed back to. */
function handleLookups(inspection: Inspection): Attempt[] {
  const attempts = (targets: readonly string[], use: Use, lookupAt: number, subjectAt: number): Attempt[] =>
    callsTo(inspection, targets).flatMap((call) => {
      const makers = lookupsAt(inspection, call, [lookupAt]).map(({ origin }) => callerOf(origin.method));
      return lookupsAt(inspection, call, [subjectAt]).flatMap((lookup) => {
        const type = classIn(inspection, lookup.values[0]);
        return type && makers.length > 0 ? { ...lookup, use, type, users: makers } : [];
      });
    });
  return [...attempts([PRIVATE_LOOKUP], 'private-lookup', 1, 0), ...attempts(HANDLE_LOOKUPS, 'linking', 0, 1)];
}

function classIn({ build }: Inspection, value: Value): JavaType | undefined {
  // A member that was made accessible is not checked again, and one that is not public must have been.
  if (isMember(value)) return isOpenToAll(value) ? value.owner : undefined;
  if (isKnownText(value)) return build.hierarchy.find(value);
  return value instanceof JavaType ? value : undefined;
}

function findingsFor(inspection: Inspection, { call, origin, type, use }: Attempt, denial: Denial): Finding[] {
  // A handle that the builder could not fold is not registered, so what it opens later comes too late.
  const worksInImage = use !== 'linking' && denial.missing.every((each) => isGrantedByBuilder(inspection, each));
  const exception = call.target.name === 'setAccessible' ? 'InaccessibleObjectException' : 'IllegalAccessException';
  const outcome = worksInImage
    ? `${callText(call)} works in the image, and on the JVM will throw ${exception} for ${type.name}`
    : `${callText(call)} will throw ${exception} for ${type.name}`;
  const verdict = worksInImage ? JVM_ONLY : verdictOn(inspection, call, origin, type);
  return findingsOf(inspection, { denial, outcome, ...verdict, ...locate(inspection.build, origin) });
}

/** Is it within a `try` that catches the refusal? */
function isGuarded({ method, bci }: Site): boolean {
  const { code } = method.definition;
  return (code?.handlers ?? []).some(
    ({ start, end, catchType }) =>
      start <= bci &&
      bci < end &&
      catchType !== 0 &&
      CATCHES_REFUSAL.test(`${code?.context.pool.className(catchType)}`),
  );
}

/** A library that is handed a class of the JDK nearly always treats it as a special case, before it comes to reflection. */
function verdictOn({ ownership }: Inspection, call: Site, origin: Site, type: JavaType): Verdict {
  const isOwn = (each: JavaType): boolean => ownership.ofType(each) === 'own';
  if (isOwn(call.method.owner)) return ownership.ofType(type) === 'jdk' && isGuarded(call) ? PROBE : WILL_FAIL;
  if (isOwn(origin.method.owner)) return ownership.ofType(type) === 'jdk' ? PROBE : WILL_FAIL;
  return isOwn(type) ? MAY_FAIL : PROBE;
}
