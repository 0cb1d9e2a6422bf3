/** From the arguments of `native-image` to one `BuildRequest`. */
import path, { type PlatformPath } from 'node:path';
import { InputError } from '../../model/diagnostic.ts';
import type { BuildRequest } from '../../model/request.ts';
import { type Archives, createArchives } from '../archive/archives.ts';
import { defaultWords, expandArgsFiles } from './command-line.ts';
import { createDraft, type Draft, type Environment } from './draft.ts';
import { filesOnDisk } from './files.ts';
import { finish } from './finish.ts';
import { applyWords } from './launcher.ts';

export interface RequestOptions {
  readonly cwd?: string;
  readonly env?: Environment;
  /** A built Maven or Gradle project, whose arguments come before the given ones. */
  readonly project?: string;
  /** The reachability metadata repository, as a ZIP file or a folder. */
  readonly metadataRepository?: string;
  /** Gets a line for each file, as it is applied. */
  readonly log?: (line: string) => void;
  /** The run's access to the disk, when later stages share it. */
  readonly archives?: Archives;
  /** The rules for paths, when they are not this system's. */
  readonly platform?: PlatformPath;
}

/** The main class and then the image's name, wherever they stand, override what options said. */
function applyOperands(draft: Draft): void {
  const names = draft.hasEntryOption ? ['Name'] : ['Class', 'Name'];
  draft.operands.forEach(({ value, place }, index) => {
    if (index < names.length)
      draft.replay.push(...applyWords(draft, [{ value: `-H:${names[index]}=${value}`, place }]));
    else {
      const message = `${value} is neither an option nor the value of one, and the image already has a name.`;
      const fix = 'Quote a wildcard such as "lib/*", so that the shell leaves it alone.';
      draft.faults.push({ id: 'extra-argument', message, place, fix: value.endsWith('.jar') ? fix : undefined });
    }
  });
}

/** Throws an `InputError` with every fault of the arguments and of the files that they name. */
export async function readRequest(args: readonly string[], options: RequestOptions = {}): Promise<BuildRequest> {
  const { archives = createArchives(), platform = path, env = process.env, log } = options;
  const cwd = platform.resolve(options.cwd ?? '.');
  const draft = createDraft({ archives, platform, cwd, env, log, files: filesOnDisk(archives, platform) });
  try {
    const words = expandArgsFiles(draft, [...defaultWords(draft), ...args.map((value) => ({ value, place: {} }))]);
    draft.replay.push(...applyWords(draft, words));
    applyOperands(draft);
    const request = await finish(draft, args);
    if (draft.faults.length > 0) throw new InputError(...draft.faults);
    return request;
  } finally {
    if (!options.archives) archives.close();
  }
}
