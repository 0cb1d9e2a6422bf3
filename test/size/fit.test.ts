import { expect, test } from 'vitest';
import { summarize } from '../../analyzer/queries/summary.ts';
import { nonNegativeLeastSquares } from '../../corpus/sizes/least-squares.ts';
import { rebuild } from '../../corpus/sizes/observation.ts';
import { readStoredBuilds } from '../../corpus/sizes/stored-builds.ts';
import { outlineCase } from '../support/analyze.ts';

// A change to what the analysis counts needs a new fit: `npm run corpus:sizes -- --update`.
test('the stored fit still gives the real size of a program with Jackson', async () => {
  const build = readStoredBuilds().find(({ name }) => name === 'jackson');
  const { size } = summarize(await outlineCase(await rebuild(build)), 'closure');
  const { codeBytes, heapBytes, fileBytes } = build.real;
  expect(Math.abs((size.codeBytes + size.heapBytes) / (codeBytes + heapBytes) - 1)).toBeLessThan(0.03);
  expect(Math.abs(size.fileBytes / fileBytes - 1)).toBeLessThan(0.03);
});

test('least squares finds exact coefficients, and holds a negative one at zero', () => {
  const equations = (a, b) => [1, 2, 3].map((x) => ({ terms: [x, 1], value: a * x + b, weight: 1 }));
  expect(nonNegativeLeastSquares(equations(3, 5))).toEqual([expect.closeTo(3), expect.closeTo(5)]);
  expect(nonNegativeLeastSquares(equations(7, -7))).toEqual([expect.closeTo(4), 0]);
});
