/** Rules that say of classes, packages, methods and resources that they are in the image, or out. */
import { type Image, methodNameOf } from '../../../model/image.ts';
import { packageOf } from '../../../model/names.ts';
import { isIncluded } from '../../../model/resource.ts';
import type { SubjectKind } from '../../../model/subject.ts';
import { matchesWildcard } from '../../../model/wildcards.ts';
import { splitResource } from '../subjects/presence.ts';
import { methodNamesOf, namesOf, parseSubject } from '../subjects/resolve.ts';
import { matching, type Select, type Violation } from './violation.ts';

/** How many of the names that one pattern stands for are explained. */
const EXPLAINED = 3;

export function subjectsAre(image: Image, wanted: 'in' | 'out', subject: string, select: Select): Violation[] {
  const { kind = 'class', name: pattern } = parseSubject(subject);
  const { present, known } = candidatesOf(image, kind, pattern);
  const inside = new Set(matching(pattern, present));
  // What is in the image settles most rules, and spares working out what stayed out.
  const settled = inside.size > 0 && (wanted === 'out' || !pattern.includes('*'));
  const selected = settled ? [...inside] : select(pattern, known(), kind);
  const wrong = selected.filter((name) => inside.has(name) !== (wanted === 'in')).sort();
  const is = wanted === 'in' ? 'is not in the image' : 'is in the image';
  const more = wrong.length - EXPLAINED;
  return [
    ...wrong.slice(0, EXPLAINED).map((name) => ({ message: `The ${kind} ${name} ${is}.`, subject: { kind, name } })),
    ...(more > 0 ? [{ message: `The same goes for ${more} more that ${pattern} matches.` }] : []),
  ];
}

interface Candidates {
  readonly present: string[];
  /** In the image or not. */
  known(): string[];
}

function candidatesOf(image: Image, kind: SubjectKind, pattern: string): Candidates {
  const classes = image.classes.filter(({ generated }) => !generated).map(({ name }) => name);
  if (kind === 'method') return methodCandidates(image, classes, pattern);
  if (kind === 'resource') return resourceCandidates(image, pattern);
  const known = (): string[] => [...classes, ...image.misses.classes.names];
  if (kind === 'package') return { present: classes.map(packageOf), known: () => namesOf(image, 'package') };
  return { present: classes, known };
}

/** Without a descriptor, a name stands for its overloads together. */
function methodCandidates(image: Image, classes: readonly string[], pattern: string): Candidates {
  const [owner, member] = pattern.split('#');
  const written = (name: string): string => (pattern.includes('(') ? name : name.slice(0, name.lastIndexOf('(')));
  const present = image.methods
    .filter(
      (method) => matchesWildcard(owner, image.classes[method.owner].name) && !image.classes[method.owner].generated,
    )
    .map((method) => written(methodNameOf(image, method)));
  const known = (): string[] => [
    ...matching(owner, classes).flatMap((name) => methodNamesOf(image, name).map(written)),
    // The methods of a class that is out are not recorded, so the pattern's word is taken for them.
    ...matching(owner, image.misses.classes.names).map((name) => `${name}#${member}`),
  ];
  return { present, known };
}

function resourceCandidates(image: Image, pattern: string): Candidates {
  const { module } = splitResource(image, pattern);
  const named = (name: string, owner: string | undefined): string[] =>
    module === undefined ? [name] : owner === module ? [`${module}:${name}`] : [];
  const present = image.resources.filter(isIncluded).flatMap((each) => named(each.name, each.module));
  const absent = (): string[] =>
    image.misses.resources.flatMap((names, source) =>
      names.flatMap((name) => named(name, image.sources[source].module)),
    );
  return { present, known: () => [...present, ...absent()] };
}
