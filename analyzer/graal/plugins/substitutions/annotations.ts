/** The builder's annotations, as read from a class file. */
import { type Annotation, annotationsOf, type ElementValue } from '../../../input/classfile/annotations.ts';
import type { Attributes } from '../../../input/classfile/attributes.ts';

const PACKAGE = 'com.oracle.svm.core.annotate.';
const PLATFORMS = 'org.graalvm.nativeimage.Platforms';

/** The platform that the prediction is for, and its supertypes. */
const THIS_PLATFORM = /Platform(\$(LINUX|AMD64|LINUX_AMD64)(_BASE)?|\$NATIVE_ONLY|\$PLATFORM_JNI)?$/;

export const TARGET_CLASS = `${PACKAGE}TargetClass`;

/** The substitution annotations of a class or a member, by their simple names. */
export type Annotations = ReadonlyMap<string, Annotation>;

/** Undefined when `@Platforms` leaves the element out. */
export function substitutionAnnotationsOf({
  attributes,
}: {
  readonly attributes?: Attributes;
}): Annotations | undefined {
  const annotations = annotationsOf(attributes);
  const platforms = annotations.find(({ type }) => type === PLATFORMS);
  if (platforms && !stringsOf(platforms, 'value').some(isThisPlatform)) return undefined;
  return new Map(
    annotations.filter(({ type }) => type.startsWith(PACKAGE)).map((it) => [it.type.slice(PACKAGE.length), it]),
  );
}

function isThisPlatform(className: string): boolean {
  return THIS_PLATFORM.test(className);
}

/** An element's strings, class names or enum constants. */
export function stringsOf(annotation: Annotation | undefined, element: string): string[] {
  const words = (value: ElementValue | undefined): string[] => {
    if (value?.kind === 'array') return value.values.flatMap(words);
    if (value?.kind === 'literal') return [String(value.value)];
    return value?.kind === 'enum' ? [value.name] : value?.kind === 'class' ? [value.type] : [];
  };
  return words(annotation?.elements.get(element));
}

export function stringOf(annotation: Annotation | undefined, element: string): string | undefined {
  return stringsOf(annotation, element).find((word) => word !== '');
}
