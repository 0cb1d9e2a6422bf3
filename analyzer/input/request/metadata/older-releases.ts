/** What a release before GraalVM 25 takes of the metadata that was written for a later one. */
import type { Entry } from '../../../../model/metadata.ts';
import { type Release, versionOf } from '../../../../model/release.ts';
import type { MetadataFormat } from '../../../../model/request.ts';
import type { Collected } from './collected.ts';
import type { Reading } from './entries.ts';

/** Where the entries of one file go, by whether the release reads them. */
export interface Destinations {
  readonly into: Collected;
  readonly unread: Collected;
}

/** For a file that the release opens. */
export function divideEntries(
  found: Collected,
  format: MetadataFormat,
  release: Release,
  { into, unread }: Destinations,
): void {
  // In the later schemas, an item of `reflection` also stands for JNI and for serialization.
  const reflected = new Set(found.reflection.map(({ place }) => place));
  const isRead = (section: keyof Collected, entry: Entry): boolean => {
    if (format === 'reachability') return section === 'reflection' || !reflected.has(entry.place);
    return release.reachabilityMetadata !== 'none' || !('syntax' in entry && entry.syntax === 'glob');
  };
  for (const section of Object.keys(found) as (keyof Collected)[]) {
    const [read, skipped]: Entry[][] = [into[section], unread[section]];
    for (const entry of found[section]) {
      const { condition: _, ...unconditional } = entry;
      if (!isRead(section, entry)) skipped.push(entry);
      else read.push(format === 'reachability' ? unconditional : entry);
    }
  }
}

/** A release that knows only the first schema wants a `glob` in each item of `resources`. */
export function rejectLaterBundles({ document, reject }: Reading, release: Release): void {
  const { value } = document;
  const items =
    value instanceof Object && 'resources' in value && Array.isArray(value.resources) ? value.resources : [];
  const index = items.findIndex((item) => item?.glob === undefined);
  if (index < 0) return;
  reject?.({
    id: 'invalid-metadata',
    severity: 'error',
    message: `GraalVM ${versionOf(release)} refuses a bundle under "resources".`,
    place: document.placeOf(['resources', index]),
    fix: 'Write it as {"name": …} under "bundles".',
  });
}
