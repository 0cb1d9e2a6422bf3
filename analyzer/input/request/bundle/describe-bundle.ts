import type { Warn } from '../../../../model/diagnostic.ts';
import { createArchives } from '../../archive/archives.ts';
import { INPUT_FOLDERS } from './layout.ts';
import { type Bundle, readBundle } from './read-bundle.ts';

interface Stored {
  readonly entry: string;
  readonly bytes: number;
}

export interface BundleDescription {
  readonly properties: Readonly<Record<string, string>>;
  readonly arguments: readonly string[];
  /** The names alone, as the values may be secrets. */
  readonly environment: readonly string[];
  /** `path` is where each was when the bundle was made. */
  readonly inputs: readonly (Stored & { readonly role: string; readonly path: string })[];
  /** What the build made, unless it was a dry run. */
  readonly outputs: readonly Stored[];
}

function describe({ container, properties, arguments: args, environment, substitutions }: Bundle): BundleDescription {
  const files = container
    .names()
    .filter((entry) => !entry.endsWith('/'))
    .map((entry) => ({ entry, bytes: container.sizeOf(entry) ?? 0 }));
  const bytesOf = (copy: string): number =>
    files.reduce((sum, { entry, bytes }) => (entry === copy || entry.startsWith(`${copy}/`) ? sum + bytes : sum), 0);
  return {
    properties: Object.fromEntries(properties),
    arguments: args.map(({ value }) => value),
    environment: [...environment.keys()],
    inputs: Object.entries(INPUT_FOLDERS).flatMap(([role, folder]) =>
      [...substitutions]
        .filter(([, entry]) => entry.startsWith(folder))
        .map(([path, entry]) => ({ role, path, entry, bytes: bytesOf(entry) })),
    ),
    outputs: files.filter(({ entry }) => entry.startsWith('output/')),
  };
}

export function describeBundle(file: string, warn: Warn): BundleDescription {
  const archives = createArchives();
  try {
    return describe(readBundle(archives, file, warn));
  } finally {
    archives.close();
  }
}
