/**
 * What registering for reflection brings into an image. A member that can be looked up needs the types of its signature
 * and its annotations. An annotation is a proxy at run time, and a proxy's methods are reflective objects in turn.
 */

import { allOrNone, memoized } from '../../../../model/collections.ts';
import type { TypeFlag } from '../../../../model/metadata.ts';
import { Access } from '../../../input/classfile/access.ts';
import {
  type Attributes,
  classAttribute,
  classListAttribute,
  recordComponentsOf,
} from '../../../input/classfile/attributes.ts';
import { type JavaField, type JavaMethod, JavaType } from '../../../jvm/types.ts';
import type { Fact } from '../../../pointsto/listener.ts';
import type { Provenance } from '../../../pointsto/provenance.ts';
import type { Build } from '../../build.ts';
import type { Members, Scope } from './members.ts';
import { annotationTypesOf, findAll, readAttributes, signatureTypesOf } from './mentions.ts';
import { impliedBy, impliedWith } from './provenance.ts';
import { defineProxyClass } from './proxy-class.ts';
import type { RegistrationLog } from './registration-log.ts';

export type MemberGroup = TypeFlag | `queryAll${Scope}Fields`;

export interface MemberRegistry {
  type(type: JavaType, provenance: Provenance): Fact[];
  /** The method or constructor can be invoked. */
  method(method: JavaMethod, provenance: Provenance): Fact[];
  /** The field can be read and written. */
  field(field: JavaField, provenance: Provenance): Fact[];
}

export interface ReflectionRegistry extends MemberRegistry {
  /** The member can be looked up, and not used. */
  query(member: JavaMethod | JavaField, provenance: Provenance): Fact[];
  /** Can the member be looked up? For a type: does such a member name it? That lets `Class.forName` find it too. */
  isQueryable(subject: JavaType | JavaMethod | JavaField): boolean;
  /** All for which `isQueryable` holds. */
  readonly queryable: ReadonlySet<JavaType | JavaMethod | JavaField>;
  /** A whole group of members, as a flag of a metadata file names it. */
  all(type: JavaType, group: MemberGroup, provenance: Provenance): Fact[];
  /** The annotations in a table of attributes can be read. */
  annotations(attributes: Attributes | undefined, provenance: Provenance): Fact[];
  /** Defines the proxy class for a list of interfaces. There is no class if the JDK would refuse the list. */
  proxy(interfaces: readonly JavaType[], provenance: Provenance): { type?: JavaType; facts: Fact[] };
}

const IN_EVERY_IMAGE = new Set([
  'java.lang.Object',
  'java.lang.String',
  'java.lang.Class',
  'java.lang.InterruptedException',
]);

export function createReflection(build: Build, members: Members, log: RegistrationLog): ReflectionRegistry {
  const { hierarchy } = build;
  const described = new Set<JavaType | JavaMethod | JavaField>();
  const annotationTypes = new Set<JavaType>();
  /** The types for which each registration has already given a fact. One fact for each pair is enough. */
  const namedFor = new WeakMap<Provenance, Set<JavaType>>();
  const mentionsOf = memoized((member: JavaMethod | JavaField) => {
    const { owner, definition } = member;
    const signature = readAttributes(build, owner, () => signatureTypesOf(hierarchy, member));
    const annotated = readAttributes(build, owner, () => annotationTypesOf(hierarchy, definition.attributes));
    for (const each of [member, ...signature]) described.add(each);
    return { annotated, types: [...signature, ...annotated].filter(({ name }) => !IN_EVERY_IMAGE.has(name)) };
  });

  function type(subject: JavaType, provenance: Provenance): Fact[] {
    if (subject.isPrimitive || isDeleted(build, subject)) return [];
    log.record('reflection', subject.name, undefined, provenance);
    return [{ kind: 'reachable', type: subject, ...provenance }];
  }

  function query(member: JavaMethod | JavaField, provenance: Provenance): Fact[] {
    if (isDeleted(build, member)) return [];
    const { annotated, types } = mentionsOf(member);
    if (types.length === 0) return [];
    const named = namedFor.get(provenance) ?? new Set();
    namedFor.set(provenance, named);
    const facts = annotated.flatMap(annotationProxy);
    let implied: Provenance | undefined;
    for (const mentioned of types) {
      if (named.has(mentioned)) continue;
      named.add(mentioned);
      implied ??= impliedWith(
        provenance,
        `a member of ${member.owner.name} names it, and is registered for reflection`,
      );
      facts.push({ kind: 'reachable', type: mentioned, ...implied });
    }
    return facts;
  }

  function method(subject: JavaMethod, provenance: Provenance): Fact[] {
    if (isDeleted(build, subject)) return [];
    log.record('reflection', subject.owner.name, subject.name + subject.descriptor, provenance);
    // A method handle can call the method itself, even where every instance overrides it.
    const exact: Fact[] = subject.isVirtual ? [{ kind: 'invoked', method: subject, ...provenance }] : [];
    return [...invocationFacts(subject, provenance), ...exact, ...query(subject, provenance)];
  }

  function field(subject: JavaField, provenance: Provenance): Fact[] {
    if (isDeleted(build, subject)) return [];
    log.record('reflection', subject.owner.name, subject.name, provenance);
    return [...accessFacts(subject, provenance), ...query(subject, provenance)];
  }

  function annotations(attributes: Attributes | undefined, provenance: Provenance): Fact[] {
    return annotationTypesOf(hierarchy, attributes).flatMap((named) => [
      { kind: 'reachable', type: named, ...provenance },
      ...annotationProxy(named),
    ]);
  }

  function annotationProxy(named: JavaType): Fact[] {
    if (!(named.flags & Access.Annotation) || annotationTypes.has(named)) return [];
    annotationTypes.add(named);
    return proxy([named], impliedBy(named, 'an annotation is a proxy at run time')).facts;
  }

  function proxy(interfaces: readonly JavaType[], provenance: Provenance): { type?: JavaType; facts: Fact[] } {
    const methods = allOrNone(interfaces.map((each) => members.methods(each, 'Public')))?.flat();
    const generated = methods && defineProxyClass(hierarchy, interfaces, methods);
    if (!generated) return { facts: [] };
    log.record('proxy', interfaces.map(({ name }) => name).join(','), undefined, provenance);
    const forwarded = impliedBy(generated, 'a proxy hands its methods to its handler');
    const facts = [
      ...invocationFacts(generated.methods[0], provenance),
      ...methods.flatMap((each) => method(each, forwarded)),
    ];
    return { type: generated, facts };
  }

  function related(
    owner: JavaType,
    types: readonly JavaType[] | undefined,
    relation: string,
    provenance: Provenance,
  ): Fact[] {
    const implied = impliedWith(provenance, `it is ${relation} of ${owner.name}, which is registered for reflection`);
    return (types ?? []).flatMap((each) => (each === owner ? [] : type(each, implied)));
  }

  function nestOf(subject: JavaType): JavaType[] {
    const [host = subject] = findAll(hierarchy, [classAttribute(subject.definition.attributes, 'NestHost')]);
    return [host, ...findAll(hierarchy, classListAttribute(host.definition.attributes, 'NestMembers'))];
  }

  function recordComponents(subject: JavaType, provenance: Provenance): Fact[] {
    return recordComponentsOf(subject.definition.attributes).flatMap(({ name, descriptor, attributes }) => {
      const accessor = subject.method(name, `()${descriptor}`);
      return [...(accessor ? query(accessor, provenance) : []), ...annotations(attributes, provenance)];
    });
  }

  function all(subject: JavaType, group: MemberGroup, provenance: Provenance): Fact[] {
    const scope = group.includes('Public') ? 'Public' : 'Declared';
    const queried = group.startsWith('query');
    if (group.endsWith('Fields')) {
      return members.fields(subject, scope)?.flatMap((each) => (queried ? query : field)(each, provenance)) ?? [];
    }
    if (group.endsWith('Methods') || group.endsWith('Constructors')) {
      const list = group.endsWith('Methods') ? members.methods(subject, scope) : members.constructors(subject, scope);
      return list?.flatMap((each) => (queried ? query : method)(each, provenance)) ?? [];
    }
    switch (group) {
      case 'allDeclaredClasses':
      case 'allPublicClasses':
        return related(subject, members.classes(subject, scope), 'a member class', provenance);
      case 'allNestMembers':
        return related(subject, nestOf(subject), 'a nestmate', provenance);
      case 'allPermittedSubclasses': {
        const permitted = classListAttribute(subject.definition.attributes, 'PermittedSubclasses');
        return related(subject, findAll(hierarchy, permitted), 'a permitted subclass', provenance);
      }
      case 'allRecordComponents':
        return recordComponents(subject, provenance);
      case 'unsafeAllocated':
        return [{ kind: 'instantiated', type: subject, ...provenance }];
      default:
        return [];
    }
  }

  return {
    type,
    method,
    field,
    query,
    isQueryable: (subject) => described.has(subject),
    queryable: described,
    annotations,
    proxy,
    all: (subject, group, provenance) => readAttributes(build, subject, () => all(subject, group, provenance)),
  };
}

/** What a substitution deletes cannot be registered, and the builder skips it silently. */
export function isDeleted({ deletions }: Build, subject: JavaType | JavaMethod | JavaField): boolean {
  if (deletions.size === 0) return false;
  if (subject instanceof JavaType) return deletions.has(subject.name);
  return deletions.has(subject.owner.name) || deletions.has(subject.toString());
}

/** A call from outside the bytecode, with any arguments. A constructor makes its own receiver. */
export function invocationFacts(method: JavaMethod, provenance: Provenance): Fact[] {
  const { owner } = method;
  const invoked: Fact = { kind: 'invoked', method, virtual: method.isVirtual, ...provenance };
  if (method.name !== '<init>') return [{ kind: 'reachable', type: owner, ...provenance }, invoked];
  return owner.isConcrete ? [{ kind: 'instantiated', type: owner, ...provenance }, invoked] : [];
}

/** Reads and writes from outside the bytecode, with any value. */
export function accessFacts(field: JavaField, provenance: Provenance): Fact[] {
  return [
    { kind: 'reachable', type: field.owner, ...provenance },
    { kind: 'read', field, ...provenance },
    { kind: 'stored', field, ...provenance },
  ];
}
