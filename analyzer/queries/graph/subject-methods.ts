import { factIndex } from '../../../model/derivation.ts';
import { InputError } from '../../../model/diagnostic.ts';
import { type ClassFact, type Image, moduleOf } from '../../../model/image.ts';
import { packageOf } from '../../../model/names.ts';
import { formatSubject, type Subject } from '../../../model/subject.ts';
import { listed } from '../../../model/wording.ts';
import { factsNamed } from '../../derivations/facts.ts';
import { jarNameOf } from '../subjects/resolve.ts';
import { why } from '../why.ts';

/** The reachable methods of a subject, written as for `why`. Throws an `InputError` when it has none. */
export function methodsOfSubject(image: Image, text: string): Set<number> {
  const { subject, status, summary, suggestions } = why(image, text);
  if (status === 'unknown') {
    const fix = suggestions.length > 0 ? `Try one of ${listed(suggestions.map(formatSubject), 5)}.` : undefined;
    throw new InputError({ id: 'unknown-subject', message: summary, fix });
  }
  const methods = methodsIn(image, subject);
  if (methods.length > 0) return new Set(methods);
  throw new InputError({
    id: 'no-calls',
    message: `${formatSubject(subject)} has no reachable method, and so no calls.`,
    fix: '`preimage why` explains it.',
  });
}

function methodsIn(image: Image, { kind, name }: Subject): number[] {
  const ofClasses = (test: (type: ClassFact) => boolean): number[] => {
    const owners = image.classes.map(test);
    return [...image.methods.keys()].filter((method) => owners[image.methods[method].owner]);
  };
  switch (kind) {
    case 'method':
      return factsNamed(image, { kind, name }).map(factIndex);
    case 'class':
      return ofClasses((type) => type.name === name);
    case 'package':
      return ofClasses((type) => packageOf(type.name) === name);
    case 'module':
      return ofClasses((type) => moduleOf(image, type) === name);
    case 'jar': {
      const index = image.sources.findIndex((source) => jarNameOf(image, source) === name);
      return ofClasses(({ source }) => source === index);
    }
    case 'resource':
      return [];
  }
}
