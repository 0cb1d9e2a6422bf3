/** The causes of the base image: what the builder's own code and its entry points were seen to do to the JDK. */

import type { BaseImage, Step, Value } from '../../analyzer/graal/profile/format.ts';
import { groupBy } from '../../model/collections.ts';
import { typeNameOf } from '../../model/descriptors.ts';
import { compareText } from '../../model/names.ts';
import { argumentTypesOf } from './estimates.ts';
import { hasKind, type Knowledge, memberOf, ownerOf } from './knowledge.ts';
import type { Call, Operand } from './recording.ts';
import { orderSteps, type Pending } from './steps.ts';

/** The builder makes its own collections, so it may by chance use all the kinds there are if they are fewer than this. */
const FEW = 4;

/** The base image's objects that no field of the JDK leads to: the builder's code or objects hold them. */
export function baseImageRoots({ recording, objects, baseFields, isEngineMade }: Knowledge): Value[] {
  const covered = new Set<Value>();
  const behind = (reference: Value): Value[] => {
    const { fields = {}, elements = [] } = objects.get(reference) ?? {};
    return [...elements, ...Object.entries(fields).flatMap(([name, to]) => (baseFields.get(name)?.read ? to : []))];
  };
  const cover = (start: readonly Value[]): void => {
    const queue = new Set(start);
    for (const reference of queue) {
      if (covered.has(reference)) continue;
      covered.add(reference);
      for (const next of behind(reference)) queue.add(next);
    }
  };
  for (const { name, statics } of recording('class')) {
    cover(Object.entries(statics).flatMap(([field, to]) => (baseFields.get(`${name}#${field}`)?.read ? to : [])));
  }
  const rest = [...objects].filter(([reference, { baseImage }]) => baseImage && !covered.has(reference));
  const held = new Set(rest.flatMap(([reference]) => behind(reference)));
  const tops = rest.filter(([reference]) => !held.has(reference));
  cover(tops.map(([reference]) => reference));
  const cycles = rest.filter(([reference]) => !covered.has(reference));
  return [...tops, ...cycles].flatMap(([reference, { type }]) => (isEngineMade(type) ? [] : [reference]));
}

export function baseImageOf(knowledge: Knowledge, roots: readonly Value[]): BaseImage {
  const { recording, hierarchy, baseMethods, baseFields, inJdk } = knowledge;
  const instantiated = recording('baseType').flatMap((type) => (type.instantiated && hierarchy.find(type.name)) || []);
  const steps = new Map<string, Pending>();
  const add = (kind: Step[0], subject: string, ...operands: (readonly Value[])[]): void =>
    void steps.set(`${steps.size}`, { kind, subject, operands: operands.map((values) => new Set(values)) });

  /** A value that was seen to be every instance of its type is taken to be any that a program adds, too. */
  function widen(state: readonly Value[], typeName: string): readonly Value[] {
    const type = hierarchy.find(typeName);
    const all = type ? instantiated.filter((instance) => instance.isSubtypeOf(type)) : [];
    const isComplete =
      all.length >= (typeName.startsWith('java.util.') ? FEW : 1) &&
      all.every(({ name }) => state.includes(`=${name}`));
    const isSaturated = type && !type.isPrimitive && state.some((value) => value === '<java.lang.Object');
    const bound = isComplete || isSaturated ? typeName : exhaustedTypeOf(state);
    return bound ? [`<${bound}`, ...state.filter((value) => value === null)] : state;
  }

  /** The narrowest type of which the state has every instance and no other: the value was cast to it further up. */
  function exhaustedTypeOf(state: readonly Value[]): string | undefined {
    const types = instantiated.filter(({ name }) => state.includes(`=${name}`));
    const common = types.length < FEW ? [] : types[0].supertypes.filter((t) => types.every((it) => it.isSubtypeOf(t)));
    return common
      .filter((type) => instantiated.filter((instance) => instance.isSubtypeOf(type)).length === types.length)
      .toSorted((a, b) => b.supertypes.length - a.supertypes.length || compareText(a.name, b.name))[0]?.name;
  }

  function isCapture(field: string): boolean {
    return knowledge.isGenerated(ownerOf(field)) && !knowledge.isEngineMade(ownerOf(field));
  }

  /** Of a value that flows there, the recording only has all that the field holds in any object. */
  function storedValues(field: string, { sources }: Operand): readonly Value[] {
    if (sources.every((source) => source === null || typeof source === 'number')) return sources;
    return widen(baseFields.get(field)?.state ?? [], typeNameOf(hierarchy.findField(field)?.descriptor ?? 'I'));
  }

  function addCall(call: Call): void {
    const { target, virtual, seenArguments = [] } = call;
    const states = seenArguments.map((state, i) => {
      const { sources, nonNull } = call.arguments[i];
      const type = argumentTypesOf(call)[i];
      const open = sources.some((source) => hasKind(source, '$%<*')) ? widen(state, type) : state;
      return open.filter((value) => value !== null || !nonNull);
    });
    add(virtual ? 'virtual' : 'call', target, ...states);
  }

  for (const { name, effects = [] } of recording('code')) {
    for (const effect of baseMethods.get(name)?.parameters ? effects : []) {
      if (effect.kind === 'load' && effect.jdk) add('read', effect.field);
      if (!effect.seen) continue;
      if (effect.kind === 'new' && !knowledge.isEngineMade(effect.type)) add('new', effect.type);
      if (effect.kind === 'call' && effect.origin !== 'builder' && effect.seenArguments) addCall(effect);
      if (effect.kind === 'store' && (effect.jdk || isCapture(effect.field))) {
        add('store', effect.field, storedValues(effect.field, effect.value));
      }
    }
  }
  for (const { name, origin, root } of recording('baseMethod')) {
    if (root && origin !== 'builder') add(root === 'virtual' ? 'virtual' : 'call', name);
  }
  for (const { name, jdk, opaque, unsafe, read, state } of recording('baseField')) {
    // The builder loses track of some constants that the engine keeps, and the base image's dead code must not depend on that.
    const isLost = read && state.includes('*') && hierarchy.findField(name)?.descriptor === 'Z';
    if (jdk && (opaque || unsafe || isLost)) add('store', name, ['*']);
    if (jdk && (opaque || unsafe) && read) add('read', name);
  }
  for (const { name } of instantiated)
    if (!inJdk(name) && !name.endsWith('[]') && !knowledge.isEngineMade(name)) add('new', name);
  for (const root of roots) add('use', String(root));

  const present = recording('baseMethod').filter(({ name, reachable }) => reachable && hierarchy.findMethod(name));
  const methods = groupBy(present.map(({ name }) => name).sort(), ownerOf);
  const types = recording('baseType').filter(({ name }) => inJdk(name.replaceAll('[]', '')));
  return {
    steps: orderSteps(steps, new Set()).steps ?? [],
    resources: recording('baseResource').flatMap(({ name, module }) => (module ? { name, module } : [])),
    classes: Object.fromEntries(
      types
        .toSorted((a, b) => compareText(a.name, b.name))
        .map(({ name, instantiated: made = false }) => [name, [made, ...(methods.get(name) ?? []).map(memberOf)]]),
    ),
  };
}
