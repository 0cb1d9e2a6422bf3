/** The character classes that `java.util.regex.Pattern` has names for. */
import { PatternError } from '../name-pattern.ts';
import type { CharTest } from './tree.ts';

type Table = Readonly<Record<string, string>>;

/** Each in ASCII, then under `(?U)`, as the inside of a JavaScript class. */
const POSIX: Readonly<Record<string, readonly [string, string]>> = {
  Lower: ['a-z', '\\p{Lowercase}'],
  Upper: ['A-Z', '\\p{Uppercase}'],
  ASCII: ['\\0-\\x7f', '\\0-\\x7f'],
  Alpha: ['a-zA-Z', '\\p{Alphabetic}'],
  Digit: ['0-9', '\\p{Nd}'],
  Alnum: ['a-zA-Z0-9', '\\p{Alphabetic}\\p{Nd}'],
  Punct: ['!-/:-@\\[-`{-~', '\\p{P}'],
  Graph: ['!-~', '^\\p{Z}\\p{Cc}\\p{Cs}\\p{Cn}'],
  Print: [' -~', '^\\p{Zl}\\p{Zp}\\p{Cc}\\p{Cs}\\p{Cn}'],
  Blank: [' \\t', '\\p{Zs}\\t'],
  Cntrl: ['\\0-\\x1f\\x7f', '\\p{Cc}'],
  XDigit: ['0-9a-fA-F', '\\p{Nd}\\p{Hex_Digit}'],
  Space: [' \\t-\\r', '\\p{White_Space}'],
};

const SHORTHANDS: Readonly<Record<string, readonly [string, string?]>> = {
  d: POSIX.Digit,
  s: POSIX.Space,
  w: ['\\w', '\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}'],
  h: ['\\t\\p{Zs}\\u180e'],
  v: ['\\n-\\r\\x85\\u2028\\u2029'],
};

const JAVA: Table = {
  javaLowerCase: '\\p{Lowercase}',
  javaUpperCase: '\\p{Uppercase}',
  javaAlphabetic: '\\p{Alphabetic}',
  javaDigit: '\\p{Nd}',
  javaLetter: '\\p{L}',
  javaLetterOrDigit: '\\p{L}\\p{Nd}',
  javaSpaceChar: '\\p{Z}',
  javaWhitespace: '\\t-\\r\\x1c-\\x20\\u1680\\u2000-\\u2006\\u2008-\\u200a\\u2028\\u2029\\u205f\\u3000',
  javaJavaIdentifierStart: '\\p{L}\\p{Nl}\\p{Sc}\\p{Pc}',
  javaJavaIdentifierPart: '\\p{L}\\p{Nl}\\p{Sc}\\p{Pc}\\p{Nd}\\p{Mc}\\p{Mn}\\p{Cf}\\0-\\x08\\x0e-\\x1b\\x7f-\\x9f',
  LD: '\\p{L}\\p{Nd}',
  L1: '\\0-\\xff',
  all: '^',
};

/** JavaScript knows no blocks. */
const BLOCKS: Table = {
  BASICLATIN: '\\0-\\x7f',
  LATIN1SUPPLEMENT: '\\x80-\\xff',
  GREEK: '\\u0370-\\u03ff',
  CYRILLIC: '\\u0400-\\u04ff',
  CJKUNIFIEDIDEOGRAPHS: '\\u4e00-\\u9fff',
};

/** Without regard to case, a class of one case stands for all letters that have a case. */
const CASELESS: Table = {
  'a-z': 'a-zA-Z',
  'A-Z': 'a-zA-Z',
  '\\p{Lowercase}': '\\p{Cased}',
  '\\p{Uppercase}': '\\p{Cased}',
  '\\p{Ll}': '\\p{LC}',
  '\\p{Lu}': '\\p{LC}',
  '\\p{Lt}': '\\p{LC}',
};

/** `\d`, `\W` and their like, by their letter. */
export function shorthandClass(letter: string, unicode: boolean): CharTest {
  const [ascii, wide = ascii] = SHORTHANDS[letter.toLowerCase()];
  const test = testOf(unicode ? wide : ascii);
  return letter === letter.toLowerCase() ? test : (code) => !test(code);
}

/** `\p{name}`. */
export function namedClass(name: string, unicode: boolean, caseless: boolean): CharTest {
  const members = spellingsOf(name, unicode).find((spelling) => spelling !== undefined && isKnown(spelling));
  if (members === undefined) throw new PatternError(`names the character class ${name}, which is not known`);
  return testOf((caseless && own(CASELESS, members)) || members);
}

function spellingsOf(name: string, unicode: boolean): (string | undefined)[] {
  const [, qualifier = '', rest = ''] = /^(In|Is|\w+=)?([\w -]*)$/.exec(name) ?? [];
  const category = /^[A-Z][a-zC]?$/.test(rest) ? `\\p{${rest}}` : undefined;
  const title = rest.toLowerCase().replace(/(?<=^|_)./g, (letter) => letter.toUpperCase());
  switch (qualifier.toLowerCase()) {
    case '':
      return [own(POSIX, rest)?.[Number(unicode)], own(JAVA, rest), category];
    case 'is':
      return [own(POSIX, rest)?.[1], own(JAVA, rest), category, `\\p{${title}}`, `\\p{sc=${title}}`];
    case 'gc=':
    case 'general_category=':
      return [category];
    case 'sc=':
    case 'script=':
      return [`\\p{sc=${title}}`];
    case 'in':
    case 'blk=':
    case 'block=':
      return [own(BLOCKS, rest.toUpperCase().replace(/[ _-]/g, ''))];
    default:
      return [];
  }
}

function own<T>(table: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

function isKnown(members: string): boolean {
  try {
    testOf(members);
    return true;
  } catch {
    return false;
  }
}

function testOf(members: string): CharTest {
  const regex = new RegExp(`[${members}]`, 'u');
  return (code) => regex.test(String.fromCodePoint(code));
}
