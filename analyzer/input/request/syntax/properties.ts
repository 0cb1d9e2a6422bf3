/** The syntax of `java.util.Properties`, keeping where each character of a value stood. */
import { InputError } from '../../../../model/diagnostic.ts';
import type { Place, Placed } from '../../../../model/place.ts';
import { placesIn } from './positions.ts';

export interface Property extends Placed<string> {
  /** The value split at white space, each word with its own line. */
  words(): Placed<string>[];
}

/** A comment ends with its line. Any other line goes on after a backslash. */
const LOGICAL_LINE = /[#!][^\r\n]*|(?![ \t\f])(?:[^\\\r\n]+|\\(?:\r\n|.)?)+/gs;
const CONTINUATION = /\\(?:(?:\r\n?|\n)[ \t\f]*|$)/y;
const KEY_AND_SEPARATOR = /^((?:[^\\=: \t\f]|\\.)*)[ \t\f]*[=:]?[ \t\f]*/s;
const CHARACTER = /\\u.{0,4}|\\?./gs;
const CONTROLS: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', f: '\f' };

/** Text that is no longer contiguous in its file. */
interface Excerpt {
  text: string;
  readonly offsets: number[];
}

function joinLines(line: string, start: number): Excerpt {
  const joined: Excerpt = { text: '', offsets: [] };
  let at = 0;
  while (at < line.length) {
    CONTINUATION.lastIndex = at;
    if (CONTINUATION.test(line)) {
      at = CONTINUATION.lastIndex;
      continue;
    }
    // An escaped backslash continues nothing, so an escape is taken whole.
    for (const end = at + (line[at] === '\\' ? 2 : 1); at < end; at++) {
      joined.text += line[at];
      joined.offsets.push(start + at);
    }
  }
  return joined;
}

function decode(line: Excerpt, from: number, to: number, placeAt: (offset: number) => Place): Excerpt {
  const decoded: Excerpt = { text: '', offsets: [] };
  for (const { 0: written, index } of line.text.slice(from, to).matchAll(CHARACTER)) {
    const offset = line.offsets[from + index];
    if (written.length === 1) decoded.text += written;
    else if (written[1] !== 'u') decoded.text += CONTROLS[written[1]] ?? written[1];
    else if (/^\\u[\da-f]{4}$/i.test(written)) decoded.text += String.fromCharCode(Number(`0x${written.slice(2)}`));
    else {
      throw new InputError({
        id: 'invalid-properties',
        message: `Expected four hexadecimal digits after \\u, but found ${written}.`,
        place: placeAt(offset),
        fix: 'In a properties file, write a backslash as \\\\, or use / in a path.',
      });
    }
    decoded.offsets.push(offset);
  }
  return decoded;
}

/** Of two lines with one key, the later counts. */
export function parseProperties(text: string, file: Place): Map<string, Property> {
  const placeAt = placesIn(text, file);
  const properties = new Map<string, Property>();
  for (const { 0: written, index: start } of text.matchAll(LOGICAL_LINE)) {
    if (/^[#!]/.test(written)) continue;
    const line = joinLines(written, start);
    const [head, key] = KEY_AND_SEPARATOR.exec(line.text) ?? ['', ''];
    if (head === '') continue;
    const value = decode(line, head.length, line.text.length, placeAt);
    properties.set(decode(line, 0, key.length, placeAt).text, {
      value: value.text,
      place: placeAt(start),
      words: () =>
        [...value.text.matchAll(/[^ \t\r\n]+/g)].map((word) => ({
          value: word[0],
          place: placeAt(value.offsets[word.index]),
        })),
    });
  }
  return properties;
}
