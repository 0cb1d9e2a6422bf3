/** Where things are in a Native Image bundle (`.nib`), a JAR that holds one build's arguments and all its inputs. */
import type { UsedFile } from '../draft.ts';

/** What preimage writes, and every launcher up to GraalVM 25.0. */
export const LAYOUT_VERSION = { major: 0, minor: 9 } as const;

/** For each major version that can be read, its newest minor one. */
export const READABLE_VERSIONS: readonly number[] = [9, 0];

export const ENTRIES = {
  properties: 'META-INF/nibundle.properties',
  arguments: 'input/stage/build.json',
  runArguments: 'input/stage/run.json',
  environment: 'input/stage/environment.json',
  /** From each path as it was written to its absolute form. */
  canonicalizations: 'input/stage/path_canonicalizations.json',
  /** From each absolute path to its copy in the bundle. */
  substitutions: 'input/stage/path_substitutions.json',
} as const;

export const INPUT_FOLDERS: Readonly<Record<UsedFile['role'], string>> = {
  class: 'input/classes/cp/',
  module: 'input/classes/p/',
  auxiliary: 'input/auxiliary/',
};
