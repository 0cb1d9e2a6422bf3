/**
 * JSON that knows where its values stand. `JSON.parse` makes the values, but it keeps no positions and its errors
 * differ between versions of Node, so one pass before it checks the grammar and notes the offsets.
 */
import { InputError } from '../../../../model/diagnostic.ts';
import { LIMITS } from '../../../../model/limits.ts';
import type { Place } from '../../../../model/place.ts';
import { formatCodePoint, placesIn } from './positions.ts';

export type JsonPath = readonly PropertyKey[];

export interface JsonDocument {
  readonly value: unknown;
  /** Of the value at that path, or else of the nearest one around it. A member of an object starts with its key. */
  placeOf(path: JsonPath): Place;
}

interface Outline {
  readonly offset: number;
  readonly members?: Map<PropertyKey, Outline>;
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids them in a string.
const STRING_BODY = /[^"\\\x00-\x1f]*(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})[^"\\\x00-\x1f]*)*/y;
const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const SPACE = /[ \t\r\n]*/y;

function describeAt(text: string, offset: number): string {
  const code = text.codePointAt(offset);
  if (code === undefined) return 'the end of the file';
  if (code === 10 || code === 13) return 'the end of the line';
  if (/^\/[/*]/.test(text.slice(offset, offset + 2))) return 'a comment, which JSON does not allow';
  const character = String.fromCodePoint(code);
  return /[\p{C}\p{Z}]/u.test(character) ? formatCodePoint(character) : `'${character}'`;
}

function outlineOf(text: string, placeAt: (offset: number) => Place): Outline {
  let at = 0;

  function fail(expected: string, fix?: string): never {
    const message = `Expected ${expected}, but found ${describeAt(text, at)}.`;
    throw new InputError({ id: 'invalid-json', message, place: placeAt(at), fix });
  }

  function skip(pattern: RegExp): boolean {
    pattern.lastIndex = at;
    if (!pattern.test(text)) return false;
    at = pattern.lastIndex;
    return true;
  }

  function take(punctuation: string): boolean {
    skip(SPACE);
    if (text[at] !== punctuation) return false;
    at++;
    return true;
  }

  function restOfString(): void {
    skip(STRING_BODY);
    if (text[at] === '\\') {
      at++;
      fail('one of " \\ / b f n r t uXXXX after a backslash', 'In JSON, write a backslash as \\\\.');
    }
    if (text[at] !== '"') fail('the closing " of the string');
    at++;
  }

  function key(): string {
    if (!take('"')) fail('a key in double quotes');
    const start = at;
    restOfString();
    const name = text.slice(start, at - 1);
    if (!take(':')) fail("':'");
    return name;
  }

  function members(close: string, depth: number): Map<PropertyKey, Outline> {
    if (depth > LIMITS.jsonDepth) fail(`at most ${LIMITS.jsonDepth} levels of nesting`);
    const found = new Map<PropertyKey, Outline>();
    if (take(close)) return found;
    do {
      skip(SPACE);
      if (text[at] === close) fail("another item after ','", 'Remove the last comma.');
      const offset = at;
      found.set(close === '}' ? key() : found.size, value(offset, depth));
    } while (take(','));
    if (!take(close)) fail(`',' or '${close}'`);
    return found;
  }

  function value(offset: number, depth: number): Outline {
    if (take('"')) restOfString();
    else if (take('{')) return { offset, members: members('}', depth + 1) };
    else if (take('[')) return { offset, members: members(']', depth + 1) };
    else if (!skip(LITERAL)) fail('a value');
    return { offset };
  }

  skip(SPACE);
  const root = value(at, 0);
  skip(SPACE);
  if (at < text.length) fail('the end of the file');
  return root;
}

export function parseJson(text: string, file: Place): JsonDocument {
  const placeAt = placesIn(text, file);
  const root = outlineOf(text, placeAt);
  return {
    value: JSON.parse(text),
    placeOf(path) {
      let outline = root;
      for (const step of path) {
        const member = outline.members?.get(step);
        if (!member) break;
        outline = member;
      }
      return placeAt(outline.offset);
    },
  };
}
