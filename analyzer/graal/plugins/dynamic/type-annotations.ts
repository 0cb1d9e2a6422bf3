import { type Annotation, readAnnotation } from '../../../input/classfile/annotations.ts';
import { type Attributes, listAttribute } from '../../../input/classfile/attributes.ts';

/** The length of `target_info` by `target_type` (JVMS 4.7.20), for the targets outside a method's code. */
const TARGET_LENGTHS: Readonly<Record<number, number>> = { 0: 1, 1: 1, 16: 2, 17: 2, 18: 2, 22: 1, 23: 2 };

/** The annotations on the uses of types in a declaration, such as `List<@Nullable String>`. */
export function typeAnnotationsOf(attributes: Attributes | undefined): Annotation[] {
  return listAttribute(attributes, 'RuntimeVisibleTypeAnnotations', (reader, pool) => {
    reader.skip(TARGET_LENGTHS[reader.u1()] ?? 0);
    reader.skip(2 * reader.u1());
    return readAnnotation(reader, pool);
  });
}
