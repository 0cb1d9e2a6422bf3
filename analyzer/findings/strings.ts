/** The string constants of the program. Many are names: of resources, of classes, of charsets. */

import { annotationsOf, type ElementValue } from '../input/classfile/annotations.ts';
import type { Attributes } from '../input/classfile/attributes.ts';
import { unlessMalformed } from '../input/classfile/byte-reader.ts';
import { Tag } from '../input/classfile/constant-pool.ts';
import { concatPiecesAt } from '../ir/call-sites.ts';
import { Op } from '../ir/instructions.ts';
import { readableIrOf } from '../ir/ir-of.ts';
import type { JavaMethod, JavaType } from '../jvm/types.ts';
import type { Site } from '../pointsto/call-graph.ts';
import type { Inspection } from './inspection.ts';

export interface HeldString extends Site {
  readonly text: string;
}

/** What a name is made of. That leaves out messages, which are most of the strings. */
const NAME = /^[\p{L}\p{N}_$./:@*+-]{2,250}$/u;

const namesByMethod = new WeakMap<JavaMethod, readonly HeldString[]>();

/** Those of all its methods, reachable or not. */
export function stringsOfClass({ definition }: JavaType): string[] {
  const pool = definition.attributes?.pool;
  return unlessMalformed(() => pool?.indicesOf(Tag.String).map((index) => `${pool.literal(index)}`)) ?? [];
}

/** The strings in reachable code outside the JDK that can be a name, or a part of one. */
export function namesInCode({ fixedPoint, ownership }: Inspection): HeldString[] {
  const isInProgram = (type: JavaType): boolean => ownership.ofType(type) !== 'jdk';
  // An initializer that has run at build time is not reachable, and its strings are.
  const initializers = fixedPoint.classes.filter(isInProgram).flatMap((type) => type.method('<clinit>') ?? []);
  const methods = new Set([...fixedPoint.methods.filter(({ owner }) => isInProgram(owner)), ...initializers]);
  return [...methods].flatMap((method) => {
    const names = namesByMethod.get(method) ?? unlessMalformed(() => namesIn(method)) ?? [];
    namesByMethod.set(method, names);
    return names;
  });
}

function namesIn(method: JavaMethod): HeldString[] {
  const ir = readableIrOf(method);
  const names: HeldString[] = [];
  for (let value = 0; ir && value < ir.valueCount; value++) {
    const op = ir.op(value);
    if (op !== Op.String && op !== Op.Concat) continue;
    const pieces = op === Op.String ? [ir.literal(value)] : concatPiecesAt(ir.code.context, ir.immediate(value));
    for (const text of pieces) {
      if (typeof text === 'string' && NAME.test(text)) names.push({ text, method, bci: ir.bci(value) });
    }
  }
  return names;
}

/** The strings and the classes in the annotations of a class or a member, at any depth. */
export function annotationValuesOf(attributes: Attributes | undefined): { strings: string[]; classes: string[] } {
  const values = leavesOf(unlessMalformed(() => annotationsOf(attributes)) ?? []);
  return {
    strings: values.flatMap((each) => (each.kind === 'literal' && typeof each.value === 'string' ? each.value : [])),
    classes: values.flatMap((each) => (each.kind === 'class' ? each.type : [])),
  };
}

function leavesOf(values: readonly ElementValue[]): ElementValue[] {
  return values.flatMap((value) => {
    if (value.kind === 'annotation') return leavesOf([...value.elements.values()]);
    return value.kind === 'array' ? leavesOf(value.values) : value;
  });
}
