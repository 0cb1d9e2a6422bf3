/** The parts of a regex that stand for one character: literals, escapes and classes. */
import type { Cursor } from './cursor.ts';
import { namedClass, shorthandClass } from './named-classes.ts';
import type { CharTest, Tree } from './tree.ts';

const CONTROLS: Readonly<Record<string, number>> = { a: 7, t: 9, n: 10, f: 12, r: 13, e: 27 };
const MAX_CODE_POINT = 0x10ffff;

export function parseCharacter(cursor: Cursor, nested: <T>(parse: () => T) => T): Tree {
  const test = cursor.token(/\[/y) ? parseClass(cursor, nested) : parseClassEscape(cursor);
  if (test) return { kind: 'char', test };
  const code = parseLiteral(cursor);
  if (!cursor.has('i')) return { kind: 'char', test: (other) => other === code, literal: String.fromCodePoint(code) };
  return { kind: 'char', test: rangeTest(cursor, code, code) };
}

/** Maps the characters that differ only in case, as far as the flags say so, to one of them. */
export function caseFolding(cursor: Cursor): (code: number) => number {
  if (!cursor.has('i')) return (code) => code;
  const limit = caseLimit(cursor);
  return (code) => (code > limit ? code : recased(recased(code, 'toUpperCase'), 'toLowerCase'));
}

function caseLimit(cursor: Cursor): number {
  return cursor.has('u') || cursor.has('U') ? MAX_CODE_POINT : 0x7f;
}

function recased(code: number, change: 'toUpperCase' | 'toLowerCase'): number {
  const [only, more] = String.fromCodePoint(code)[change]();
  return (more === undefined && only.codePointAt(0)) || code;
}

function rangeTest(cursor: Cursor, low: number, high: number): CharTest {
  const within: CharTest = (code) => code >= low && code <= high;
  if (!cursor.has('i')) return within;
  const fold = caseFolding(cursor);
  const limit = caseLimit(cursor);
  if (low === high) return (code) => fold(code) === fold(low);
  return (code) => within(code) || (code <= limit && (within(recased(code, 'toUpperCase')) || within(fold(code))));
}

/** After the `[`. A class is an intersection of unions, and `^` negates the whole. */
function parseClass(cursor: Cursor, nested: <T>(parse: () => T) => T): CharTest {
  const negated = cursor.take(/\^/y) !== undefined;
  const unions: CharTest[][] = [[]];
  // A bracket at the start is a literal.
  for (let first = true; first || !cursor.token(/]/y); first = false) {
    const union = unions[unions.length - 1];
    if (cursor.token(/$/y)) cursor.fail('a character class is not closed');
    if (cursor.token(/&&/y)) unions.push([]);
    else if (cursor.token(/\[/y)) union.push(nested(() => parseClass(cursor, nested)));
    else union.push(parseClassEscape(cursor) ?? parseRange(cursor));
  }
  const operands = unions.filter((union) => union.length > 0);
  if (operands.length === 0) cursor.fail('a character class has nothing but &&');
  return (code) => operands.every((union) => union.some((test) => test(code))) !== negated;
}

function parseRange(cursor: Cursor): CharTest {
  const low = parseLiteral(cursor);
  const high = cursor.token(/-(?![[\]])/y) ? parseLiteral(cursor) : low;
  return high < low ? cursor.fail('a range of characters runs backwards') : rangeTest(cursor, low, high);
}

function parseClassEscape(cursor: Cursor): CharTest | undefined {
  const shorthand = cursor.token(/\\([dswhv])/iy);
  if (shorthand) return shorthandClass(shorthand[1], cursor.has('U'));
  const property = cursor.token(/\\(p)(?:\{([^}]*)\}|([^{]))/iy);
  if (!property) return undefined;
  const test = namedClass(property[2] ?? property[3], cursor.has('U'), cursor.has('i'));
  return property[1] === 'p' ? test : (code) => !test(code);
}

function parseLiteral(cursor: Cursor): number {
  const pair = cursor.token(/\\u([dD][89abAB]\p{AHex}{2})\\u([dD][c-fC-F]\p{AHex}{2})/uy);
  if (pair) return codeOf(String.fromCharCode(...pair.slice(1).map((unit) => Number.parseInt(unit, 16))));
  const hex = cursor.take(/\\(?:x(\p{AHex}{2})|x\{(\p{AHex}+)\}|u(\p{AHex}{4}))/uy);
  if (hex) {
    const code = Number.parseInt(hex[1] ?? hex[2] ?? hex[3], 16);
    return code > MAX_CODE_POINT ? cursor.fail(`${hex[0]} is not a character`) : code;
  }
  const octal = cursor.take(/\\0([0-3][0-7]{2}|[0-7]{1,2})/y);
  if (octal) return Number.parseInt(octal[1], 8);
  const control = cursor.take(/\\c(.)/suy);
  if (control) return codeOf(control[1]) ^ 64;
  const [, escaped, plain] = cursor.expect(/\\(.)|([^\\])/suy, 'it ends too early');
  if (plain !== undefined || !/[a-z0-9]/i.test(escaped)) return codeOf(plain ?? escaped);
  return CONTROLS[escaped] ?? cursor.fail(`\\${escaped} is not an escape that can stand there`);
}

function codeOf(char: string): number {
  return char.codePointAt(0) ?? 0;
}
