/** The methods of `java.lang.Class` that the builder evaluates when their arguments are constants. */

import { memoized } from '../../../../../model/collections.ts';
import { typeNameOf } from '../../../../../model/descriptors.ts';
import { packageOf } from '../../../../../model/names.ts';
import { loaderOfJdkModule } from '../../../../input/modules/class-loaders.ts';
import { Unknown } from '../../../../jvm/constants.ts';
import { Unresolved } from '../../../../jvm/links.ts';
import { type JavaField, type JavaMethod, JavaType } from '../../../../jvm/types.ts';
import type { Call, CallModel, Folding } from '../../../../pointsto/listener.ts';
import type { Build } from '../../../build.ts';
import { findMethod, type Scope } from '../members.ts';
import { foldedAt } from '../provenance.ts';
import type { MemberGroup } from '../reflection.ts';
import type { Registries } from '../registries.ts';
import { type CallModels, classesOf, descriptorsOf, Folded, failing } from './folded.ts';

/** Under `--exact-reachability-metadata`, a constant receiver registers these queries. */
const BULK_QUERIES: Readonly<Record<string, MemberGroup>> = {
  getClasses: 'allPublicClasses',
  getDeclaredClasses: 'allDeclaredClasses',
  getConstructors: 'queryAllPublicConstructors',
  getDeclaredConstructors: 'queryAllDeclaredConstructors',
  getMethods: 'queryAllPublicMethods',
  getDeclaredMethods: 'queryAllDeclaredMethods',
  getFields: 'allPublicFields',
  getDeclaredFields: 'allDeclaredFields',
  getNestMembers: 'allNestMembers',
  getPermittedSubclasses: 'allPermittedSubclasses',
  getRecordComponents: 'allRecordComponents',
};

const PRIMITIVES_BY_BOX = new Map([
  ...['Boolean', 'Byte', 'Double', 'Float', 'Long', 'Short', 'Void'].map(
    (box) => [`java.lang.${box}`, box.toLowerCase()] as const,
  ),
  ['java.lang.Character', 'char'],
  ['java.lang.Integer', 'int'],
]);

/** `int.class` is compiled to a read of `Integer.TYPE`. */
export function primitiveClassOf({ hierarchy }: Build, { name, owner }: JavaField): JavaType | undefined {
  const primitive = name === 'TYPE' ? PRIMITIVES_BY_BOX.get(owner.name) : undefined;
  return primitive === undefined ? undefined : hierarchy.find(primitive);
}

export function classCalls(build: Build, registries: Registries): CallModels {
  const { hierarchy, program, request } = build;
  const { reflection, members, resources } = registries;
  const methodObject = memoized((method: JavaMethod) => {
    const kind = method.name === '<init>' ? 'Constructor' : 'Method';
    return new Folded(hierarchy.get(`java.lang.reflect.${kind}`), { method });
  });
  const fieldObject = memoized((field: JavaField) => new Folded(hierarchy.get('java.lang.reflect.Field'), { field }));

  function foldMethod(call: Call, candidates: readonly JavaMethod[] | undefined, name: string): Folding | undefined {
    const parameters = classesOf(call.arguments.at(-1));
    if (!parameters) return undefined;
    if (!candidates) return failing(hierarchy, call, 'NoClassDefFoundError');
    const method = findMethod(candidates, name, descriptorsOf(parameters));
    if (!method) return failing(hierarchy, call, 'NoSuchMethodException');
    return { kind: 'returns', value: methodObject(method), facts: () => reflection.method(method, foldedAt(call)) };
  }

  const getMethod =
    (scope: Scope): CallModel =>
    (call) => {
      const [type, name] = call.arguments;
      if (!(type instanceof JavaType) || typeof name !== 'string') return undefined;
      return foldMethod(call, members.methods(type, scope), name);
    };

  const getConstructor =
    (scope: Scope): CallModel =>
    (call) => {
      const [type] = call.arguments;
      return type instanceof JavaType ? foldMethod(call, members.constructors(type, scope), '<init>') : undefined;
    };

  const getField =
    (scope: Scope): CallModel =>
    (call) => {
      const [type, name] = call.arguments;
      if (!(type instanceof JavaType) || typeof name !== 'string') return undefined;
      const candidates = members.fields(type, scope);
      const field = candidates?.find((candidate) => candidate.name === name);
      if (!field) return failing(hierarchy, call, candidates ? 'NoSuchFieldException' : 'NoClassDefFoundError');
      return { kind: 'returns', value: fieldObject(field), facts: () => reflection.field(field, foldedAt(call)) };
    };

  function getResource(call: Call): Folding | undefined {
    const [type, name] = call.arguments;
    if (!(type instanceof JavaType) || typeof name !== 'string') return undefined;
    const owner = type.element.name;
    const folder = packageOf(owner).replaceAll('.', '/');
    const absolute = name.startsWith('/') ? name.slice(1) : folder === '' ? name : `${folder}/${name}`;
    return {
      kind: 'stays',
      facts: () => void resources.add(absolute, program.sourceOf(owner)?.module, foldedAt(call)),
    };
  }

  function getClassLoader({ arguments: [type] }: Call): Folding | undefined {
    const source = type instanceof JavaType ? program.sourceOf(type.element.name) : undefined;
    if (!source) return undefined;
    const boot = source.kind === 'jdk' && loaderOfJdkModule(source.name, program.jdk.feature) === 'boot';
    return { kind: 'returns', value: boot ? null : new Unknown(hierarchy.get('java.lang.ClassLoader')) };
  }

  const bulkQuery =
    (group: MemberGroup): CallModel =>
    (call) => {
      const [type] = call.arguments;
      return type instanceof JavaType
        ? { kind: 'stays', facts: () => reflection.all(type, group, foldedAt(call)) }
        : undefined;
    };

  const exact = request.options.some(({ name }) => name.startsWith('ThrowMissingRegistrationErrors'));
  const bulk = Object.entries(exact ? BULK_QUERIES : {});
  return {
    'java.lang.Class': {
      ...Object.fromEntries(bulk.map(([name, group]) => [name, bulkQuery(group)])),
      'forName(Ljava/lang/String;)': (call) => foldClassLookup(build, registries, call, call.arguments[0], true),
      // The builder has one class loader, so it ignores the one that is passed.
      'forName(Ljava/lang/String;ZLjava/lang/ClassLoader;)': (call) => {
        const [name, initialize] = call.arguments;
        return typeof initialize === 'number'
          ? foldClassLookup(build, registries, call, name, initialize !== 0)
          : undefined;
      },
      getName: ({ arguments: [type] }) =>
        type instanceof JavaType ? { kind: 'returns', value: reflectionNameOf(type) } : undefined,
      getClassLoader,
      getMethod: getMethod('Public'),
      getDeclaredMethod: getMethod('Declared'),
      getConstructor: getConstructor('Public'),
      getDeclaredConstructor: getConstructor('Declared'),
      getField: getField('Public'),
      getDeclaredField: getField('Declared'),
      'getResource getResourceAsStream': getResource,
    },
  };
}

export function foldClassLookup(
  build: Build,
  { reflection, unloadableLookups }: Registries,
  call: Call,
  name: unknown,
  initialize = false,
): Folding | undefined {
  if (typeof name !== 'string') return undefined;
  const type = findByReflectionName(build, name);
  if (type) {
    // Without initialization only a constant is left. If the code does not use it, the class is not reachable.
    if (!initialize) return { kind: 'returns', value: type };
    const initializes = type.component ? undefined : type;
    return { kind: 'returns', value: type, initializes, facts: () => reflection.type(type, foldedAt(call)) };
  }
  if (build.hierarchy.denialOfLoading(name)) {
    const lookup = new Unresolved(name, call.caller, call.bci);
    return failing(build.hierarchy, call, 'IllegalAccessError', () => unloadableLookups.push(lookup));
  }
  const unlinkable = !name.includes('/') && build.program.sourceOf(name) !== undefined;
  return failing(build.hierarchy, call, unlinkable ? 'NoClassDefFoundError' : 'ClassNotFoundException');
}

/** As `Class.forName` takes it: an array is `[La.B;`, and a primitive has no name. */
export function findByReflectionName({ hierarchy }: Build, name: string): JavaType | undefined {
  if (!/^(\[+([BCDFIJSZ]|L[^/;[]+;)|[^/;[]+)$/.test(name)) return undefined;
  const type = hierarchy.find(name.startsWith('[') ? typeNameOf(name) : name);
  return type?.isPrimitive ? undefined : type;
}

function reflectionNameOf(type: JavaType): string {
  return type.component ? type.descriptor.replaceAll('/', '.') : type.name;
}
