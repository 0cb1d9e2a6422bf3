/**
 * The syntax of an `@file`, which is that of the `java` launcher: white space parts the words, `#` starts a comment,
 * quotes may enclose any part of a word, and a backslash escapes only within quotes.
 */
import type { Place, Placed } from '../../../../model/place.ts';
import { placesIn } from './positions.ts';

/** A quote that is left open ends with its line, unless a backslash carries it on. */
const QUOTED = /"((?:\\(?:\r\n|.)?|[^"\\\r\n])*)"?|'((?:\\(?:\r\n|.)?|[^'\\\r\n])*)'?/gs;
const COMMENT_OR_WORD = new RegExp(`#[^\\r\\n]*|(?:[^ \\t\\f\\r\\n"'#]+|${QUOTED.source})+`, 'gs');
const ESCAPE = /\\(?:[\r\n][ \t\f\r\n]*|(.)|$)/gs;
const CONTROLS: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', f: '\f' };

function unquote(word: string): string {
  return word.replace(QUOTED, (_, double: string | undefined, single: string) =>
    (double ?? single).replace(ESCAPE, (_, escaped = '') => CONTROLS[escaped] ?? escaped),
  );
}

export function parseArgsFile(text: string, file: Place): Placed<string>[] {
  const placeAt = placesIn(text, file);
  return [...text.matchAll(COMMENT_OR_WORD)]
    .filter(([token]) => !token.startsWith('#'))
    .map((match) => ({ value: unquote(match[0]), place: placeAt(match.index) }));
}

/** The value of `NATIVE_IMAGE_OPTIONS` has quotes too, but no escapes and no comments. */
export function parseOptionsVariable(text: string, place: Place): Placed<string>[] {
  const words = text.match(/(?:[^\s"']+|"[^"]*"?|'[^']*'?)+/g) ?? [];
  return words.map((word) => ({ value: word.replace(/"([^"]*)"?|'([^']*)'?/g, '$1$2'), place }));
}

/** One word a line. `parseArgsFile` gives the same words back. */
export function formatArgsFile(words: readonly string[]): string {
  const escapes = Object.fromEntries(Object.entries(CONTROLS).map(([letter, control]) => [control, letter]));
  const quoted = (word: string): string =>
    `"${word.replace(/["\\\n\r\t\f]/g, (special) => `\\${escapes[special] ?? special}`)}"`;
  return words.map((word) => `${/^[^\s"'#\\]+$/.test(word) ? word : quoted(word)}\n`).join('');
}
