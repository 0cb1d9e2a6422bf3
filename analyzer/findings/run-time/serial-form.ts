/** The classes that an object of one class brings into an object stream, as far as its own declaration tells. */
import { Access } from '../../input/classfile/access.ts';
import { Op } from '../../ir/instructions.ts';
import type { JavaField, JavaMethod, JavaType } from '../../jvm/types.ts';
import { classesUnder } from '../flow/sources.ts';
import type { Inspection } from '../inspection.ts';
import { genericsOf } from '../members.ts';
import { type CodeIndex, classLiteralsIn } from '../values/code-index.ts';

const HOOKS = ['writeObject', 'readObject', 'writeExternal', 'readExternal'];
/** How many calls deep a factory or a `writeReplace` is searched for what it allocates. */
const FACTORY_DEPTH = 3;

/** What the JDK's classes hold in fields of an abstract type, without allocating it in a constructor. */
const ALSO_HELD: Readonly<Record<string, readonly string[]>> = {
  'java.lang.Throwable': ['java.util.Collections$EmptyList', 'java.util.ArrayList'],
  'java.util.Calendar': ['java.util.SimpleTimeZone', 'sun.util.calendar.ZoneInfo'],
};

export interface SerialForm {
  /** Its superclass, its elements, and the stand-in that `writeReplace` makes. */
  readonly sure: readonly JavaType[];
  /** What its fields may hold. */
  readonly held: readonly JavaType[];
}

export function serialFormOf(inspection: Inspection, type: JavaType): SerialForm {
  const { build, code, ownership } = inspection;
  const { hierarchy } = build;
  const declared = serialFieldsOf(type).flatMap((field) => [
    ...[hierarchy.findByDescriptor(field.descriptor) ?? []].flat(),
    ...genericsOf(hierarchy, field),
  ]);
  const standIns = type.supertypes
    .flatMap((owner) => owner.method('writeReplace', '()Ljava/lang/Object;') ?? [])
    .slice(0, 1)
    .flatMap((method) => allocationsIn(code, method));
  const helpers = ownership.ofType(type) === 'jdk' ? helpersOf(inspection, type, declared) : [];
  const component = type.component?.isConcrete ? type.component : undefined;
  return {
    sure: [component, type.superclass, ...standIns].filter((each) => each !== undefined),
    held: [...declared.flatMap((each) => classesUnder(inspection, each)), ...helpers].filter((each) => each.isConcrete),
  };
}

/** The flow graph does not enter the JDK. Its classes also write objects that no field declares. */
function helpersOf({ build, code }: Inspection, type: JavaType, declared: readonly JavaType[]): JavaType[] {
  const initializer = type.field('serialPersistentFields') && type.method('<clinit>');
  const constructors = type.methods.filter(({ name }) => name === '<init>');
  const fitsField = (made: JavaType): boolean => declared.some((each) => each.superclass && made.isSubtypeOf(each));
  return [
    ...(initializer ? classLiteralsIn(code, initializer) : []),
    ...hooksOf(type)
      .flatMap((hook) => allocationsIn(code, hook, 1))
      .filter(({ name }) => name.startsWith(`${type.name}$`)),
    ...constructors.flatMap((each) => allocationsIn(code, each, 1)).filter(fitsField),
    ...(ALSO_HELD[type.name] ?? []).flatMap((name) => build.hierarchy.find(name) ?? []),
  ];
}

export function serialFieldsOf({ fields }: JavaType): JavaField[] {
  return fields.filter(({ flags, isPrimitive }) => !(flags & (Access.Static | Access.Transient)) && !isPrimitive);
}

/** What these write depends on the class that has them, so they count once that class is written. */
export function hooksOf({ methods }: JavaType): JavaMethod[] {
  return methods.filter(({ name }) => HOOKS.includes(name));
}

/** With those of the static methods that it calls. An exception is thrown, and not written. */
export function allocationsIn(code: CodeIndex, method: JavaMethod, depth = FACTORY_DEPTH): JavaType[] {
  const body = depth > 0 ? code.bodyOf(method) : undefined;
  if (!body) return [];
  const returned = body
    .all(Op.InvokeStatic)
    .flatMap((call) => body.targetOf(call) ?? [])
    .filter(({ descriptor }) => descriptor.endsWith(';'));
  return [
    ...body
      .all(Op.New)
      .flatMap((each) => body.classOf(each) ?? [])
      .filter(({ supertypes }) => !supertypes.some(({ name }) => name === 'java.lang.Throwable')),
    ...returned.flatMap((callee) => allocationsIn(code, callee, depth - 1)),
  ];
}
