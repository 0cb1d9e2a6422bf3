import { weaklyMemoized } from '../../model/collections.ts';
import type { ClassFact, MethodFact } from '../../model/image.ts';
import { compareText } from '../../model/names.ts';
import { textAttribute } from '../input/classfile/attributes.ts';
import { unlessMalformed } from '../input/classfile/byte-reader.ts';
import type { JavaMethod, JavaType } from '../jvm/types.ts';
import type { FixedPoint } from '../pointsto/fixed-point.ts';
import type { Analysis } from './analysis.ts';

/** The reachable classes and methods in the order of `Image.classes` and `Image.methods`. */
export interface CodeOrder {
  readonly types: readonly JavaType[];
  readonly methods: readonly JavaMethod[];
  /** The position of each by its id in the hierarchy, or -1 for what is not reachable. */
  readonly classIndices: Int32Array;
  readonly methodIndices: Int32Array;
}

export const codeOrderOf = weaklyMemoized(sortCode);

function sortCode(fixedPoint: FixedPoint): CodeOrder {
  const { hierarchy } = fixedPoint;
  const types = fixedPoint.classes.toSorted((a, b) => compareText(a.name, b.name));
  const classIndices = indicesOf(types, hierarchy.types.length);
  const byOwner = types.map((): JavaMethod[] => []);
  for (const method of fixedPoint.methods) byOwner[classIndices[method.owner.id]].push(method);
  const methods = byOwner.flatMap((declared) =>
    declared.sort((a, b) => compareText(a.name, b.name) || compareText(a.descriptor, b.descriptor)),
  );
  return { types, methods, classIndices, methodIndices: indicesOf(methods, hierarchy.methods.length) };
}

export function codeFactsOf(
  analysis: Analysis,
  { types, methods, classIndices }: CodeOrder,
): { classes: ClassFact[]; methods: MethodFact[] } {
  const { fixedPoint } = analysis;
  const methodFactOf = (method: JavaMethod): MethodFact => {
    const { name, descriptor, definition } = method;
    const bytes = unlessMalformed(() => definition.code)?.bytes.length ?? 0;
    const fact = { owner: classIndices[method.owner.id], name, descriptor, bytes };
    return fixedPoint.isReplaced(method) ? { ...fact, substituted: true } : fact;
  };
  return { classes: types.map((type) => classFactOf(type, analysis)), methods: methods.map(methodFactOf) };
}

function classFactOf(type: JavaType, { build, builder, fixedPoint }: Analysis): ClassFact {
  const { name, generated, host, attributes } = type.definition;
  const sourceFile = unlessMalformed(() =>
    textAttribute(host ? build.hierarchy.find(host)?.definition.attributes : attributes, 'SourceFile'),
  );
  return {
    name,
    source: generated === 'builder' ? -1 : (build.program.sourceOf(host ?? name)?.index ?? -1),
    ...(sourceFile !== undefined && { sourceFile }),
    ...(generated && { generated }),
    instantiated: fixedPoint.discoveries.isInstantiated(type),
    initialization: builder.initialization.timeOf(type),
  };
}

function indicesOf(sorted: readonly { readonly id: number }[], idCount: number): Int32Array {
  const indices = new Int32Array(idCount).fill(-1);
  for (const [index, { id }] of sorted.entries()) indices[id] = index;
  return indices;
}
