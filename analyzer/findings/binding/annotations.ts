/** What the annotations of a class or a member ask of the library that reads them. */
import { memoized } from '../../../model/collections.ts';
import {
  annotationDefaultOf,
  annotationsOf,
  type ElementValue,
  parameterAnnotationsOf,
} from '../../input/classfile/annotations.ts';
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import type { JavaType } from '../../jvm/types.ts';
import type { Inspection } from '../inspection.ts';
import type { Member } from '../values/reflection-models.ts';

export interface Annotations {
  /** Has it, or a parameter of it, an annotation that is not the JDK's and says more than whether it may be null? */
  isAnnotated(subject: Member | JavaType): boolean;
  /** The classes in its annotations, in their defaults, and in the annotations on those. */
  classesNamedOn(subject: Member | JavaType): JavaType[];
}

const SAYS_NOTHING =
  /\.(Nullable|NonNull|Nonnull|CheckForNull|ParametricNullness|Metadata|DoNotCall|CanIgnoreReturnValue)$/;

export function createAnnotations({ build: { hierarchy }, ownership, patterns }: Inspection): Annotations {
  const writtenOn = memoized(({ definition: { attributes } }: Member | JavaType) =>
    (unlessMalformed(() => [...annotationsOf(attributes), ...parameterAnnotationsOf(attributes)]) ?? []).filter(
      ({ type }) => {
        const found = SAYS_NOTHING.test(type) ? undefined : hierarchy.find(type);
        return found !== undefined && ownership.ofType(found) !== 'jdk';
      },
    ),
  );
  const defaultsOf = memoized((annotation: JavaType) =>
    annotation.methods.flatMap(
      ({ definition }) => unlessMalformed(() => annotationDefaultOf(definition.attributes)) ?? [],
    ),
  );

  function classesNamedOn(subject: Member | JavaType): JavaType[] {
    const values = new Set<ElementValue>(writtenOn(subject));
    const classes: JavaType[] = [];
    const add = (more: Iterable<ElementValue>): void => {
      for (const each of more) values.add(each);
    };
    for (const value of values) {
      if (value.kind === 'array') add(value.values);
      else if (value.kind === 'literal')
        classes.push(...(String(value.value).includes('.') ? (patterns.classes(String(value.value)) ?? []) : []));
      else if (value.kind === 'class') classes.push(...[hierarchy.find(value.type) ?? []].flat());
      else if (value.kind === 'annotation') {
        const type = hierarchy.find(value.type);
        add([...value.elements.values(), ...(type ? [...defaultsOf(type), ...writtenOn(type)] : [])]);
      }
    }
    return classes;
  }

  return { isAnnotated: (subject) => writtenOn(subject).length > 0, classesNamedOn };
}
