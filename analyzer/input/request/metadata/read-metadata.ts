import type { Warn } from '../../../../model/diagnostic.ts';
import { formatPlace } from '../../../../model/place.ts';
import { type BuildRequest, flagOption, listOption } from '../../../../model/request.ts';
import { decodeText } from '../../archive/text.ts';
import { attempt, type Draft, noteFile, reportRejected } from '../draft.ts';
import { decodeUtf8File } from '../encodings.ts';
import { parseJson } from '../syntax/json.ts';
import { bundleEntry, type Collected, emptyMetadata, finishedMetadata, regexEntry } from './collected.ts';
import { type Destinations, divideEntries, rejectLaterBundles } from './older-releases.ts';
import { addNamedResources } from './sources.ts';

function addOptionEntries(draft: Draft, into: Collected): void {
  for (const { name, value, place } of draft.options) {
    if (name === 'IncludeResources') into.includedResources.push(regexEntry(value, { place }, draft.warn));
    if (name === 'ExcludeResources') into.excludedResources.push(regexEntry(value, { place }, draft.warn));
  }
  for (const { value, place } of listOption(draft, 'IncludeResourceBundles')) {
    if (value !== '') into.bundles.push(bundleEntry(value, { place }));
  }
}

async function addFileEntries(draft: Draft, { into, unread }: Destinations): Promise<void> {
  const { READERS } = await import('./entries.ts');
  const { release } = draft;
  const strict = flagOption(draft, 'StrictConfiguration');
  const warn: Warn = (warning) =>
    strict && warning.id === 'unknown-metadata-key' ? draft.faults.push(warning) : draft.warn(warning);
  const gap: Warn = (diagnostic) => draft.gaps.push(diagnostic);
  const reject: Warn = (diagnostic) => reportRejected(draft, diagnostic);
  const allowsTypeReachable = flagOption(draft, 'TreatAllTypeReachableConditionsAsTypeReached');
  const namesAreComplete =
    flagOption(draft, 'TreatAllNameEntriesAsType') ||
    listOption(draft, 'FutureDefaults').some(({ value }) => ['all', 'complete-reflection-types'].includes(value));

  // A file that a `native-image.properties` names is often one that the launcher finds by itself.
  const sources = new Map(draft.metadataSources.map((source) => [source.format + formatPlace(source.place), source]));
  for (const { format, place, bytes } of sources.values()) {
    if (format === 'reachability' && release.reachabilityMetadata === 'none') {
      noteFile(draft, { format, place, unread: true });
      // The builder never opens the file, so its faults are none of the build's.
      attempt({ faults: [] }, () =>
        READERS[format]({ document: parseJson(decodeText(bytes()), place), into: unread, warn() {} }),
      );
      continue;
    }
    noteFile(draft, { format, place });
    attempt(draft, () => {
      const document = parseJson(decodeUtf8File(draft, bytes(), place), place);
      const found = release.reachabilityMetadata === 'all' ? into : emptyMetadata();
      const reading = { document, into: found, warn, gap, reject, release, namesAreComplete, allowsTypeReachable };
      READERS[format](reading);
      if (found === into) return;
      if (format === 'reachability') rejectLaterBundles(reading, release);
      divideEntries(found, format, release, { into, unread });
    });
  }
}

/** Loads the schemas, and zod with them, only when there is a file to check. */
export async function readMetadata(draft: Draft): Promise<Pick<BuildRequest, 'metadata' | 'unreadMetadata'>> {
  const [into, unread] = [emptyMetadata(), emptyMetadata()];
  addNamedResources(draft);
  if (draft.metadataSources.length > 0) await addFileEntries(draft, { into, unread });
  addOptionEntries(draft, into);

  return { metadata: finishedMetadata(into), unreadMetadata: finishedMetadata(unread) };
}
