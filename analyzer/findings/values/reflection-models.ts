/** What reflection gives for known classes and members. */
import { packageOf, simpleNameOf } from '../../../model/names.ts';
import type { Build } from '../../graal/build.ts';
import { descriptorsOf } from '../../graal/plugins/dynamic/folding/folded.ts';
import { findMethod, type Members, type Scope } from '../../graal/plugins/dynamic/members.ts';
import { recordComponentsOf } from '../../input/classfile/attributes.ts';
import type { ModelTable } from '../../jvm/model-table.ts';
import { JavaType } from '../../jvm/types.ts';
import type { MemberGroup } from '../demands/demand.ts';
import { isMember, type Member } from '../members.ts';
import type { Ownership } from '../ownership.ts';
import { holding } from './containers.ts';
import { type Model, pass } from './model.ts';
import { matcherOf, type NamePatterns } from './name-patterns.ts';
import { classesIn, Instance, isKnownText, type Value } from './value.ts';

export type MemberKind = 'method' | 'constructor' | 'field';

const onClass = (read: (type: JavaType) => Value): Model => ({
  results: ([type]) => (type === null ? [] : [type instanceof JavaType ? read(type) : undefined]),
});
const onMember = (read: (member: Member) => Value): Model => ({
  uses: [0],
  results: ([member]) => (member === null ? [] : [isMember(member) ? read(member) : undefined]),
});

export function reflectionModels(
  { hierarchy }: Build,
  members: Members,
  patterns: NamePatterns,
  ownership: Ownership,
): ModelTable<Model> {
  const load = (index: number): Model => ({
    uses: [index],
    results: ([name]) => (name === null ? [] : (patterns.classes(name) ?? [undefined])),
    isGuess: ([name]) => !isKnownText(name),
  });
  const lookUp = (scope: Scope, kind: MemberKind): Model => ({
    results: ([type, ...args]) => membersNamed(members, scope, kind, type, args) ?? [undefined],
    isGuess: ([, ...args]) => !namesOneMember(kind, args),
  });
  // Code that goes through the members of a class of the JDK picks one by conditions, which are not weighed.
  const list = (scope: Scope, group: MemberGroup): Model => ({
    results([type]) {
      if (!(type instanceof JavaType)) return type === null ? [] : [undefined];
      const listed = membersIn(members, type, scope, group).filter(({ owner }) => ownership.ofType(owner) !== 'jdk');
      return ownership.ofType(type) === 'jdk' && type.superclass ? [undefined] : holding([null, ...listed]);
    },
    isGuess: () => group === 'Methods' || group === 'Constructors',
  });
  return {
    'java.lang.Class': {
      getName: onClass(({ name, component }) => (component ? undefined : name)),
      getCanonicalName: onClass(({ name }) => name.replaceAll('$', '.')),
      getSimpleName: onClass(({ name }) => simpleNameOf(name).replace(/.*\$\d*/, '')),
      // A package is only ever asked for its name.
      'getPackageName getPackage': onClass(({ name }) => packageOf(name)),
      getSuperclass: onClass((type) => (type.isInterface ? null : (type.superclass ?? null))),
      getInterfaces: onClass(({ interfaces }) => interfaces),
      'getComponentType componentType': onClass(({ component }) => component ?? null),
      // A class stands for its module.
      'asSubclass getModule': pass(0),
      cast: pass(1),
      newInstance: onClass((type) => new Instance(type)),
      forName: load(0),
      'forName(Ljava/lang/Module;Ljava/lang/String;)': load(1),
      getMethod: lookUp('Public', 'method'),
      getDeclaredMethod: lookUp('Declared', 'method'),
      getConstructor: lookUp('Public', 'constructor'),
      getDeclaredConstructor: lookUp('Declared', 'constructor'),
      getField: lookUp('Public', 'field'),
      getDeclaredField: lookUp('Declared', 'field'),
      getMethods: list('Public', 'Methods'),
      getDeclaredMethods: list('Declared', 'Methods'),
      getConstructors: list('Public', 'Constructors'),
      getDeclaredConstructors: list('Declared', 'Constructors'),
      getFields: list('Public', 'Fields'),
      getDeclaredFields: list('Declared', 'Fields'),
      getRecordComponents: list('Declared', 'RecordComponents'),
    },
    'java.lang.Package': { getName: pass(0) },
    'java.lang.ClassLoader': { loadClass: load(1) },
    'java.lang.invoke.MethodHandles$Lookup': { findClass: load(1) },
    'java.lang.reflect.Constructor': { newInstance: onMember(({ owner }) => new Instance(owner)) },
    'java.lang.reflect.Field': { getType: onMember(({ descriptor }) => hierarchy.findByDescriptor(descriptor)) },
    // An accessor stands for its record component.
    'java.lang.reflect.RecordComponent': { getAccessor: pass(0) },
  };
}

/** What `getDeclaredFields` and its kin list. Record components are given by their accessors. */
export function membersIn(members: Members, type: JavaType, scope: Scope, group: MemberGroup): readonly Member[] {
  if (group !== 'RecordComponents')
    return (
      { Methods: members.methods, Constructors: members.constructors, Fields: members.fields }[group](type, scope) ?? []
    );
  return recordComponentsOf(type.definition.attributes).flatMap(
    ({ name, descriptor }) => type.method(name, `()${descriptor}`) ?? [],
  );
}

/**
 * What `getMethod` and its kin find for these arguments: every overload, if the parameter types are not known, and
 * every member that fits a name with holes. Undefined when the class or the name is not known at all.
 */
export function membersNamed(
  members: Members,
  scope: Scope,
  kind: MemberKind,
  type: Value,
  args: readonly Value[],
): readonly Member[] | undefined {
  const name = kind === 'constructor' ? '<init>' : args[0];
  if (type === null || name === null) return [];
  if (!(type instanceof JavaType) || typeof name !== 'string' || !/\w/.test(name)) return undefined;
  const fits = matcherOf(name);
  if (kind === 'field') return members.fields(type, scope)?.filter((field) => fits(field.name)) ?? [];
  const candidates = (kind === 'method' ? members.methods(type, scope) : members.constructors(type, scope)) ?? [];
  const parameters = classesIn(args[kind === 'method' ? 1 : 0]);
  // Of the many constructors of the JDK's classes, code that is written for any class takes these.
  if (!parameters && kind === 'constructor' && type.name.startsWith('java.'))
    return candidates.filter(({ descriptor }) => descriptor === '()V' || descriptor === '(Ljava/lang/String;)V');
  if (!parameters || !isKnownText(name)) return candidates.filter((method) => fits(method.name));
  return [findMethod(candidates, name, descriptorsOf(parameters)) ?? []].flat();
}

export function namesOneMember(kind: MemberKind, args: readonly Value[]): boolean {
  return (kind === 'constructor' || isKnownText(args[0])) && (kind === 'field' || classesIn(args.at(-1)) !== undefined);
}
