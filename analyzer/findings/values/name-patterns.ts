/** The classes and resources that a name with holes can be, such as `"com.example." + kind + "Codec"`. */
import { memoized, partitionPoint, sortedUnique } from '../../../model/collections.ts';
import { LIMITS } from '../../../model/limits.ts';
import type { Build } from '../../graal/build.ts';
import { classNamesOf, librarySources } from '../../graal/class-lists.ts';
import { findByReflectionName } from '../../graal/plugins/dynamic/folding/class-calls.ts';
import type { Source } from '../../input/modules/program.ts';
import type { JavaType } from '../../jvm/types.ts';
import type { Ownership } from '../ownership.ts';
import { HOLE, isKnownText, type Value } from './value.ts';

/** Each answer is undefined where the name says too little: nothing of it is known, or too much fits it. */
export interface NamePatterns {
  classes(name: Value): readonly JavaType[] | undefined;
  resources(name: Value): readonly string[] | undefined;
  ownClassNames(): readonly string[];
}

const MAY_BE_IN_JDK = /^(javax?|jdk|sun|com.sun)\W/;
const OF_THE_BUILD = /^META-INF\/(native-image\/|maven\/|MANIFEST\.MF$)/;
/** Compilers and annotation processors derive names so. */
const GENERATED_SUFFIX = /[$_]\w/;

export function createNamePatterns(build: Build, ownership: Ownership): NamePatterns {
  const sources = librarySources(build.program);
  const namesIn = (list: (source: Source) => string[]): ((ownOnly: boolean) => string[]) =>
    memoized((ownOnly: boolean) =>
      sortedUnique(sources.filter(({ index }) => !ownOnly || ownership.ofSource(index) === 'own').flatMap(list)),
    );
  const classNames = namesIn(classNamesOf);
  const resourceNames = namesIn((source) => resourceNamesIn(source).filter((name) => !OF_THE_BUILD.test(name)));

  function matches(pattern: string, names: readonly string[], hole: string): string[] | undefined {
    const found = startingWith(names, pattern.split(HOLE)[0]).filter(matcherOf(pattern, hole));
    const isOpen = found.length === 0 && (pattern.startsWith(HOLE) || MAY_BE_IN_JDK.test(pattern));
    return isOpen || found.length > LIMITS.matchedNames ? undefined : found;
  }

  // With no known start, a name would fit the classes and files of libraries by chance.
  const classesLike = memoized((pattern: string) => {
    const hasStart = !pattern.startsWith(HOLE);
    const names = matches(pattern, classNames(!hasStart && !GENERATED_SUFFIX.test(pattern)), hasStart ? '.' : '');
    return names?.flatMap((name) => build.hierarchy.find(name) ?? []);
  });
  const resourcesLike = memoized((pattern: string) => matches(pattern, resourceNames(pattern.startsWith(HOLE)), ''));

  return {
    classes(name) {
      if (isKnownText(name)) return [findByReflectionName(build, name) ?? []].flat();
      return isTelling(name) ? classesLike(name) : undefined;
    },
    resources: (name) => (isKnownText(name) ? [name] : isTelling(name) ? resourcesLike(name) : undefined),
    ownClassNames: () => classNames(true),
  };
}

export function resourceNamesIn({ container }: Source): string[] {
  return container.names().filter((name) => !name.endsWith('/') && !name.endsWith('.class'));
}

function startingWith(sorted: readonly string[], prefix: string): readonly string[] {
  const start = partitionPoint(sorted, (name) => name < prefix);
  return sorted.slice(
    start,
    partitionPoint(sorted, (name) => name < prefix || name.startsWith(prefix)),
  );
}

function isTelling(name: Value): name is string {
  return typeof name === 'string' && /[A-Za-z]{2}/.test(name);
}

/** A hole stands for any text that lacks `separator`. The match takes each piece at its first place, in linear time. */
export function matcherOf(pattern: string, separator = ''): (name: string) => boolean {
  const [start, ...middle] = pattern.split(HOLE);
  const end = middle.pop();
  if (end === undefined) return (name) => name === pattern;
  const levels = (text: string): number => (separator === '' ? 0 : text.split(separator).length);
  return (name) => {
    if (!name.startsWith(start) || !name.endsWith(end)) return false;
    let at = start.length;
    for (const piece of middle) {
      at = name.indexOf(piece, at);
      if (at < 0) return false;
      at += piece.length;
    }
    return at <= name.length - end.length && levels(name) === levels(pattern);
  };
}
