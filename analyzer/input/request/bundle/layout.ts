/** Where things lie in a Native Image bundle (`.nib`), a JAR that holds one build's arguments and all its inputs. */
import type { UsedFile } from '../draft.ts';

export const LAYOUT_VERSION = { major: 0, minor: 9 } as const;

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
