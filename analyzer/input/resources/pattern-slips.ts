/** The usual ways in which a resource pattern misses the file that it was written for. */
import type { ResourceEntry } from '../../../model/metadata.ts';
import { looksIn } from '../../../model/metadata.ts';
import { suggest } from '../../../model/suggest.ts';
import { compileGlob, regexOfGlob } from './glob.ts';
import { PatternError } from './name-pattern.ts';
import { compileRegex } from './regex.ts';

type Pattern = Pick<ResourceEntry, 'syntax' | 'pattern'>;

/** Folders that are part of a file's path in a project, and not of its name as a resource. */
const ROOTS = ['src/main/resources/', 'resources/', 'BOOT-INF/classes/', 'classpath:', 'classpath:/'];

export function matchesName({ syntax, pattern }: Pattern, name: string): boolean {
  return unlessFaulty(() => (syntax === 'glob' ? compileGlob : compileRegex)(pattern).matches(name));
}

/** The pattern without its quoting. */
export function literalOf(pattern: string): string {
  return pattern.replace(/\\[QE]|\\(?=\W)/g, '');
}

/** Each folder above a resource, with and without its closing slash. */
export function foldersOf(name: string): string[] {
  return [...name.matchAll(/\//g)].flatMap(({ index }) => [name.slice(0, index), name.slice(0, index + 1)]);
}

/** For a glob that was written where a regex belongs: the regex that it stands for, if that matches the name. */
export function regexMeantBy({ syntax, pattern }: Pattern, name: string): string | undefined {
  const regex = syntax === 'regex' ? regexOfGlob(pattern) : undefined;
  return regex !== undefined && matchesName({ syntax, pattern: regex }, name) ? regex : undefined;
}

/** A clause that follows "…, but". Undefined when the pattern matches, or is nowhere near. */
export function slipOf(entry: ResourceEntry, name: string, module: string | undefined): string | undefined {
  if (matchesName(entry, name)) {
    if (looksIn(entry, module)) return undefined;
    if (entry.module === undefined)
      return `a glob without a module looks only on the class path, and this is in ${module}`;
    return `it looks only in ${entry.module}, and this is ${module ? `in ${module}` : 'on the class path'}`;
  }
  const { syntax, pattern } = entry;
  const isRegex = syntax === 'regex';
  const matchesAs = (text: string): boolean => matchesName({ syntax, pattern: text }, name);
  const root = ROOTS.find((each) => matchesName(entry, each + name));
  const literal = literalOf(pattern);
  const isOpenEnded = /[*+]$/.test(pattern);

  // The root folder is no nearer to this file than to any other.
  if (literal === '/') return undefined;
  if (isRegex && matchesName(entry, `/${name}`)) return "a resource's name has no leading `/`";
  if (matchesAs(pattern.replaceAll(isRegex ? '\\\\' : '\\', '/')))
    return 'folders are separated by `/` on every system';
  if (regexMeantBy(entry, name)) return 'it is a glob where a regex belongs';
  if (!isRegex && matchesName({ syntax: 'regex', pattern }, name)) return 'it is a regex where a glob belongs';
  if (root) return `\`${root}\` is not part of a resource's name`;
  if (matchesName({ syntax, pattern: isRegex ? `(?i)${pattern}` : pattern.toLowerCase() }, name.toLowerCase()))
    return 'upper and lower case differ';
  if (!isRegex && (matchesAs(pattern.replace(/(^|\/)(?=[^/]*\*[^/]*$)/, '$1**/')) || matchesAs(`**/${pattern}`))) {
    return 'in a glob only `**` crosses folders';
  }
  if (!isOpenEnded && foldersOf(name).some((folder) => matchesName(entry, folder)))
    return 'naming a folder does not include its files';
  if (isRegex && literal.length > name.length / 3 && unlessFaulty(() => compileRegex(pattern).find(name))) {
    return 'it matches only a part of the name, and a regex must match all of it';
  }
  return suggest(literal, [name]).length > 0 ? 'it is spelt a little differently' : undefined;
}

/** A text that is no pattern of that kind matches nothing. */
function unlessFaulty(match: () => boolean): boolean {
  try {
    return match();
  } catch (error) {
    if (error instanceof PatternError) return false;
    throw error;
  }
}
