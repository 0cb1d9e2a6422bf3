/** Whose code or configuration something is. That decides how much of it is worth the user's time. */

import { memoizedById } from '../../model/collections.ts';
import type { ImageContents, SourceFact } from '../../model/image.ts';
import type { Place } from '../../model/place.ts';
import { frameworksOf, isGeneratedAheadOfTime } from '../image/frameworks.ts';
import { librariesOf, ownersIn } from '../image/owners.ts';
import type { Program, Source } from '../input/modules/program.ts';
import type { JavaType } from '../jvm/types.ts';

/**
 * - `own`: the user can fix it.
 * - `library`: nobody has prepared it for Native Image.
 * - `prepared`: a library that comes with metadata or whose hints a framework has written. What those leave out is likely to be meant.
 * - `jdk`: the JDK and the builder, which the builder takes care of.
 */
export const OWNER_KINDS = ['own', 'library', 'prepared', 'jdk'] as const;
export type OwnerKind = (typeof OWNER_KINDS)[number];

export const AOT_FACTORIES = 'META-INF/spring/aot.factories';

export interface Ownership {
  /** The one that has processed the application ahead of the build. */
  readonly framework: string | undefined;
  /** Is it a JAR whose needs that processing is meant to cover? */
  isCovered(source: Pick<Source, 'name'>): boolean;
  ofType(type: JavaType): OwnerKind;
  ofSource(index: number): OwnerKind;
  /** The JAR, folder or module of a class, of an array's element, or of a lambda's host. */
  sourceOf(type: JavaType): Source | undefined;
  /** Was this written by the user, on the command line or in a file? */
  isOwn(place: Place): boolean;
}

export function createOwnership(program: Program, image: ImageContents): Ownership {
  const libraries = librariesOf(image);
  const ownerOf = ownersIn(image);
  const owners = new Map<string, ReturnType<typeof ownerOf>>();
  const ownerAt = (place: Place): ReturnType<typeof ownerOf> => {
    const key = `${place.file}!/${place.entry}`;
    const owner = owners.get(key) ?? ownerOf({ place });
    owners.set(key, owner);
    return owner;
  };
  const described = new Set<SourceFact | undefined>(
    program.request.files
      .filter(({ format, excludedBy, unread }) => format !== 'manifest' && !excludedBy && !unread)
      .map(({ place }) => ownerAt(place).source),
  );
  const frameworks = frameworksOf(
    image.classes.filter(({ source }) => source >= 0 && !libraries.has(image.sources[source])).map(({ name }) => name),
  );
  const isCovered = ({ name }: Pick<Source, 'name'>): boolean => frameworks.some(({ covers }) => covers.test(name));
  const kinds = image.sources.map((source, index): OwnerKind => {
    if (source.kind === 'jdk') return 'jdk';
    if (!libraries.has(source)) return 'own';
    const hasHints = described.has(source) || program.sources[index].container.has(AOT_FACTORIES);
    return hasHints || isCovered(source) ? 'prepared' : 'library';
  });
  const ofSource = (index: number): OwnerKind => kinds[index] ?? 'jdk';
  const hostOf = ({ element: { name, definition } }: JavaType): string => definition.host ?? name;
  const sourceOf = memoizedById((type: JavaType) =>
    type.element.definition.generated === 'builder' ? undefined : program.sourceOf(hostOf(type)),
  );
  return {
    framework: frameworks.at(0)?.name,
    isCovered,
    ofType: memoizedById((type: JavaType) => {
      const kind = ofSource(sourceOf(type)?.index ?? -1);
      return kind === 'own' && isGeneratedAheadOfTime(hostOf(type)) ? 'prepared' : kind;
    }),
    sourceOf,
    ofSource,
    isOwn: (place) => !ownerAt(place).library,
  };
}
