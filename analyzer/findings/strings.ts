/** The string constants of the program. Many are names: of resources, of classes, of charsets. */

import { annotationsOf, type ElementValue } from '../input/classfile/annotations.ts';
import { unlessMalformed } from '../input/classfile/byte-reader.ts';
import { Tag } from '../input/classfile/constant-pool.ts';
import { concatPiecesAt } from '../ir/call-sites.ts';
import { Op } from '../ir/instructions.ts';
import type { JavaType } from '../jvm/types.ts';
import type { Site } from '../pointsto/call-graph.ts';
import { perInspection } from './inspection.ts';
import type { Instruction, Variable } from './values/body.ts';
import { siteOf } from './values/code-index.ts';
import { isOfBuilder } from './values/texts.ts';

export interface HeldString extends Site {
  readonly text: string;
}

/** What a name is made of. That leaves out messages, which are most of the strings. */
const NAME = /^[\p{L}\p{N}_$./:@*+-]{2,250}$/u;

/** Those of all its methods, reachable or not. */
export function stringsOfClass({ definition }: JavaType): string[] {
  const pool = definition.attributes?.pool;
  return unlessMalformed(() => pool?.indicesOf(Tag.String).map((index) => `${pool.literal(index)}`)) ?? [];
}

/** The strings in the code outside the JDK that can be a name, or a part of one. */
export const namesInCode = perInspection(({ code }) =>
  code.texts.flatMap(heldAt).filter(({ text }) => NAME.test(text)),
);

/** All the strings that the application's code uses. */
export const ownStringsOf = perInspection(({ code, ownership }) =>
  code.texts
    .filter(({ body, variable }) => ownership.ofType(body.method.owner) === 'own' && body.usersOf(variable).length > 0)
    .flatMap(heldAt),
);

function heldAt(instruction: Instruction): HeldString[] {
  return (unlessMalformed(() => textsAt(instruction)) ?? []).map((text) => ({ text, ...siteOf(instruction) }));
}

/** A constant, the constant parts of a concatenation, or the name that is taken of a class literal. */
export function textsAt({ body, variable }: Instruction): string[] {
  const { ir } = body;
  if (ir.op(variable) === Op.String) return [String(ir.literal(variable))];
  if (ir.op(variable) === Op.Concat)
    return concatPiecesAt(ir.code.context, ir.immediate(variable)).filter((piece) => typeof piece === 'string');
  const isPrinted = (user: Variable): boolean => ir.op(user) === Op.Concat || isOfBuilder(body.targetOf(user));
  return body.usersOf(variable).every(isPrinted) ? [] : [body.classOf(ir.operand(variable, 0))?.name ?? ''];
}

/** The strings in the annotations of a class and its members, at any depth. */
export function stringsInAnnotations({ definition }: JavaType): string[] {
  return [definition, ...definition.fields, ...definition.methods]
    .flatMap(({ attributes }) => leavesOf(unlessMalformed(() => annotationsOf(attributes)) ?? []))
    .flatMap((each) => (each.kind === 'literal' && typeof each.value === 'string' ? each.value : []));
}

function leavesOf(values: readonly ElementValue[]): ElementValue[] {
  return values.flatMap((value) => {
    if (value.kind === 'annotation') return leavesOf([...value.elements.values()]);
    return value.kind === 'array' ? leavesOf(value.values) : value;
  });
}
