/** Whose a finding is: the user's, who can fix it, or a library's. */
import type { Finding } from '../../model/finding.ts';
import type { ImageContents, SourceFact } from '../../model/image.ts';
import { classOfName } from '../../model/names.ts';
import { matchesAny } from '../../model/wildcards.ts';
import { isGeneratedAheadOfTime } from './frameworks.ts';

const VERSIONED_JAR = /^(.+?)-\d[^/]*\.jar$/;
const BUILD_OUTPUT = /[\\/](target|build[\\/]libs)[\\/][^\\/]+$/;

export interface Owner {
  /** Undefined for the command line and for files outside the class path and the module path. */
  readonly source?: SourceFact;
  /** Also for a class that a framework has generated among the user's. */
  readonly library: boolean;
}

/**
 * A library is a module of the JDK, or a JAR with a version in its name. The JAR of an entry point is none, nor is one
 * that is where Maven or Gradle build it, nor one that `own` names.
 */
export function librariesOf(image: ImageContents, own: readonly string[] = []): Set<SourceFact> {
  const entryClasses = new Set(image.build.entryPoints.map(classOfName));
  const entered = new Set(image.classes.filter(({ name }) => entryClasses.has(name)).map(({ source }) => source));
  return new Set(
    image.sources.filter(({ kind, name, module, path }, index) => {
      if (matchesAny(own, name) || matchesAny(own, module)) return false;
      return kind === 'jdk' || (VERSIONED_JAR.test(name) && !entered.has(index) && !BUILD_OUTPUT.test(path));
    }),
  );
}

export function ownersIn(
  image: ImageContents,
  own?: readonly string[],
): (finding: Pick<Finding, 'premise' | 'place'>) => Owner {
  const libraries = librariesOf(image, own);
  const sourceOfClass = new Map(image.classes.map((type) => [type.name, image.sources[type.source]]));
  const artifacts = new Map([...libraries].map((source) => [VERSIONED_JAR.exec(source.name)?.[1], source]));
  return ({ premise, place }) => {
    const path = [place?.file, place?.entry].filter((part) => part !== undefined).join('!/');
    // The metadata repository, and the plugins that copy from it, file a library's metadata under ARTIFACT/VERSION.
    const described = artifacts.get(/([^\\/]+)[\\/]\d[^\\/]*[\\/][^\\/]+$/.exec(path)?.[1] ?? '');
    const holder = image.sources.findLast((source) => source.path === place?.file);
    const source = place?.entry?.endsWith('.json')
      ? (described ?? holder)
      : (sourceOfClass.get(classOfName(premise?.name ?? '')) ?? described ?? holder);
    const isGenerated = isGeneratedAheadOfTime(classOfName(premise?.name ?? ''));
    return { source, library: source !== undefined && (libraries.has(source) || isGenerated) };
  };
}
