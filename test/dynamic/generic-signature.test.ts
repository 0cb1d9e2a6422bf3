import fc from 'fast-check';
import { expect, test } from 'vitest';
import { classesInSignature } from '../../analyzer/graal/plugins/dynamic/generic-signature.ts';
import { fuzz } from '../support/fuzz.ts';

test.each([
  ['TL;', []],
  ['La/List<+[La/B;*-TT;>;', ['a.List', 'a.B']],
  ['<L:La/A;T::La/B<TL;>;:La/C;LT:TL;>La/D;La/E<[I>;', ['a.A', 'a.B', 'a.C', 'a.D', 'a.E']],
  [
    'La/Outer<La/A<La/B;>;>.Inner.Most<La/C;>;',
    ['a.Outer', 'a.A', 'a.B', 'a.Outer$Inner', 'a.Outer$Inner$Most', 'a.C'],
  ],
  ['<X:La/A;>(IJLa/B<TX;>;[TX;)La/C;^TX;^La/D;', ['a.A', 'a.B', 'a.C', 'a.D']],
])('%s', (signature, expected) => {
  expect(classesInSignature(signature)).toEqual(expected);
});

test('ends on any text', () => {
  const noise = fc.array(fc.constantFrom(...'LTa/<>;:.[()^*')).map((chars) => chars.join(''));
  fc.assert(
    fc.property(noise, (signature) => classesInSignature(signature).length <= signature.length),
    fuzz(2000),
  );
});
