import { execFileSync } from 'node:child_process';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseArgsFile, parseOptionsVariable } from '../../analyzer/input/request/syntax/args-file.ts';
import { parseJson } from '../../analyzer/input/request/syntax/json.ts';
import { parseProperties } from '../../analyzer/input/request/syntax/properties.ts';
import { InputError } from '../../model/diagnostic.ts';
import { LIMITS } from '../../model/limits.ts';
import { compareText } from '../../model/names.ts';
import { suggest } from '../../model/suggest.ts';
import { jdkHome } from '../support/cases.ts';
import { fuzz } from '../support/fuzz.ts';
import { temporaryFolder } from '../support/temporary.ts';

const FILE = { file: 'f' };
const textOf = (...pieces: string[]) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 24, size: 'max' });
const wordsIn = (text: string) => parseArgsFile(text, FILE).map(({ value }) => value);

test('properties and args files mean what they mean to Java', () => {
  const pieces = ['a', 'b', 'u', '\\', '\\', '=', ':', ' ', '\t', '\n', '\r\n', '#', '!', '\\u0041', '\\\n'];
  // Java has quirks about a line that holds nothing but a continuation.
  const texts = fc.sample(textOf(...pieces), fuzz(2000)).filter((text) => !/^[ \t]*\\(?:\r?\n|$)/m.test(text));
  const lines = fc.sample(textOf('a', 'n', ' ', '"', "'", '\\', '=', '\\\n', ' # ', '\t'), fuzz(500));
  // Each line starts and ends within a word, where the launcher has no quirks about empty ones.
  const argsFile = lines.map((line) => `x${line.replace(/["']/g, 'x$&').replaceAll(' # ', 'x  # x')}x\n`).join('');
  const cwd = temporaryFolder({
    texts: texts.join('\0'),
    args: `-XX:TieredStopAtLevel=1 "${path.join(import.meta.dirname, 'Echo.java').replaceAll('\\', '/')}" texts\n${argsFile}`,
  });
  const output = execFileSync(path.join(jdkHome(), 'bin/java'), ['@args'], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  const [loaded, launched] = output.split('\x03').map((part) => part.split('\0').slice(0, -1));

  const ours = (text: string) => {
    try {
      const sorted = [...parseProperties(text, FILE)].sort(([a], [b]) => compareText(a, b));
      return sorted.map(([key, { value }]) => `${key}\x01${value}\x02`).join('');
    } catch (error) {
      if (error instanceof InputError) return 'malformed';
      throw error;
    }
  };
  expect(texts.map((text) => [text, ours(text)])).toEqual(texts.map((text, i) => [text, loaded[i]]));
  expect(wordsIn(argsFile)).toEqual(launched);
});

describe('args files', () => {
  test('give each word its line and column', () => {
    expect(parseArgsFile('# comment\n-cp "a b.jar"  # more\n\n  C:\\x\\Main', FILE)).toEqual([
      { value: '-cp', place: { file: 'f', line: 2, column: 1 } },
      { value: 'a b.jar', place: { file: 'f', line: 2, column: 5 } },
      { value: 'C:\\x\\Main', place: { file: 'f', line: 4, column: 3 } },
    ]);
  });

  test('give back any words that were quoted', () => {
    const quote = (word: string) =>
      `"${word.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\r', '\\r')}"`;
    const words = fc.array(fc.oneof(fc.string({ unit: 'binary' }), textOf('"', "'", '\\', '#', ' ', '\n', '\r', 'n')));
    const property = fc.property(words, (list) => {
      expect(wordsIn(list.map(quote).join(' '))).toEqual(list);
    });
    fc.assert(property, fuzz(300));
  });

  test('may hold a word of megabytes', () => {
    const long = 'a.jar:'.repeat(500_000);
    expect(wordsIn(`${long} "${long}"`)).toEqual([long, long]);
  });

  test('NATIVE_IMAGE_OPTIONS has quotes, but no escapes or comments', () => {
    const words = parseOptionsVariable(` -Da="b c"  '-Dd=\\n' -De=#f`, FILE);
    expect(words.map(({ value }) => value)).toEqual(['-Da=b c', '-Dd=\\n', '-De=#f']);
  });
});

test('each word of a property has its own line', () => {
  const words = parseProperties('# c\nArgs = -a \\\n    -b\\u003dc \\\n\t-d', FILE).get('Args')?.words();
  expect(words).toEqual([
    { value: '-a', place: { file: 'f', line: 2, column: 8 } },
    { value: '-b=c', place: { file: 'f', line: 3, column: 5 } },
    { value: '-d', place: { file: 'f', line: 4, column: 2 } },
  ]);
});

describe('JSON', () => {
  test.each([
    ['', 'f:1:1: Expected a value, but found the end of the file.'],
    ['[1,\n]', "f:2:1: Expected another item after ',', but found ']'."],
    ['{"a": 1\n "b": 2}', `f:2:2: Expected ',' or '}', but found '"'.`],
    ["{'a': 1}", "f:1:2: Expected a key in double quotes, but found '''."],
    ['// c\n{}', 'f:1:1: Expected a value, but found a comment, which JSON does not allow.'],
    ['["\\Qa"]', `f:1:4: Expected one of " \\ / b f n r t uXXXX after a backslash, but found 'Q'.`],
    ['["a\n]', 'f:1:4: Expected the closing " of the string, but found the end of the line.'],
    ['[\u00a01]', 'f:1:2: Expected a value, but found U+00A0.'],
    ['{}{}', "f:1:3: Expected the end of the file, but found '{'."],
  ])('%j is refused with its position', (text, message) => {
    expect(() => parseJson(text, FILE)).toThrow(message);
  });

  test('has a limit on its depth', () => {
    const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);
    expect(parseJson(nested(LIMITS.jsonDepth), FILE).value).toHaveLength(1);
    expect(() => parseJson(nested(100_000), FILE)).toThrow(`at most ${LIMITS.jsonDepth} levels of nesting`);
  });

  test('is accepted exactly when JSON.parse accepts it', () => {
    const damaged = fc
      .tuple(
        fc.json({ maxDepth: 3 }),
        fc.nat(),
        fc.nat(2),
        fc.constantFrom('', ',', '"', '\\', '0', '-', '.', ']', '\n'),
      )
      .map(([text, at, cut, put]) => text.slice(0, at % text.length) + put + text.slice((at % text.length) + cut));
    const property = fc.property(damaged, (text) => {
      let value: unknown;
      try {
        value = JSON.parse(text);
      } catch {
        expect(() => parseJson(text, FILE)).toThrow(InputError);
        return;
      }
      expect(parseJson(text, FILE).value).toEqual(value);
    });
    fc.assert(property, fuzz(500));
  });
});

test('suggestions are the near names, nearest first', () => {
  expect(suggest('core.secnod', ['core.app', 'core.seconds', 'Core.Second', 'main'])).toEqual([
    'Core.Second',
    'core.seconds',
  ]);
  expect(suggest('xyz', ['abc', 'app'])).toEqual([]);
});
