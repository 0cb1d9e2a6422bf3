/** Holds `fix` against the stored runs of real programs. `npm run corpus:outcomes` builds their executables. */
import { expect, test } from 'vitest';
import { outlookOf } from '../../analyzer/queries/outlook.ts';
import { planFixOf, programFileOf, readStoredOutcomes, readStoredTrace } from '../../corpus/outcomes/programs.ts';
import { formatAccess, parseTrace, unservedAccesses } from '../../corpus/outcomes/trace.ts';
import { buildCaseFile } from '../support/cases.ts';

const outcomes = readStoredOutcomes();
const built = Object.keys(outcomes).filter((name) => outcomes[name].result && name !== 'spring-client');

async function expectOutcomeKept(name: string) {
  const plan = await planFixOf(await buildCaseFile(programFileOf(name)));
  const unserved = unservedAccesses(plan, parseTrace(readStoredTrace(name))).map(formatAccess);
  expect(unserved.filter((access) => !outcomes[name].unserved.includes(access))).toEqual([]);
  expect(outlookOf(plan.after.findings)).toMatchObject({ errors: 0, willFail: 0 });
  expect(plan.after.findings.filter(({ metadata, leftTo }) => metadata && !leftTo)).toEqual([]);
  return plan;
}

test.for(built)('the image of %s still serves what its executable needed', async (name) => {
  const { cured } = await expectOutcomeKept(name);
  expect(cured).not.toEqual([]);
});

test('a Spring service gets what its processing cannot see, and nothing for the libraries', async () => {
  const { before, after, cured } = await expectOutcomeKept('spring-client');
  const warned = before.findings.filter(({ severity }) => severity === 'warning').map(({ subject }) => subject);
  expect(warned.map((subject) => subject.split(' ')[0])).toEqual([
    ...['ByTemplate', 'InEntity', 'InMap', 'InToken', 'Posted', 'Read', 'Written'].map((name) => `shop.Shop$${name}`),
    'data/prices.csv',
  ]);
  expect(cured.filter(({ options, place }) => options || place.file.endsWith('.jar'))).toEqual([]);
  expect(after.findings.filter(({ leftTo }) => leftTo === 'Spring')).not.toEqual([]);
  expect(after.methods.length - before.methods.length).toBeLessThan(200);
});
