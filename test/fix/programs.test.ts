/** Holds `fix` against the stored runs of real programs. `npm run corpus:outcomes` builds their executables. */
import { expect, test } from 'vitest';
import { mergedMetadata } from '../../analyzer/findings/merged-metadata.ts';
import { outlookOf } from '../../analyzer/queries/outlook.ts';
import { planFixOf, programFileOf, readStoredOutcomes, readStoredTrace } from '../../corpus/outcomes/programs.ts';
import { formatAccess, parseTrace, unservedAccesses } from '../../corpus/outcomes/trace.ts';
import { buildCaseFile } from '../support/cases.ts';

const outcomes = readStoredOutcomes();
/** `npm run corpus:outcomes -- --trace` does the same for all the programs. */
const CHECKED = ['caffeine', 'jackson', 'logback', 'thymeleaf', 'validator'];

async function expectOutcomeKept(name: string) {
  const plan = await planFixOf(await buildCaseFile(programFileOf(name)));
  const unserved = unservedAccesses(plan, parseTrace(readStoredTrace(name))).map(formatAccess);
  expect(unserved.filter((access) => !outcomes[name].unserved.includes(access))).toEqual([]);
  expect(outlookOf(plan.after.findings)).toMatchObject({ errors: 0, willFail: 0 });
  expect(plan.after.findings.filter(({ metadata, leftTo }) => metadata && !leftTo)).toEqual([]);
  return plan;
}

test.for(CHECKED)('the image of %s still serves what its executable needed', async (name) => {
  const { cured } = await expectOutcomeKept(name);
  expect(cured).not.toEqual([]);
});

test('a signed JAR is an error once one of its classes is registered, until certificates are parsed', async () => {
  const { before, cured } = await expectOutcomeKept('configurate');
  expect(before.findings.map(({ id }) => id)).not.toContain('signed-jar');
  expect(cured).toContainEqual(expect.objectContaining({ id: 'signed-jar', subject: 'configurate-core-4.1.2.jar' }));
});

test('the accessors of a proxy are registered for code that looks them up in its class', async () => {
  const { reflection } = mergedMetadata((await expectOutcomeKept('super-csv')).cured);
  const { methods } = reflection.find(({ type }) => type.proxy?.join() === 'app.Main$Row');
  expect(methods.map(({ name }) => name)).toEqual(['getName', 'setName']);
});

test('the JDK gets the classes and files that it loads by name, and object streams all that they meet', async () => {
  const { reflection, resources } = mergedMetadata((await expectOutcomeKept('jdk-services')).cured);
  const serializable = reflection.filter((entry) => entry.serializable).map(({ type }) => type);
  expect(serializable).toEqual(
    expect.arrayContaining([
      'java.lang.ArithmeticException',
      'java.lang.String',
      'java.lang.String[]',
      'java.util.Collections$EmptyList',
      'java.util.concurrent.locks.ReentrantLock$NonfairSync',
    ]),
  );
  expect(serializable).not.toContain('app.Main$Bean');
  expect(reflection.map(({ type }) => type)).toContain('com.sun.beans.editors.IntegerEditor');
  expect(resources).toContainEqual({ bundle: 'com.sun.rowset.RowSetResourceBundle' });
});

test('a Spring service gets what its processing cannot see, and nothing for the libraries', async () => {
  const { before, after, cured } = await expectOutcomeKept('spring-client');
  const warned = before.findings.filter(({ severity }) => severity === 'warning').map(({ subject }) => subject);
  expect(warned.map((subject) => subject.split(' ')[0])).toEqual([
    ...['ByTemplate', 'InEntity', 'InMap', 'InToken', 'Posted', 'Read', 'Written'].map((name) => `shop.Shop$${name}`),
    'data/prices.csv',
  ]);
  expect(cured.filter(({ options, place }) => options || /(spring|tomcat)-[^/]*\.jar$/.test(place.file))).toEqual([]);
  expect(after.findings.filter(({ leftTo }) => leftTo === 'Spring')).not.toEqual([]);
  expect(after.methods.length - before.methods.length).toBeLessThan(200);
});
