/** The classes that the reflection data of a class or a member names, and that the image therefore needs. */
import {
  annotationDefaultOf,
  annotationsOf,
  type ElementValue,
  parameterAnnotationsOf,
} from '../../../input/classfile/annotations.ts';
import { type Attributes, classListAttribute, textAttribute } from '../../../input/classfile/attributes.ts';
import { ClassFormatError } from '../../../input/classfile/byte-reader.ts';
import type { Hierarchy } from '../../../jvm/hierarchy.ts';
import { type JavaField, JavaMethod, type JavaType } from '../../../jvm/types.ts';
import type { Build } from '../../build.ts';
import { classesInSignature } from './generic-signature.ts';
import { typeAnnotationsOf } from './type-annotations.ts';

const MISSING_VALUE = 'sun.reflect.annotation.TypeNotPresentExceptionProxy';

export function signatureTypesOf(hierarchy: Hierarchy, member: JavaMethod | JavaField): JavaType[] {
  const { attributes } = member.definition;
  const descriptors = member instanceof JavaMethod ? member.parts : [member.descriptor];
  const types = [
    ...genericTypesOf(hierarchy, attributes),
    ...findAll(hierarchy, classListAttribute(attributes, 'Exceptions')),
  ];
  for (const descriptor of descriptors) {
    const type = descriptor.length > 1 ? hierarchy.findByDescriptor(descriptor) : undefined;
    if (type) types.push(type);
  }
  return types;
}

export function genericTypesOf(hierarchy: Hierarchy, attributes: Attributes | undefined): JavaType[] {
  const signature = textAttribute(attributes, 'Signature');
  return signature === undefined ? [] : findAll(hierarchy, classesInSignature(signature));
}

/** The annotations' own types, and the enums, classes and annotations among their values. */
export function annotationTypesOf(hierarchy: Hierarchy, attributes: Attributes | undefined): JavaType[] {
  const types: JavaType[] = [];
  const visit = (value: ElementValue | undefined): void => {
    if (value === undefined || value.kind === 'literal') return;
    if (value.kind === 'array') return void value.values.forEach(visit);
    // An annotation whose class is missing is dropped with all its values. Any other value throws when it is read.
    const type =
      hierarchy.find(value.type) ?? (value.kind === 'annotation' ? undefined : hierarchy.find(MISSING_VALUE));
    if (!type || type.isPrimitive) return;
    types.push(type);
    if (value.kind === 'annotation') value.elements.forEach(visit);
  };
  annotationsOf(attributes).forEach(visit);
  parameterAnnotationsOf(attributes).forEach(visit);
  typeAnnotationsOf(attributes).forEach(visit);
  visit(annotationDefaultOf(attributes));
  return types;
}

export function findAll(hierarchy: Hierarchy, names: readonly (string | undefined)[]): JavaType[] {
  const types: JavaType[] = [];
  for (const name of names) {
    const type = name === undefined ? undefined : hierarchy.find(name);
    if (type) types.push(type);
  }
  return types;
}

/** Attributes are decoded on first use. A malformed one gives a warning, and its classes are left out. */
export function readAttributes<T>({ program, warn }: Build, type: JavaType, read: () => T[]): T[] {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ClassFormatError)) throw error;
    warn({
      id: 'corrupt-class',
      severity: 'warning',
      message: `The reflection data of ${type.name} is malformed, and is left out: ${error.message}.`,
      place: { file: program.sourceOf(type.name)?.path },
    });
    return [];
  }
}
