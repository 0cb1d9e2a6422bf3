import { execFileSync } from 'node:child_process';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PatternError } from '../../analyzer/input/resources/name-pattern.ts';
import { compileRegex } from '../../analyzer/input/resources/regex.ts';
import { jdkHome } from '../support/cases.ts';
import { fuzz } from '../support/fuzz.ts';

const oneOf = (words: string) => fc.constantFrom(...words.trim().split(/\s+/));
const joined = (part: fc.Arbitrary<string>, minLength: number, maxLength: number, separator = '') =>
  fc.array(part, { minLength, maxLength }).map((parts) => parts.join(separator));

const member = oneOf(
  String.raw`a b B é 1 / . _ a-c A-C 0-9 à-ü \d \W \s \- \] \x41 \p{Lower} \P{Alpha} \Q.-\E [ab] [^a]`,
);
const characterClass = fc
  .tuple(fc.constantFrom('', '^'), joined(joined(member, 1, 3), 1, 2, '&&'))
  .map(([negation, members]) => `[${negation}${members}]`);
const single = oneOf(String.raw`
  a a a b b A B é É 1 / - _ ] } . . . \. \/ \\ \d \D \w \W \s \S \h \v \n \t \x61 \x{e9} \u0062 \0141 \cJ \Qa.\E \Q*\E
  \p{Alpha} \p{Upper} \p{Punct} \p{Alnum} \p{L} \pL \p{Lu} \P{Ll} \p{IsLatin} \p{IsAlphabetic} \p{InBasicLatin}
  \p{javaLowerCase} 😀`);
const anchor = oneOf(String.raw`^ $ \A \z \Z \b \B (?i) (?iu) (?-i) (?s) (?m) (?d) (?U)`);
const quantifier = fc
  .tuple(oneOf('? * + {2} {0,2} {1,}'), fc.constantFrom('', '', '?', '+'))
  .map((parts) => parts.join(''));
const quantified = (atom: fc.Arbitrary<string>) =>
  fc.tuple(atom, fc.oneof(fc.constant(''), quantifier)).map((parts) => parts.join(''));

const { choice } = fc.letrec<{ choice: string; term: string }>((tie) => ({
  choice: joined(joined(tie('term'), 0, 3), 1, 2, '|'),
  term: fc.oneof(
    { maxDepth: 2 },
    { weight: 6, arbitrary: quantified(single) },
    { weight: 2, arbitrary: quantified(characterClass) },
    { weight: 2, arbitrary: anchor },
    {
      weight: 3,
      arbitrary: quantified(
        fc.tuple(oneOf('( (?: (?> (?i: (?= (?!'), tie('choice')).map(([open, body]) => `${open}${body})`),
      ),
    },
    {
      weight: 1,
      arbitrary: fc
        .tuple(oneOf('(?<= (?<!'), joined(oneOf('a b . \\w /'), 1, 2))
        .map(([open, body]) => `${open}${body})`),
    },
  ),
}));
const text = joined(fc.constantFrom(...'aaabbABéÉ1/._-* \n'), 0, 4);

const WRITTEN = String.raw`
  (a|b)\1 (?<x>.)\k<x> (?i)(a)\1 (a)?\1b \2 (a)\11 \k<x> (?<x>a)(?<x>b) (?<1>a) (?x)a#b (?z)a (?P<x>a) a{2}{3} {1} a{ a{,2}
  a{2,1} a** a+* *.txt **/*.xml a/** (a a) [a [] []a] [^]a] [a-] [-a] [b-a] [\d-a] [a-\d] [a&&] [&&a] [a&b] [\b] a\ \y \E
  \Qa \Q\\E \Qa\E+ \Q\E* \xg \x{110000} \u12 \08 \p{Nope} \p{ \p \pX \p{gc=Lu} \p{sc=Greek} \p{IsLowercase} \R a\Rb .{2} \ud83d\ude00
  config\app.json META-INF\services\a (?i)[^a] (a*)*b (a|ab)(1|b1)? (?:a|ab)++ .*(?<!\.class) \Ga (a?){3}b
`
  .trim()
  .split(/\s+/)
  .concat('(?x) a + b # comment', '(?x)[a b]\\ ', '');
const WRITTEN_TEXTS = [
  '',
  'a',
  'A',
  'b',
  'aa',
  'aA',
  'ab',
  'aab',
  'a1',
  'ab1',
  'a ',
  ']',
  '-',
  '&',
  '\\',
  'α',
  '\r\n',
  'a\r\nb',
  '😀',
];

function verdicts(source: string, texts: readonly string[]): string {
  try {
    const regex = compileRegex(source);
    return texts.map((each) => (regex.matches(each) ? 2 : Number(regex.find(each)))).join('');
  } catch (error) {
    if (error instanceof PatternError) return 'invalid';
    throw error;
  }
}

test('agrees with java.util.regex on what is valid and on what matches', () => {
  const generated = fc.sample(fc.tuple(choice, fc.array(text, { minLength: 12, maxLength: 12 })), fuzz(3000));
  const cases = [...WRITTEN.map((source) => [source, WRITTEN_TEXTS] as const), ...generated];
  const encoded = cases.map(([source, texts]) =>
    [source, ...texts].map((word) => Buffer.from(word).toString('base64')).join(' '),
  );
  const program = path.join(import.meta.dirname, 'Matches.java');
  const options = { input: `${encoded.join('\n')}\n`, encoding: 'utf8', maxBuffer: 2 ** 28 } as const;
  const java = execFileSync(path.join(jdkHome(), 'bin/java'), ['-XX:TieredStopAtLevel=1', program], options).split(
    '\n',
  );

  const differences = cases
    .map(([source, texts], index) => ({ source, texts, ours: verdicts(source, texts), java: java[index] }))
    .filter(({ ours, java }) => ours !== java);
  expect(differences.slice(0, 10)).toEqual([]);
  expect(java.filter((line) => line.includes('2')).length).toBeGreaterThan(cases.length / 4);
});

test('any text compiles or gives a PatternError', () => {
  const noise = joined(fc.constantFrom(...'ab1.\\[]^$(){}?*+|&-,:<>=!#QEpxkui \n😀'), 0, 12);
  fc.assert(
    fc.property(noise, text, (source, name) => /^([012]|invalid)$/.test(verdicts(source, [name]))),
    fuzz(3000),
  );
});

test('the prefix is the literal text that every match starts with', () => {
  const prefixes = ['a/b\\.txt', '^\\Qa/b\\E/.*', '(a/)b+', 'ab?', 'a|ab', '(?i)a', '.*\\.xml'].map(
    (source) => compileRegex(source).prefix,
  );
  expect(prefixes).toEqual(['a/b.txt', 'a/b/', 'a/', 'a', '', '', '']);
  fc.assert(
    fc.property(choice, text, (source, name) => {
      const regex = compileRegex(source);
      return !regex.matches(name) || (name.startsWith(regex.prefix) && name.includes(regex.infix));
    }),
    fuzz(1000),
  );
});

test('gives up on a pattern that takes exponential time, or nests without end', () => {
  expect(() => compileRegex('(a+)+[b]').matches('a'.repeat(60))).toThrow('takes too long to match');
  expect(() => compileRegex('(a|b)*').matches('a'.repeat(100_000))).toThrow('takes too long to match');
  expect(() => compileRegex('('.repeat(100_000))).toThrow('nests more than 100 deep');
  expect(() => compileRegex('['.repeat(100_000))).toThrow('nests more than 100 deep');
});
