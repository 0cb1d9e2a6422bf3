/** The profile's entry for each class of the JDK, of the builder's API, and of its runtime where the JDK can meet it. */
import type { ClassEntry, MemberEntry, Summary, Value } from '../../analyzer/builder/profile/format.ts';
import { Access } from '../../analyzer/classfile/access.ts';
import { compareText } from '../../model/names.ts';
import type { Encoder } from './encoder.ts';
import { type Knowledge, memberOf, ownerOf } from './knowledge.ts';
import { byName, groupBy, type Records } from './recording.ts';
import { summarizer } from './summarize.ts';

export interface ClassEntries {
  ofJdk(record: Records['class']): ClassEntry;
  /** For a class of the builder's API or runtime, or one that the JDK generated. */
  ofBuilder(name: string): ClassEntry;
}

/** The engine knows what these do. */
const LEFT_TO_THE_ENGINE = /^java\.lang\.Object#(clone|<init>)\(/;

function recordOf<T>(entries: readonly (readonly [string, () => T])[]): Record<string, T> | undefined {
  const sorted = entries.toSorted(([a], [b]) => compareText(a, b));
  return sorted.length > 0 ? Object.fromEntries(sorted.map(([key, make]) => [key, make()])) : undefined;
}

export function classEntries(knowledge: Knowledge, encoder: Encoder): ClassEntries {
  const { recording, hierarchy, floorMethods, floorFields, code } = knowledge;
  const summarize = summarizer(knowledge);
  const summaryOf = (method: string | undefined) => (): Summary => (method ? encoder.summary(summarize(method)) : {});
  const byOwner = <T extends { name: string }>(records: readonly T[]) => groupBy(records, ({ name }) => ownerOf(name));

  // A plugin that folds constants leaves other calls alone. Any other that left no call in the floor never does.
  const intrinsics = recording('intrinsic').filter(({ name, always, plugin }) => {
    const seen = floorMethods.get(name);
    const leftNoCall = seen?.intrinsic && !seen.parameters && !plugin.includes('ReflectionPlugins');
    return (always || leftNoCall) && !LEFT_TO_THE_ENGINE.test(name);
  });
  const replaced = byOwner([...intrinsics.map(({ name }) => ({ name, code: name })), ...recording('substitution')]);
  const computed = byOwner(recording('computedField'));
  const exposed = byOwner(recording('unsafeField'));
  const effects = [...code.values()].flatMap((method) => method.effects ?? []);
  const stored = new Set(effects.flatMap((effect) => (effect.kind === 'store' ? effect.field : [])));
  const overrides = new Map(recording('overrides').map(({ type, methods }) => [type, methods]));
  const builderClasses = byName(recording('builderClass'));
  const apiClasses = byName(recording('apiClass'));

  /** The engine folds a final field that holds one constant. The builder does not where it sets the field itself. */
  function staticOf(name: string, contents: readonly Value[]): readonly Value[] {
    const isWritten = stored.has(name) || floorFields.get(name)?.opaque;
    return isWritten && hierarchy.findField(name)?.isFinal ? [...contents, '*'] : contents;
  }

  function ofJdk({ name, time, statics }: Records['class']): ClassEntry {
    const methods = replaced.get(name)?.filter((method) => hierarchy.findMethod(method.name)) ?? [];
    const getters = computed.get(name) ?? [];
    const fields = Object.entries(statics);
    return {
      time,
      statics: recordOf(
        fields.map(([field, held]) => [field, () => encoder.values(staticOf(`${name}#${field}`, held))]),
      ),
      replaced: recordOf(methods.map((method) => [memberOf(method.name), summaryOf(method.code)])),
      computed: recordOf(getters.map((field) => [memberOf(field.name), summaryOf(field.getter)])),
      exposed: exposed.get(name)?.map((field) => memberOf(field.name)),
    };
  }

  function ofBuilder(name: string): ClassEntry {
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
    const override = ([signature]: string[]): MemberEntry => {
      const open = signature.indexOf('(');
      return [signature.slice(0, open), signature.slice(open), Access.Public];
    };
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
