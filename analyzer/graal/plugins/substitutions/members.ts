/** The members of a class as a substitution leaves them. */
import { Access } from '../../../input/classfile/access.ts';
import type { Code } from '../../../input/classfile/code.ts';
import type { FieldDefinition, MethodDefinition } from '../../../jvm/definition.ts';

/** `@RecomputeFieldValue`. For `FromAlias`, the class and the field that hold the value. */
export interface Recomputation {
  readonly kind: string;
  readonly className: string;
  readonly name: string;
}

export interface Alias {
  readonly recomputed?: Recomputation;
  /** The class that `@InjectAccessors` names. */
  readonly accessors?: string;
}

const aliases = new WeakMap<FieldDefinition, Alias>();
const originals = new WeakMap<MethodDefinition, Code | undefined>();

export function aliasOf(field: FieldDefinition): Alias | undefined {
  return aliases.get(field);
}

/** The code that the method had before any substitution. */
export function originalCodeOf(method: MethodDefinition): Code | undefined {
  return method.substituted ? originals.get(method) : method.code;
}

export function aliasedField(original: FieldDefinition, isFinal: boolean, alias: Alias): FieldDefinition {
  const { name, descriptor, flags, attributes } = original;
  const field = { name, descriptor, attributes, flags: isFinal ? flags | Access.Final : flags & ~Access.Final };
  const earlier = aliases.get(original);
  aliases.set(field, {
    recomputed: alias.recomputed ?? earlier?.recomputed,
    accessors: alias.accessors ?? earlier?.accessors,
  });
  return field;
}

/** Without a replacement the method is deleted, and a call of it throws. */
export function replacedMethod(original: MethodDefinition, replacement?: MethodDefinition): MethodDefinition {
  const { name, descriptor, attributes } = original;
  const flags = original.flags & ~(Access.Native | Access.Abstract);
  const body = replacement ? { code: replacement.code } : { script: () => {} };
  const method = { name, descriptor, flags, attributes, substituted: true, ...body };
  originals.set(method, originalCodeOf(original));
  return method;
}
