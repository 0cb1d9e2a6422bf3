/** Metadata while it is gathered, and the entries that options and files write in the same way. */
import type { Warn } from '../../../../model/diagnostic.ts';
import type { BundleEntry, Entry, Metadata, ResourceEntry, SerializationEntry } from '../../../../model/metadata.ts';

export type Collected = { [Section in keyof Metadata]: Metadata[Section][number][] } & {
  readonly deniedSerialization: SerializationEntry[];
};

export function emptyMetadata(): Collected {
  return {
    reflection: [],
    jni: [],
    serialization: [],
    deniedSerialization: [],
    includedResources: [],
    excludedResources: [],
    bundles: [],
  };
}

/** A denial wins, whichever file comes first. */
export function finishedMetadata({ deniedSerialization, ...metadata }: Collected): Metadata {
  const denied = new Set(deniedSerialization.map(({ type }) => JSON.stringify(type)));
  return { ...metadata, serialization: metadata.serialization.filter(({ type }) => !denied.has(JSON.stringify(type))) };
}

/** `module:rest`, or the rest alone. The builder cuts at the first colon, whatever stands before it. */
function splitModule(text: string): [module: string | undefined, rest: string] {
  const colon = text.indexOf(':');
  return colon < 0 ? [undefined, text] : [text.slice(0, colon), text.slice(colon + 1)];
}

export function regexEntry(written: string, entry: Entry, warn: Warn): ResourceEntry {
  const [module, pattern] = splitModule(written);
  if (module !== undefined && !/^[\p{L}\p{N}_$.-]+$/u.test(module)) {
    warn({
      id: 'colon-in-pattern',
      severity: 'warning',
      message: `The builder takes what stands before the first colon of ${written} for the name of a module.`,
      place: entry.place,
      fix: 'Write a colon as \\x3a, and a group as (…) in place of (?:…).',
    });
  }
  return { syntax: 'regex', pattern, module, ...entry };
}

export function bundleEntry(written: string, entry: Entry): BundleEntry {
  const [module, name] = splitModule(written);
  return { name, module, ...entry };
}
