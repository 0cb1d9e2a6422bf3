/** Applies the entries of the reachability metadata: at the start, or when an entry's condition becomes reachable. */
import { allOrNone, append } from '../../../../model/collections.ts';
import { descriptorOf } from '../../../../model/descriptors.ts';
import type { Entry, MethodSelector, TypeEntry, TypeSelector } from '../../../../model/metadata.ts';
import { Access } from '../../../input/classfile/access.ts';
import type { JavaMethod, JavaType } from '../../../jvm/types.ts';
import type { Fact, Listener } from '../../../pointsto/listener.ts';
import type { Provenance } from '../../../pointsto/provenance.ts';
import type { Build } from '../../build.ts';
import { findMethod, type Members } from './members.ts';
import { impliedWith, writtenAt } from './provenance.ts';
import type { MemberGroup } from './reflection.ts';
import type { Registries } from './registries.ts';
import { serializedLambdaFacts } from './serialization.ts';

/** What an entry written with `type` lets the program look up. */
export const QUERIES: readonly MemberGroup[] = [
  'allDeclaredClasses',
  'allPublicClasses',
  'allRecordComponents',
  'allPermittedSubclasses',
  'allNestMembers',
  'queryAllDeclaredConstructors',
  'queryAllDeclaredMethods',
  'queryAllPublicMethods',
  'queryAllDeclaredFields',
  'queryAllPublicFields',
];

type Effect = (provenance: Provenance) => Fact[];

export function metadataListener(build: Build, registries: Registries): Listener {
  const { metadata } = build.request;
  const unconditional: [Entry, Effect][] = [];
  const conditional = new Map<string, [Entry, Effect][]>();

  function when(entry: Entry, effect: Effect): void {
    if (entry.condition === undefined) unconditional.push([entry, effect]);
    else append(conditional, entry.condition, [entry, effect]);
  }

  for (const entry of metadata.reflection) {
    when(entry, (provenance) => reflectionFacts(build, registries, entry, provenance));
    if (entry.complete) unconditional.push([entry, (provenance) => eagerFacts(build, registries, entry, provenance)]);
  }
  for (const entry of metadata.jni) when(entry, (provenance) => jniFacts(build, registries, entry, provenance));
  for (const { type, ...entry } of metadata.serialization) {
    when(entry, (provenance) => serializationFacts(build, registries, type, provenance));
  }
  for (const entry of metadata.bundles) when(entry, (provenance) => registries.resources.bundle(entry, provenance));

  return {
    start: () => unconditional.flatMap(([entry, effect]) => effect(writtenAt(entry.place))),
    typeReachable: (type) =>
      conditional.get(type.name)?.flatMap(([entry, effect]) => effect(writtenAt(entry.place, type))),
  };
}

/** An entry for a class that is missing is skipped silently: metadata often covers optional dependencies. */
function selectType(
  { hierarchy }: Build,
  { reflection }: Registries,
  selector: TypeSelector,
  provenance: Provenance,
): { type?: JavaType; facts: Fact[] } {
  switch (selector.kind) {
    case 'named':
      return { type: hierarchy.find(selector.name), facts: [] };
    case 'proxy': {
      const interfaces = allOrNone(selector.interfaces.map((name) => hierarchy.find(name)));
      return interfaces ? reflection.proxy(interfaces, provenance) : { facts: [] };
    }
    case 'lambda': {
      // A lambda's class has no members that its interface lacks, and is in the image when the code that makes it is.
      const host = hierarchy.find(selector.declaringClass);
      return { facts: host ? [{ kind: 'reachable', type: host, ...provenance }] : [] };
    }
  }
}

/** What an entry written with `type` brings whether or not its condition is met. */
function eagerFacts(
  { hierarchy }: Build,
  { reflection }: Registries,
  entry: TypeEntry,
  provenance: Provenance,
): Fact[] {
  const { type: selector, condition } = entry;
  const guard = condition === undefined ? undefined : hierarchy.find(condition);
  if (condition !== undefined && !guard) return [];
  // The proxy of an annotation is nearly always needed anyway, which leaves no condition to test.
  const keepsCondition = (name: string): boolean => {
    const flags = hierarchy.find(name)?.flags;
    return flags !== undefined && !(flags & Access.Annotation);
  };
  if (selector.kind === 'proxy' && guard && selector.interfaces.every(keepsCondition)) {
    const implied = impliedWith(provenance, 'the image keeps the condition of a proxy, to test it at run time');
    return [{ kind: 'reachable', type: guard, ...implied }];
  }
  const type = selector.kind === 'named' ? hierarchy.find(selector.name) : undefined;
  return type ? QUERIES.flatMap((group) => reflection.all(type, group, provenance)) : [];
}

function reflectionFacts(build: Build, registries: Registries, entry: TypeEntry, provenance: Provenance): Fact[] {
  const { reflection, members } = registries;
  const { type, facts } = selectType(build, registries, entry.type, provenance);
  if (!type || type.definition.generated === 'proxy') return facts;
  return [
    ...reflection.type(type, provenance),
    ...entry.flags.flatMap((flag) => reflection.all(type, flag, provenance)),
    ...selectMethods(members, type, entry.methods).flatMap((method) => reflection.method(method, provenance)),
    ...selectMethods(members, type, entry.queriedMethods).flatMap((method) => reflection.query(method, provenance)),
    ...(members.fields(type, 'Declared') ?? [])
      .filter(({ name }) => entry.fields.includes(name))
      .flatMap((field) => reflection.field(field, provenance)),
  ];
}

function jniFacts(build: Build, registries: Registries, entry: TypeEntry, provenance: Provenance): Fact[] {
  const { jni, members } = registries;
  const { type, facts } = selectType(build, registries, entry.type, provenance);
  if (!type) return facts;
  const methods = selectMethods(members, type, entry.methods);
  const fields = (members.fields(type, 'Declared') ?? []).filter(({ name }) => entry.fields.includes(name));
  for (const scope of ['Declared', 'Public'] as const) {
    if (entry.flags.includes(`all${scope}Methods`)) methods.push(...(members.methods(type, scope) ?? []));
    if (entry.flags.includes(`all${scope}Constructors`)) methods.push(...(members.constructors(type, scope) ?? []));
    if (entry.flags.includes(`all${scope}Fields`)) fields.push(...(members.fields(type, scope) ?? []));
  }
  return [
    ...facts,
    ...jni.type(type, provenance),
    ...methods.flatMap((method) => jni.method(method, provenance)),
    ...fields.flatMap((field) => jni.field(field, provenance)),
  ];
}

function serializationFacts(
  build: Build,
  registries: Registries,
  selector: TypeSelector,
  provenance: Provenance,
): Fact[] {
  if (selector.kind === 'lambda') {
    const host = build.hierarchy.find(selector.declaringClass);
    return host ? serializedLambdaFacts(registries.reflection, host, provenance) : [];
  }
  const { type, facts } = selectType(build, registries, selector, provenance);
  return type ? [...facts, ...registries.serialization(type, provenance)] : facts;
}

function selectMethods(members: Members, type: JavaType, selectors: readonly MethodSelector[]): JavaMethod[] {
  return selectors.flatMap(({ name, parameterTypes }) => {
    const declared = name === '<init>' ? members.constructors(type, 'Declared') : members.methods(type, 'Declared');
    if (!parameterTypes) return declared?.filter((method) => method.name === name) ?? [];
    // When a private method names a missing class, the builder still tries the public ones.
    const candidates = declared ?? members.methods(type, 'Public') ?? [];
    return findMethod(candidates, name, parameterTypes.map(descriptorOf).join('')) ?? [];
  });
}
