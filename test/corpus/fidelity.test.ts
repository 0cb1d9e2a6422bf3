import { expect, test } from 'vitest';
import { formatFacts } from '../../cli/formats/facts.ts';
import { answerFileOf, corpusNames } from '../../corpus/cases.ts';
import { parseFacts, readFacts, score } from '../../corpus/score.ts';
import { dropsOf, readStoredScores } from '../../corpus/stored-scores.ts';
import { outlineCase } from '../support/analyze.ts';
import { buildCorpusCase } from '../support/cases.ts';

test.for(corpusNames())('%s keeps its scores, and gets no error', async (name) => {
  const stored = readStoredScores()[name];
  expect(stored, `No scores are stored. Run: npm run corpus -- ${name} --update`).toBeDefined();

  const image = await outlineCase(await buildCorpusCase(name));
  const predicted = parseFacts(formatFacts(image, 'graalvm'));
  expect(dropsOf(score(readFacts(answerFileOf(name)), predicted), stored)).toEqual([]);
  // The builder accepts every case.
  expect(image.findings.filter(({ severity }) => severity === 'error')).toEqual([]);
});
