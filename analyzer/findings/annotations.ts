/** What the annotations of a class or a member ask of the library that reads them. */
import { memoized } from '../../model/collections.ts';
import {
  annotationDefaultOf,
  annotationsOf,
  type ElementValue,
  parameterAnnotationsOf,
} from '../input/classfile/annotations.ts';
import { unlessMalformed } from '../input/classfile/byte-reader.ts';
import type { JavaType } from '../jvm/types.ts';
import { type Inspection, perInspection } from './inspection.ts';
import type { Member } from './members.ts';

export interface Annotations {
  /** Has it, or a parameter of it, an annotation that asks something of a library? */
  isAnnotated(subject: Member | JavaType): boolean;
  /** The classes whose code looks for its annotations, or for the annotations on those. */
  readersOf(subject: Member | JavaType): JavaType[];
  /** The classes in its annotations, in their defaults, and in the annotations on those. */
  classesNamedOn(subject: Member | JavaType): readonly JavaType[];
}

/** These describe the code to compilers and checkers. */
const SAYS_NOTHING = /\.(Nullable|NonNull|Nonnull|CheckForNull|Metadata)$/;

export const annotationsIn = perInspection(createAnnotations);

function createAnnotations({ build: { hierarchy }, code, ownership, patterns }: Inspection): Annotations {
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

  const typesOn = (subject: Member | JavaType): JavaType[] =>
    writtenOn(subject).flatMap(({ type }) => hierarchy.find(type) ?? []);

  function readersOf(subject: Member | JavaType): JavaType[] {
    const types = typesOn(subject);
    return [...types, ...types.flatMap(typesOn)].flatMap(code.readersOf);
  }

  /** One in the application counts in any case, as a library may know it by its name. */
  function isAnnotated(subject: Member | JavaType): boolean {
    if (writtenOn(subject).length === 0) return false;
    return ownership.ofType('owner' in subject ? subject.owner : subject) === 'own' || readersOf(subject).length > 0;
  }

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

  return { isAnnotated: memoized(isAnnotated), readersOf, classesNamedOn: memoized(classesNamedOn) };
}
