import { expect, test } from 'vitest';
import { formatFacts } from '../../cli/formats/facts.ts';
import { answerFileOf, labelOf } from '../../corpus/cases.ts';
import { parseFacts, readFacts, score } from '../../corpus/score.ts';
import { dropsOf, readStoredScores } from '../../corpus/stored-scores.ts';
import { type Graalvm, NEWEST_GRAALVM } from '../../model/release.ts';
import { isSkipped, OPENJDK_21 } from '../../scripts/system-tools.ts';
import { outlineCase } from '../support/analyze.ts';
import { buildCorpusCase, TESTED_CASES } from '../support/cases.ts';

/** `npm run corpus -- --graalvm 21` scores the others. */
const SMALL_CASES = ['commons-csv', 'layer-edges', 'picocli'];

async function expectScoresKept(name: string, graalvm: Graalvm) {
  const stored = readStoredScores()[labelOf(name, graalvm)];
  expect(stored, `No scores are stored. Run: npm run corpus -- ${name} --graalvm ${graalvm} --update`).toBeDefined();

  const image = await outlineCase(await buildCorpusCase(name), { jdk: graalvm });
  const predicted = parseFacts(formatFacts(image, 'graalvm'));
  expect(dropsOf(score(readFacts(answerFileOf(name, graalvm)), predicted, graalvm), stored)).toEqual([]);
  // The builder accepts every case.
  expect(image.findings.filter(({ severity }) => severity === 'error')).toEqual([]);
  return image;
}

test.for(TESTED_CASES)('%s keeps its scores, and gets no error', async (name) => {
  const { findings } = await expectScoresKept(name, NEWEST_GRAALVM);
  // It has its hints.
  if (name === 'spring-web')
    expect(findings.filter(({ severity }) => severity === 'warning').length).toBeLessThanOrEqual(5);
});

test.skipIf(isSkipped(OPENJDK_21)).for(SMALL_CASES)('%s does so on GraalVM for JDK 21 too', async (name) => {
  await expectScoresKept(name, 21);
});
