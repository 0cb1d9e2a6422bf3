/** Counts what fills the image heap, for each class and for each method. */
import { instanceFieldsOf } from '../../hosted/layout.ts';
import type { JavaObject } from '../../hosted/values.ts';
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import { type JavaMethod, JavaType } from '../../jvm/types.ts';
import type { FixedPoint } from '../../pointsto/fixed-point.ts';
import type { Builder } from '../listeners.ts';

export const CLASS_TERMS = [
  /** `Class` objects: its own, and those of its array types. */
  'class',
  /** Entries of its table of virtual methods. */
  'vtableEntry',
  /** Methods and fields that reflection can look up. */
  'member',
  /** Bytes of the strings that name it and its methods. */
  'nameByte',
  /** Bytes of the objects that its static fields hold when the program starts. */
  'objectByte',
  /** Bytes of the code that fills one of the JDK's resource bundles. The builder runs it, and stores the result. */
  'bundleByte',
] as const;
export type ClassTerm = (typeof CLASS_TERMS)[number];

export interface HeapContents {
  readonly byClass: Readonly<Record<ClassTerm, Int32Array>>;
  /** Bytes of the string constants of each method. A string counts for the first that has it. */
  readonly stringBytes: Int32Array;
}

/** The reachable classes and methods, and the position of each class by its id. */
export interface Code {
  readonly types: readonly JavaType[];
  readonly methods: readonly JavaMethod[];
  readonly classIndices: Int32Array;
}

// The layout of objects without compressed references, as the Community Edition has it.
const HEADER = 16;
const REFERENCE = 8;
const STRING_OBJECT = 32;
const WIDTHS: Readonly<Record<string, number>> = { Z: 1, B: 1, C: 2, S: 2, I: 4, F: 4 };

export function heapContentsOf(
  { hierarchy, discoveries, residualCode }: FixedPoint,
  { registries, initialization }: Builder,
  { types, methods, classIndices }: Code,
  dispatched: ReadonlySet<JavaMethod>,
  staticData: ReadonlyMap<string, number>,
): HeapContents {
  const byClass = Object.fromEntries(
    CLASS_TERMS.map((term) => [term, new Int32Array(types.length)]),
  ) as HeapContents['byClass'];
  const add = (term: ClassTerm, type: JavaType, amount: number): void => {
    const index = classIndices[type.element.id];
    if (index >= 0) byClass[term][index] += amount;
  };
  const strings = new Set<string>();
  const bytesIfNew = (text: string): number =>
    strings.size < strings.add(text).size ? STRING_OBJECT + aligned(HEADER + text.length) : 0;

  const stringBytes = new Int32Array(methods.length);
  for (let row = 0; row < methods.length; row++) {
    const method = methods[row];
    for (const text of residualCode.stringsOf(method)) stringBytes[row] += bytesIfNew(text);
    add('nameByte', method.owner, bytesIfNew(method.name));
  }

  const slots = new Int32Array(hierarchy.types.length);
  for (const { owner } of dispatched) slots[owner.id]++;
  for (const type of hierarchy.types) {
    if (!discoveries.isReachable(type)) continue;
    add('class', type, 1);
    add('nameByte', type, bytesIfNew(type.name));
    add('objectByte', type, staticData.get(type.name) ?? 0);
    add('bundleByte', type, bundleBytesOf(type));
    if (discoveries.isInstantiated(type)) for (const { id } of type.supertypes) add('vtableEntry', type, slots[id]);
  }

  for (const member of registries.reflection.queryable)
    if (!(member instanceof JavaType)) add('member', member.owner, 1);

  const { heap } = initialization.buildTime;
  for (const object of [...heap.objects()].sort((a, b) => indexOfMaker(a) - indexOfMaker(b))) {
    const maker = types[indexOfMaker(object)];
    add('objectByte', maker, bytesOfObject(object));
    for (const slot of object.slots) if (typeof slot === 'string') add('objectByte', maker, bytesIfNew(slot));
  }
  return { byClass, stringBytes };

  function indexOfMaker({ allocator: { initializer }, type }: JavaObject): number {
    const index = initializer ? classIndices[initializer.id] : -1;
    return index >= 0 ? index : Math.max(0, classIndices[type.element.id]);
  }
}

function aligned(bytes: number): number {
  return Math.ceil(bytes / REFERENCE) * REFERENCE;
}

function bytesOfObject({ type, slots }: JavaObject): number {
  const widthOf = ({ descriptor }: { descriptor: string }): number => WIDTHS[descriptor] ?? REFERENCE;
  if (type.component) return aligned(HEADER + slots.length * widthOf(type.component));
  return aligned(instanceFieldsOf(type).reduce((sum, field) => sum + widthOf(field), HEADER));
}

function bundleBytesOf(type: JavaType): number {
  const contents = type.name.startsWith('sun.')
    ? type.definition.methods.find(({ name }) => name === 'getContents')
    : undefined;
  return contents ? (unlessMalformed(() => contents.code)?.bytes.length ?? 0) : 0;
}
