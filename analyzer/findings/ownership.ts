/** Whose code or configuration something is. That decides how much of it is worth the user's time. */

import { memoized } from '../../model/collections.ts';
import type { ImageContents, SourceFact } from '../../model/image.ts';
import type { Place } from '../../model/place.ts';
import { coverageFor, isGeneratedAheadOfTime } from '../image/frameworks.ts';
import { librariesOf, ownersIn } from '../image/owners.ts';
import type { Program } from '../input/modules/program.ts';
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
  ofType(type: JavaType): OwnerKind;
  ofSource(index: number): OwnerKind;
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
  const isCovered = coverageFor(
    image.classes.filter(({ source }) => source >= 0 && !libraries.has(image.sources[source])).map(({ name }) => name),
  );
  const kinds = image.sources.map((source, index): OwnerKind => {
    if (source.kind === 'jdk') return 'jdk';
    if (!libraries.has(source)) return 'own';
    const hasHints = described.has(source) || program.sources[index].container.has(AOT_FACTORIES);
    return hasHints || isCovered(source.name) ? 'prepared' : 'library';
  });
  const ofSource = (index: number): OwnerKind => kinds[index] ?? 'jdk';
  return {
    ofType: memoized(({ element: { name, definition } }: JavaType) => {
      const host = definition.host ?? name;
      const kind = definition.generated === 'builder' ? 'jdk' : ofSource(program.sourceOf(host)?.index ?? -1);
      return kind === 'own' && isGeneratedAheadOfTime(host) ? 'prepared' : kind;
    }),
    ofSource,
    isOwn: (place) => !ownerAt(place).library,
  };
}
