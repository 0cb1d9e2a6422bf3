import { unique } from '../../../model/collections.ts';
import type { Image } from '../../../model/image.ts';
import { parseMethod, simpleNameOf } from '../../../model/names.ts';
import { readableMethod } from '../../../model/readable.ts';
import { SUBJECT_KINDS, type Subject, type SubjectKind } from '../../../model/subject.ts';
import { suggest } from '../../../model/suggest.ts';
import { supertypesOf } from '../../derivations/facts.ts';
import { classesLike, methodNamesOf, namesOf, resolveSubject, splitMethod, type WrittenSubject } from './resolve.ts';

const MAX_SUGGESTIONS = 5;

/** What a name that fits nothing may be a misspelling of. */
export function suggestSubjects(image: Image, { kind: given, name }: WrittenSubject): Subject[] {
  const across = (find: typeof nearNames): Subject[] =>
    (given ? [given] : SUBJECT_KINDS).flatMap((kind) => find(image, kind, name).map((each) => ({ kind, name: each })));
  const attempts = [
    () => (given ? resolveSubject(image, name) : []),
    () => across(nearNames),
    () => across(nearLastParts),
  ];
  for (const attempt of attempts) {
    const found = attempt();
    if (found.length > 0) return found.slice(0, MAX_SUGGESTIONS);
  }
  return [];
}

function nearNames(image: Image, kind: SubjectKind, name: string): string[] {
  return kind === 'method' ? nearMethods(image, name) : suggest(name, namesOf(image, kind));
}

/** A class in another package, or a file in another folder. */
function nearLastParts(image: Image, kind: SubjectKind, name: string): string[] {
  if (kind !== 'class' && kind !== 'resource') return [];
  const names = namesOf(image, kind);
  const lastPart = kind === 'class' ? simpleNameOf : (path: string): string => path.slice(path.lastIndexOf('/') + 1);
  const [nearest] = suggest(lastPart(name), names.map(lastPart));
  return names.filter((each) => lastPart(each) === nearest);
}

function nearMethods(image: Image, text: string): string[] {
  const written = splitMethod(text);
  if (!written?.marked) return [];
  const owners = classesLike(image, written.owner);
  if (owners.length === 0)
    return suggestSubjects(image, { kind: 'class', name: written.owner })
      .filter(({ kind }) => kind === 'class')
      .map((owner) => `${owner.name}#${written.name}`);
  // An inherited method goes by the name of the class that declares it.
  const declared = owners
    .flatMap((owner) => supertypesOf(image, owner))
    .flatMap((owner) => methodNamesOf(image, owner));
  const [nearest] = suggest(
    written.name,
    declared.map((method) => parseMethod(method).name),
  );
  const methods = declared.filter((method) => parseMethod(method).name === nearest);
  const withoutDescriptor = (method: string): string => method.slice(0, method.indexOf('('));
  return unique(methods.map(nearest === written.name ? readableMethod : withoutDescriptor));
}
