/** The globs of reachability metadata: `*` stays within one folder, and `**` stands for any number of folders. */
import type { NamePattern } from './name-pattern.ts';

const ANY_FOLDERS = '**';

/** The literal texts between the stars of one level of a path. */
type Level = readonly string[] | typeof ANY_FOLDERS;

export function compileGlob(glob: string): NamePattern {
  const written = canonicalName(glob).split('/');
  const levels = written.map(parseLevel);
  // At the end, `**` needs a name to match: `a/**` is all that is under `a`, and not `a`.
  if (levels.at(-1) === ANY_FOLDERS) levels.push(['', '']);
  const wild = levels.findIndex((level) => level === ANY_FOLDERS || level.length > 1);
  const heads = levels
    .slice(0, wild < 0 ? undefined : wild + 1)
    .map((level) => (level === ANY_FOLDERS ? '' : level[0]));
  const prefix = heads.join('/');
  if (wild < 0) return { prefix, infix: '', matches: (name) => name === prefix };
  const suffix = levels.at(-1)?.at(-1) ?? '';
  return { prefix, infix: suffix, matches: (name) => name.endsWith(suffix) && matchesLevels(levels, name.split('/')) };
}

/** Why the builder refuses a glob, as a clause that completes "the glob …". */
export function globFaultOf(glob: string): { readonly cause: string; readonly fix: string } | undefined {
  const name = canonicalName(glob);
  const [reserved] = /(?<!\\)[?[\]{}]/.exec(name) ?? [];
  if (glob === '') return { cause: 'is empty', fix: 'Remove the entry.' };
  if (name.includes('***'))
    return {
      cause: 'has more than two stars in a row',
      fix: 'Write * for any part of a name, and ** for any folders.',
    };
  if (name.includes('**/**')) return { cause: 'has ** twice in a row', fix: 'Write ** once.' };
  if (!reserved) return undefined;
  const fix = `The only wildcards are * and **, so write one entry for each alternative. For the character itself, write \\\\${reserved}.`;
  return { cause: `has an unescaped ${reserved}`, fix };
}

/** What a text that looks like a glob would be as a regex. A star may cross folders, which is what most users expect. */
export function regexOfGlob(text: string): string | undefined {
  if (!/(?<![.)\]])\*/.test(text) || /[\\()|]/.test(text)) return undefined;
  return text.replace(/\*\*\/\*+|\*\*\/|\*+|[.+$]/g, (token) => {
    if (token === '**/') return '(.*/)?';
    return token.startsWith('*') ? '.*' : `\\${token}`;
  });
}

/** As the image stores a name: without empty levels, `.` and `..`. */
export function canonicalName(name: string): string {
  const levels: string[] = [];
  for (const level of name.split('/')) {
    if (level === '..' && levels.length > 0) levels.pop();
    else if (level !== '' && level !== '.') levels.push(level);
  }
  return levels.join('/');
}

function parseLevel(level: string): Level {
  if (level === ANY_FOLDERS) return level;
  const texts = [''];
  for (const [token] of level.matchAll(/\\[*?[\]{}\\]|\*+|./gs)) {
    if (token.startsWith('*')) texts.push('');
    else texts[texts.length - 1] += token.at(-1);
  }
  return texts;
}

/** Going back only to the latest `**` is enough, and keeps the time quadratic. */
function matchesLevels(levels: readonly Level[], names: readonly string[]): boolean {
  let level = 0;
  let retry: { level: number; name: number } | undefined;
  for (let name = 0; name < names.length; ) {
    const texts = levels.at(level);
    if (texts === ANY_FOLDERS) retry = { level: ++level, name };
    else if (texts && matchesLevel(texts, names[name])) [level, name] = [level + 1, name + 1];
    else if (retry) [level, name] = [retry.level, ++retry.name];
    else return false;
  }
  return level === levels.length;
}

function matchesLevel(texts: readonly string[], name: string): boolean {
  if (texts.length === 1) return name === texts[0];
  const last = texts[texts.length - 1];
  let at = texts[0].length;
  for (const text of texts.slice(1, -1)) {
    at = name.indexOf(text, at);
    if (at < 0) return false;
    at += text.length;
  }
  return name.startsWith(texts[0]) && name.endsWith(last) && at <= name.length - last.length;
}
