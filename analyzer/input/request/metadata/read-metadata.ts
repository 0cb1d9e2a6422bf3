import type { Warn } from '../../../../model/diagnostic.ts';
import type { Metadata } from '../../../../model/metadata.ts';
import { formatPlace } from '../../../../model/place.ts';
import { flagOption, listOption } from '../../../../model/request.ts';
import { attempt, type Draft, noteFile } from '../draft.ts';
import { parseJson } from '../syntax/json.ts';
import { bundleEntry, type Collected, emptyMetadata, finishedMetadata, regexEntry } from './collected.ts';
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

async function addFileEntries(draft: Draft, into: Collected): Promise<void> {
  const { READERS } = await import('./entries.ts');
  const strict = flagOption(draft, 'StrictConfiguration');
  const warn: Warn = (warning) =>
    strict && warning.id === 'unknown-metadata-key' ? draft.faults.push(warning) : draft.warn(warning);
  const namesAreComplete =
    flagOption(draft, 'TreatAllNameEntriesAsType') ||
    listOption(draft, 'FutureDefaults').some(({ value }) => ['all', 'complete-reflection-types'].includes(value));

  // A file that a `native-image.properties` names is often one that the launcher finds by itself.
  const sources = new Map(draft.metadataSources.map((source) => [source.format + formatPlace(source.place), source]));
  for (const { format, place, text } of sources.values()) {
    noteFile(draft, { format, place });
    attempt(draft, () => {
      const document = parseJson(text(), place);
      READERS[format]({ document, into, warn, namesAreComplete });
    });
  }
}

/** Loads the schemas, and zod with them, only when there is a file to check. */
export async function readMetadata(draft: Draft): Promise<Metadata> {
  const collected = emptyMetadata();
  addNamedResources(draft);
  if (draft.metadataSources.length > 0) await addFileEntries(draft, collected);
  addOptionEntries(draft, collected);

  return finishedMetadata(collected);
}
