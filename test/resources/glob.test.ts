import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileGlob, globFaultOf } from '../../analyzer/input/resources/glob.ts';
import { fuzz } from '../support/fuzz.ts';

const NAMES = ['a', 'a/x.txt', 'a/b', 'a/b/x.txt', 'a/b/c/x.xml', 'ab/x.txt', 'x.txt', 'a/*', 'a/[1]'];

test.each([
  ['a', ['a']],
  ['/a//./b/', ['a/b']],
  ['*.txt', ['x.txt']],
  ['a/*', ['a/x.txt', 'a/b', 'a/*', 'a/[1]']],
  ['a*/x.*', ['a/x.txt', 'ab/x.txt']],
  ['a/**', ['a/x.txt', 'a/b', 'a/b/x.txt', 'a/b/c/x.xml', 'a/*', 'a/[1]']],
  ['**/x.txt', ['a/x.txt', 'a/b/x.txt', 'ab/x.txt', 'x.txt']],
  ['a/**/*.xml', ['a/b/c/x.xml']],
  ['a/\\*', ['a/*']],
  ['a/\\[1\\]', ['a/[1]']],
])('%s', (glob, expected) => {
  expect(NAMES.filter(compileGlob(glob).matches)).toEqual(expected);
});

test.each([
  ['a/***', 'has more than two stars in a row'],
  ['db/**/**', 'has ** twice in a row'],
  ['db/**/./**/a', 'has ** twice in a row'],
  ['*.{js,css}', 'has an unescaped {'],
  ['V?.sql', 'has an unescaped ?'],
  ['a/\\[1]', 'has an unescaped ]'],
  ['', 'is empty'],
  ['/a//**/*/\\{b\\}', undefined],
])('the fault of "%s": %s', (glob, cause) => {
  expect(globFaultOf(glob)?.cause).toBe(cause);
});

test('agrees with a regex of the same meaning, and every match has the prefix', () => {
  const pathOf = (...levels: string[]) => fc.array(fc.constantFrom(...levels), { minLength: 1, maxLength: 5 });
  const globs = pathOf('a', 'b', 'ab', '*', 'a*', '*b', 'a*a', '*a*b*', '**');
  fc.assert(
    fc.property(globs, pathOf('a', 'b', 'ab', 'aa', 'bab'), (levels, names) => {
      const source = levels.map((level, index) => {
        if (level !== '**') return `${level.replaceAll('*', '[^/]*')}/`;
        return index === levels.length - 1 ? '([^/]+/)+' : '([^/]+/)*';
      });
      const [glob, name] = [compileGlob(levels.join('/')), names.join('/')];
      expect(glob.matches(name)).toBe(new RegExp(`^${source.join('')}$`).test(`${name}/`));
      expect(!glob.matches(name) || (name.startsWith(glob.prefix) && name.includes(glob.infix))).toBe(true);
    }),
    fuzz(3000),
  );
});
