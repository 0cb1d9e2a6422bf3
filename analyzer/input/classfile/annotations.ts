import { typeNameOf } from '../../../model/descriptors.ts';
import { type Attributes, listAttribute } from './attributes.ts';
import { type ByteReader, ClassFormatError } from './byte-reader.ts';
import type { ConstantPool } from './constant-pool.ts';

export interface Annotation {
  readonly kind: 'annotation';
  readonly type: string;
  /** Only those that were written; defaults are on the methods of the annotation's type. */
  readonly elements: ReadonlyMap<string, ElementValue>;
}

export type ElementValue =
  | { readonly kind: 'literal'; readonly value: number | bigint | string }
  | { readonly kind: 'enum'; readonly type: string; readonly name: string }
  | { readonly kind: 'class'; readonly type: string }
  | { readonly kind: 'array'; readonly values: readonly ElementValue[] }
  | Annotation;

const MAX_NESTING = 100;

/** Those that are kept for run time. */
export function annotationsOf(attributes: Attributes | undefined): Annotation[] {
  return listAttribute(attributes, 'RuntimeVisibleAnnotations', (reader, pool) => readAnnotation(reader, pool, 0));
}

/** Those on all of a method's parameters. */
export function parameterAnnotationsOf(attributes: Attributes | undefined): Annotation[] {
  return annotationsByParameterOf(attributes).flat();
}

/** The compiler may leave out the first parameters, where it has added them. */
export function annotationsByParameterOf(attributes: Attributes | undefined): Annotation[][] {
  const reader = attributes?.find('RuntimeVisibleParameterAnnotations');
  if (!attributes || !reader) return [];
  return Array.from({ length: reader.u1() }, () => reader.list(() => readAnnotation(reader, attributes.pool, 0)));
}

export function annotationDefaultOf(attributes: Attributes | undefined): ElementValue | undefined {
  const reader = attributes?.find('AnnotationDefault');
  return attributes && reader && readValue(reader, attributes.pool, 0);
}

export function readAnnotation(reader: ByteReader, pool: ConstantPool, depth = 0): Annotation {
  const type = readType(reader, pool);
  const elements = new Map(reader.list(() => [pool.text(reader.u2()), readValue(reader, pool, depth + 1)] as const));
  return { kind: 'annotation', type, elements };
}

function readValue(reader: ByteReader, pool: ConstantPool, depth: number): ElementValue {
  if (depth > MAX_NESTING) throw new ClassFormatError(`its annotations nest more than ${MAX_NESTING} deep`);
  switch (String.fromCharCode(reader.u1())) {
    case 's':
      return { kind: 'literal', value: pool.text(reader.u2()) };
    case 'e':
      return { kind: 'enum', type: readType(reader, pool), name: pool.text(reader.u2()) };
    case 'c':
      return { kind: 'class', type: readType(reader, pool) };
    case '[':
      return { kind: 'array', values: reader.list(() => readValue(reader, pool, depth + 1)) };
    case '@':
      return readAnnotation(reader, pool, depth);
    default:
      return { kind: 'literal', value: pool.literal(reader.u2()) };
  }
}

function readType(reader: ByteReader, pool: ConstantPool): string {
  return typeNameOf(pool.descriptor(reader.u2()));
}
