/** What a summary may assume of values, and of the code that the base image has already covered. */
import type { Value } from '../../analyzer/graal/profile/format.ts';
import { isPrimitive, parseSignature, type Signature } from '../../model/descriptors.ts';
import { parseMethod } from '../../model/names.ts';
import { hasKind, type Knowledge, ownerOf } from './knowledge.ts';
import type { Call, Operand } from './recording.ts';

/** The builder makes its own collections, so one of these is of the classes that it had in the base image. */
export const COLLECTION = /^java\.util\.(concurrent\.Concurrent)?(Map|List|Set|Collection|Properties)$/;

/** It depends on the program: a parameter, the result of a step, or a field of the JDK. */
export function isFlowing(value: Value): value is string {
  return hasKind(value, '$%.');
}

export function anyOf(type: string): Value[] {
  return isPrimitive(type) || type === 'java.lang.Object' ? ['*'] : [`<${type}`, null];
}

export function signatureOf(method: string): Signature {
  return parseSignature(parseMethod(method).descriptor);
}

/** The static type of each argument, the receiver first. */
export function argumentTypesOf(call: Call): string[] {
  const { parameters } = signatureOf(call.target);
  const declared = call.static ? parameters : [ownerOf(call.target), ...parameters];
  return declared.map((type, i) => call.arguments[i]?.type ?? type);
}

/** Keeps the values that an operand's static type allows. */
export function narrow({ hierarchy }: Knowledge, values: readonly Value[], { type, nonNull }: Operand): Value[] {
  const bound = type === undefined ? undefined : hierarchy.find(type);
  const narrowed = values.flatMap((value) => {
    if (type === undefined || typeof value !== 'string') return [value];
    if (value === '*') return anyOf(type);
    const own = hasKind(value, '=<') ? hierarchy.find(value.slice(1)) : undefined;
    if (!own || !bound || own.isSubtypeOf(bound)) return [value];
    return value[0] === '<' ? [`<${type}`] : [];
  });
  return narrowed.filter((value) => value !== null || !nonNull);
}

/** The result of a method of the builder whose code is not followed. */
export function opaqueResultOf({ code, baseMethods }: Knowledge, method: string): Value[] {
  if (code.get(method)?.effects?.every(({ kind }) => kind !== 'return')) return [];
  const { result } = baseMethods.get(method) ?? {};
  const { returns } = signatureOf(method);
  const isOwn = COLLECTION.test(returns) && result?.length === 1 && hasKind(result[0], '=');
  if (isOwn) return [...result];
  const any = anyOf(returns);
  return result?.length && !result.includes(null) ? any.filter((value) => value !== null) : any;
}

/** Has the base image called the same method with all that these arguments can be? */
export function isCovered(knowledge: Knowledge, call: Call, args: readonly (readonly Value[])[]): boolean {
  const states = call.virtual ? call.seenArguments : knowledge.baseMethods.get(call.target)?.parameters;
  const types = argumentTypesOf(call);
  const covers = (state: readonly Value[], i: number): boolean =>
    state.some((value) => hasKind(value, '*<')) ||
    (state.includes(`=${types[i]}`) && knowledge.isFinal(types[i])) ||
    args[i].every((value) => state.includes(value));
  return states?.every(covers) ?? false;
}

/** Is it an instance of a class that the base image does not have? */
export function isNovel({ baseTypes, objects }: Knowledge, value: Value): boolean {
  const type = hasKind(value, '=') ? value.slice(1) : objects.get(value)?.type;
  return type !== undefined && !baseTypes.get(type)?.instantiated;
}
