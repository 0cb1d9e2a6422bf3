/** The args files of `preimage capture`: what they are called, and what goes into them. */
import type { PlatformPath } from 'node:path';
import { type Argument, parseArguments } from '../options/arguments.ts';
import { BUILD_TOOLS } from './build-tools.ts';

/** With several images, each file has its image's name before the extension. */
export const CAPTURED_NAME = 'preimage.args';
export const CAPTURED_NAMES = /^preimage(?:-.+)?\.args$/;

/** Within the build's output folder if it has one, so that cleaning removes it along with the files that it names. */
export function capturedFolder(has: (name: string) => boolean): string {
  return BUILD_TOOLS.find(({ buildFiles }) => buildFiles.some(has))?.outputFolder ?? '.';
}

export const SEARCH_PATH = /^(?:-cp|-classpath|--class-path|-p|--module-path)$/;
const OTHER_PATH_LIST = /^(?:-jar|--configurations-path|LinkAtBuildTimePaths)$/;
const FILE_LIST = /^(?:\w+Files|ConfigurationFileDirectories|Path)$/;

export interface CapturedBuild {
  /** They mean the same from any working directory. */
  readonly words: readonly string[];
  readonly imageName: string;
}

/** `words` has no `@files` left. */
export function capturedBuild(words: readonly string[], cwd: string, platform: PlatformPath): CapturedBuild {
  const parsed = parseArguments(words.map((value) => ({ value, place: {} })));
  const hasPath = parsed.some(({ name }) => SEARCH_PATH.test(name) || /^(?:-jar|--bundle-apply)$/.test(name));
  const named =
    parsed.findLast(({ name }) => name === 'Name') ??
    parsed.findLast(({ kind, name }) => kind === 'operand' || name === '-jar');
  return {
    words: [
      ...(hasPath ? [] : ['-cp', cwd]),
      ...parsed.flatMap((argument) => withAbsolutePaths(argument, cwd, platform)),
    ],
    imageName: platform.basename(named?.values[0] ?? 'image', '.jar'),
  };
}

function withAbsolutePaths(
  { name, values: [value], words }: Argument,
  cwd: string,
  platform: PlatformPath,
): readonly string[] {
  if (!value) return words;
  const resolveAll = (separator: string): string =>
    value
      .split(separator)
      .map((path) => platform.resolve(cwd, path))
      .join(separator);
  let absolute = value;
  if (SEARCH_PATH.test(name) || OTHER_PATH_LIST.test(name)) absolute = resolveAll(platform.delimiter);
  else if (FILE_LIST.test(name)) absolute = resolveAll(',');
  else if (name === '--bundle-apply') absolute = value.replace(/^[^,]+/, (path) => platform.resolve(cwd, path));
  if (absolute === value) return words;
  const last = words[words.length - 1];
  return [...words.slice(0, -1), last.slice(0, -value.length) + absolute];
}
