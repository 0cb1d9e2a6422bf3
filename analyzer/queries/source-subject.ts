import type { Image, SourceFact } from '../../model/image.ts';
import type { Subject } from './why/explanation.ts';
import { jarNameOf } from './why/subject.ts';

/** How to ask `why` about a JAR, a folder or a module of the JDK. */
export function subjectOfSource(image: Image, source: SourceFact): Subject {
  return source.kind === 'jdk'
    ? { kind: 'module', name: source.name }
    : { kind: 'jar', name: jarNameOf(image, source) };
}
