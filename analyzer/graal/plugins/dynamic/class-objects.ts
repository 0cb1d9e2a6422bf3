/**
 * Every reachable class has a `Class` object in the image heap, which answers for its generic supertypes, the classes
 * around it, its annotations, its enum constants and its package. All of these need no registration.
 */
import type { Initialization } from '../../../../model/image.ts';
import { packageOf } from '../../../../model/names.ts';
import { Access } from '../../../input/classfile/access.ts';
import { classAttribute, innerClassesOf } from '../../../input/classfile/attributes.ts';
import type { JavaMethod, JavaType } from '../../../jvm/types.ts';
import type { Fact, Listener } from '../../../pointsto/listener.ts';
import type { Build } from '../../build.ts';
import { findAll, genericTypesOf, readAttributes } from './mentions.ts';
import { impliedBy } from './provenance.ts';
import { invocationFacts, type ReflectionRegistry } from './reflection.ts';

export type TimeOf = (type: JavaType) => Initialization;

export function classObjectListener(build: Build, reflection: ReflectionRegistry, timeOf: TimeOf): Listener {
  const { hierarchy } = build;

  function factsOf(type: JavaType): Fact[] {
    const { attributes } = type.definition;
    const facts = [
      ...reflection.annotations(attributes, impliedBy(type, 'an annotation of the class names it')),
      ...reachable(type, genericTypesOf(hierarchy, attributes), 'the generic signature of the class names it'),
    ];
    if (type.name.includes('$')) facts.push(...enclosingFacts(type));
    if (type.superclass?.name === 'java.lang.Enum') facts.push(...enumConstants(type));
    if (type.flags & Access.Annotation) {
      const repeated = impliedBy(type, 'annotations are returned in arrays');
      facts.push({ kind: 'instantiated', type: hierarchy.arrayOf(type), ...repeated });
    }
    return facts;
  }

  function enclosingFacts(type: JavaType): Fact[] {
    const { attributes } = type.definition;
    const outer = findAll(hierarchy, [
      innerClassesOf(attributes).find(({ name }) => name === type.name)?.outer,
      classAttribute(attributes, 'EnclosingMethod'),
      classAttribute(attributes, 'NestHost'),
    ]);
    const method = enclosingMethodOf(type);
    return [
      ...reachable(type, [...new Set(outer)], 'it encloses the class'),
      ...(method ? reflection.query(method, impliedBy(type, 'the method encloses the class')) : []),
    ];
  }

  function enclosingMethodOf({ definition: { attributes } }: JavaType): JavaMethod | undefined {
    const reader = attributes?.find('EnclosingMethod');
    if (!attributes || !reader) return undefined;
    const owner = hierarchy.find(attributes.pool.className(reader.u2()));
    const index = reader.u2();
    if (index === 0) return undefined;
    const { name, descriptor } = attributes.pool.nameAndType(index);
    return owner?.method(name, descriptor);
  }

  /** `Class.getEnumConstants` has the array itself when the builder made it, and else calls `values()`. */
  function enumConstants(type: JavaType): Fact[] {
    const provenance = impliedBy(type, 'the class object of an enum holds its constants');
    const values = type.method('values', `()[${type.descriptor}`);
    if (timeOf(type) !== 'build') return values ? invocationFacts(values, provenance) : [];
    return type.fields
      .filter(({ name }) => name.endsWith('$VALUES'))
      .map((field) => ({ kind: 'read', field, ...provenance }));
  }

  return {
    typeReachable: (type) => type.definition.attributes && readAttributes(build, type, () => factsOf(type)),
  };
}

/** The `package-info` class of each package in the image becomes reachable once the annotations of any package can be read. */
export function packageInfoListener({ hierarchy }: Build): Listener {
  const classesByPackage = new Map<string, JavaType>();
  let readable = false;

  function infoOf([name, type]: [string, JavaType]): Fact[] {
    const info = findAll(hierarchy, [`${name}.package-info`]);
    return reachable(type, info, 'it holds the annotations of the package, and those of a package are read');
  }

  return {
    typeReachable(type) {
      const name = packageOf(type.name);
      if (type.component || type.definition.generated || classesByPackage.has(name)) return undefined;
      classesByPackage.set(name, type);
      return readable ? infoOf([name, type]) : undefined;
    },
    fieldRead({ name, owner }) {
      if (name !== 'packageInfo' || owner.name !== 'java.lang.Package') return undefined;
      readable = true;
      return [...classesByPackage].flatMap(infoOf);
    },
  };
}

function reachable(premise: JavaType, types: readonly JavaType[], detail: string): Fact[] {
  if (types.length === 0) return [];
  const provenance = impliedBy(premise, detail);
  return types.filter((type) => type !== premise).map((type) => ({ kind: 'reachable', type, ...provenance }));
}
