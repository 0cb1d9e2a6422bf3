/** The profile's entry for each class of the JDK, of the builder's API, and of its runtime where the JDK can meet it. */

import type { ClassEntry, MemberEntry, Summary, Value, Values } from '../../analyzer/graal/profile/format.ts';
import { Access } from '../../analyzer/input/classfile/access.ts';
import { groupBy } from '../../model/collections.ts';
import type { Initialization } from '../../model/image.ts';
import { compareText } from '../../model/names.ts';
import { builderFields, STATE_CLASS } from './builder-fields.ts';
import type { Encoder } from './encoder.ts';
import { type Knowledge, memberOf, ownerOf } from './knowledge.ts';
import { byName, type Records } from './recording.ts';
import { summarizer } from './summarize.ts';

export interface ClassEntries {
  ofJdk(record: Records['class']): ClassEntry;
  /** For a class of the builder's API or runtime, or one that the JDK generated. */
  ofBuilder(name: string): ClassEntry;
}

/** The engine knows what these do. */
const LEFT_TO_THE_ENGINE = /^java\.lang\.Object#(clone|<init>)\(/;

/** Registries that a class fills as it is initialized, and that code reads only along with that class. */
const SET_BY_OTHERS = /Secrets#|#BMH_SPECIES$/;

function recordOf<T>(entries: readonly (readonly [string, () => T])[]): Record<string, T> | undefined {
  const sorted = entries.toSorted(([a], [b]) => compareText(a, b));
  return sorted.length > 0 ? Object.fromEntries(sorted.map(([key, make]) => [key, make()])) : undefined;
}

function methodEntry(signature: string, flags: number): MemberEntry {
  const open = signature.indexOf('(');
  return [signature.slice(0, open), signature.slice(open), flags];
}

export function classEntries(knowledge: Knowledge, encoder: Encoder): ClassEntries {
  const { recording, hierarchy, baseMethods, baseFields, code } = knowledge;
  const state = builderFields(knowledge);
  const summarize = summarizer(knowledge, state);
  const summaryOf = (method: string | undefined) => (): Summary => (method ? encoder.summary(summarize(method)) : {});
  const byOwner = <T extends { name: string }>(records: readonly T[]) => groupBy(records, ({ name }) => ownerOf(name));

  // A plugin that folds constants leaves other calls alone. Any other that left no call in the base image never does.
  const intrinsics = recording('intrinsic').filter(({ name, always, plugin }) => {
    const seen = baseMethods.get(name);
    const leftNoCall = seen?.intrinsic && !seen.parameters && !plugin.includes('ReflectionPlugins');
    return (always || leftNoCall) && !LEFT_TO_THE_ENGINE.test(name);
  });
  const initializers = recording('baseMethod').filter(
    ({ name, origin }) => origin !== 'jdk' && name.includes('#<clinit>'),
  );
  const ownCode = [...intrinsics, ...initializers].map(({ name }) => ({ name, code: name }));
  const replaced = byOwner([...ownCode, ...recording('substitution')]);
  const isMadeFinal = ({ name, folded, read }: Records['baseField']): boolean => {
    const field = folded && !read ? hierarchy.findField(name) : undefined;
    return field?.isStatic === true && !field.isFinal;
  };
  const madeFinal = byOwner(recording('baseField').filter(isMadeFinal));
  const accessors = byOwner(recording('accessor'));
  const accessorClasses = groupBy(new Set(recording('accessor').map(({ method }) => method)), ownerOf);
  const late = byName(recording('lateStatic').filter(({ name }) => SET_BY_OTHERS.test(name)));
  const exposed = byOwner(recording('unsafeField'));
  const effects = [...code.values()].flatMap((method) => method.effects ?? []);
  const stored = new Set(effects.flatMap((effect) => (effect.kind === 'store' ? effect.field : [])));
  const overrides = new Map(recording('overrides').map(({ type, methods }) => [type, methods]));
  const builderClasses = byName(recording('builderClass'));
  const apiClasses = byName(recording('apiClass'));

  /** The engine folds a final field that holds one constant. The builder does not where it sets the field itself. */
  function staticOf(name: string, contents: readonly Value[], time: Initialization): readonly Value[] {
    const isWritten = time === 'run' || stored.has(name) || baseFields.get(name)?.opaque;
    if (isWritten && hierarchy.findField(name)?.isFinal) return [...contents, '*'];
    const value = late.get(name)?.value;
    return value === undefined ? contents : [...contents, value];
  }

  function ofJdk({ name, time, statics }: Records['class']): ClassEntry {
    const methods = replaced.get(name)?.filter((method) => hierarchy.findMethod(method.name)) ?? [];
    const injected = accessors.get(name)?.toSorted((a, b) => compareText(a.method, b.method)) ?? [];
    for (const { method } of injected) encoder.builderClasses.add(ownerOf(method));
    const contentsOf = (field: string) => (): Values =>
      encoder.values(staticOf(`${name}#${field}`, statics[field], time));
    return {
      time,
      statics: recordOf(Object.keys(statics).map((field) => [field, contentsOf(field)])),
      replaced: recordOf(methods.map((method) => [memberOf(method.name), summaryOf(method.code)])),
      accessors: recordOf(injected.map((field) => [`${field.access} ${memberOf(field.name)}`, () => field.method])),
      final: madeFinal
        .get(name)
        ?.map((field) => memberOf(field.name))
        .sort(),
      exposed: exposed.get(name)?.map((field) => memberOf(field.name)),
    };
  }

  /** A class that only has static members: the stand-in for the builder's fields, or the accessors of a field. */
  function ofHolder(name: string): ClassEntry {
    const fields = name === STATE_CLASS ? state.standIns : [];
    const methods = accessorClasses.get(name)?.toSorted() ?? [];
    return {
      time: 'build',
      statics: recordOf(fields.map(({ entry, initial }) => [entry[0], () => encoder.values(initial)])),
      replaced: recordOf(methods.map((method) => [memberOf(method), summaryOf(method)])),
      declaration: {
        flags: Access.Final,
        superName: 'java.lang.Object',
        interfaceNames: [],
        fields: fields.map(({ entry }) => entry),
        methods: methods.map((method) => methodEntry(memberOf(method), Access.Static)),
      },
    };
  }

  function ofBuilder(name: string): ClassEntry {
    if (name === STATE_CLASS || accessorClasses.has(name)) return ofHolder(name);
    const api = apiClasses.get(name);
    const declared = api ?? builderClasses.get(name);
    if (!declared) throw new Error(`The recording does not declare ${name}.`);
    const { flags, superName, interfaceNames, fields } = declared;
    const isKnown = (type: string): boolean =>
      knowledge.inJdk(type) || apiClasses.has(type) || builderClasses.has(type);
    for (const supertype of [superName, ...interfaceNames]) {
      if (!knowledge.inJdk(supertype) && isKnown(supertype)) encoder.builderClasses.add(supertype);
    }
    const bodies = api
      ? api.methods.map(([method, descriptor]) => [method + descriptor, `${name}#${method}${descriptor}`])
      : Object.entries(overrides.get(name) ?? {});
    const override = ([signature]: string[]): MemberEntry => methodEntry(signature, Access.Public);
    const methods = (api?.methods ?? bodies.map(override)).toSorted((a, b) => compareText(a.join(), b.join()));
    return {
      time: 'build',
      replaced: recordOf(bodies.filter(([, body]) => code.has(body)).map(([key, body]) => [key, summaryOf(body)])),
      declaration: {
        flags: flags & 0xffff,
        superName: isKnown(superName) ? superName : 'java.lang.Object',
        interfaceNames: interfaceNames.filter(isKnown),
        fields,
        methods,
      },
    };
  }

  return { ofJdk, ofBuilder };
}
