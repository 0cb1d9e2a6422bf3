/** Values that exist before the program starts, and descriptions of values that are not known. */
import { type JavaField, JavaType } from './types.ts';

/**
 * An object in the image heap, or several of one type merged. The engine asks for a field's contents only once the
 * field is read, so what only an unread field holds stays out.
 */
export interface HeapObject {
  readonly type: JavaType;
  /** No other heap object stands for the same, so that `==` between two such can be folded. */
  readonly hasIdentity?: boolean;
  /** All that an instance field holds. A final field with one constant is folded. */
  contentsOf(field: JavaField): readonly Content[];
  /** All that an array of references holds. */
  elements(): readonly Content[];
}

/** A number is any integral primitive, booleans too. A `JavaType` is its `Class` object. */
export type Constant = null | number | string | JavaType | HeapObject;

/** Any instance that the program makes of a type, and never null. With no type, anything: null and primitives too. */
export class Unknown {
  constructor(
    readonly type?: JavaType,
    /** Leaves out the subtypes. */
    readonly exact = false,
  ) {}
}

export const ANYTHING = new Unknown();

/** One of the things that a field, a parameter or a result can be. */
export type Content = Constant | Unknown;

export function isHeapObject(content: Content): content is HeapObject {
  return (
    typeof content === 'object' && content !== null && !(content instanceof JavaType || content instanceof Unknown)
  );
}

/** A literal of a class file. Floating-point numbers, and longs too large for a number, are not tracked. */
export function contentOfLiteral(literal: number | bigint | string): Content {
  if (typeof literal === 'string') return literal;
  return Number.isSafeInteger(Number(literal)) ? Number(literal) : ANYTHING;
}

export function soleConstant(contents: readonly Content[] | undefined): Constant | undefined {
  return contents?.length === 1 && !(contents[0] instanceof Unknown) ? contents[0] : undefined;
}

/** An object of which only the type matters: its fields hold anything that their types allow. */
export function opaqueObject(type: JavaType): HeapObject {
  return { type, contentsOf: () => [ANYTHING], elements: () => [] };
}
