import { beforeAll, describe, expect, test } from 'vitest';
import { diffImages } from '../../analyzer/queries/diff.ts';
import { callSitesOf } from '../../analyzer/queries/graph/calls.ts';
import { why } from '../../analyzer/queries/why.ts';
import type { Image } from '../../model/image.ts';
import { analyzeCase } from '../support/analyze.ts';
import { buildOwnCase, textOf } from './support.ts';

let image: Image;
beforeAll(async () => {
  image = await analyzeCase(await buildOwnCase('misleading'));
});

const chainOf = (subject: string) => why(image, subject).reasons[0].chain ?? [];
const stepsOf = (subject: string) => chainOf(subject).map(({ via, name }) => `${via} ${name.split('(')[0]}`);
const idsOf = (subject: string) => why(image, subject).reasons.map(({ id }) => id);

describe('what an entry of the metadata brings beyond its own class', () => {
  test.for([
    ['Account', 'metadata desk.Savings', 'supertype desk.Account'],
    ['Account#audit', 'metadata desk.Savings', 'implied desk.Account#audit'],
    ['desk.Currency', 'metadata desk.Savings', 'implied desk.Currency'],
    ['desk.Record', 'metadata desk.Invoice', 'implied desk.Record'],
    ['Oval#draw', 'metadata desk.Shape', 'implied desk.Oval#draw'],
  ])('%s follows from that class', ([subject, ...steps]) => {
    expect(stepsOf(subject)).toEqual(steps);
    expect(chainOf(subject).map(({ place }) => place !== undefined)).toEqual([true, false]);
  });

  test('a superclass is not said to be registered itself', () => {
    expect(textOf(image, 'Account')).toContain(
      'Members of it are registered for reflection, through the entry for desk.Savings',
    );
    expect(textOf(image, 'Savings')).toContain('It is registered for reflection.');
  });

  test('a class that is out is no link, and is named all the same', () => {
    expect([why(image, 'Dormant').status, ...stepsOf('Rate')]).toEqual(['out', 'implied desk.Rate']);
    expect(chainOf('Rate')[0].detail).toMatch(/member of desk.Dormant.*condition/);
  });

  test('a diff names the entry by its own class', () => {
    const classes = image.classes.map((type) => (type.name === 'desk.Account' ? { ...type, name: 'desk.Old' } : type));
    const { groups } = diffImages({ ...image, classes }, image).came;
    expect(groups.map(({ cause }) => cause.description)).toContain('metadata registers desk.Savings');
  });
});

describe('a task that is given to an executor', () => {
  test('is shown where it is handed over, with no caller', () => {
    expect(textOf({ ...image, gaps: [] }, 'Task#run')).toMatchInlineSnapshot(`
      "
      Method desk.Task#run() is in the image, from classes/.

      It is reachable:
        entry point  desk.Main#main(String[])  Main.java:10 in classes/
            creates  an instance of desk.Task  classes/
                       it is passed to java.util.concurrent.ExecutorService#submit
              calls  desk.Task#run()           classes/
                       the receiver of Runnable#run is saturated, so the caller is one of many
      "
    `);
    expect(JSON.stringify(why(image, 'Task#run'))).not.toContain('Shutdown');
  });

  test('may be a lambda', () => {
    const [, made, called] = chainOf('Chores#sweep');
    expect([made.detail, called.saturated?.method, called.caller]).toEqual([
      'it is passed to java.util.concurrent.ExecutorService#execute',
      'java.lang.Runnable#run()V',
      undefined,
    ]);
  });
});

test('a virtual call is known by the method that it names', () => {
  const main = image.methods.findIndex(
    ({ owner, name }) => image.classes[owner].name === 'desk.Main' && name === 'main',
  );
  const site = callSitesOf(image, main).find(({ target }) => target.includes('#execute'));
  expect(site?.target).toBe('java.util.concurrent.Executor#execute(Ljava/lang/Runnable;)V');
});

describe('a look-up that `check` reports', () => {
  test.for([
    ['resource:/pages/second.txt', 'Pages.java:4'],
    ['desk.Driver', 'Main.java:12'],
    ['desk.Driver#<init>', 'Main.java:12'],
  ])('is the nearest miss of %s', ([subject, place]) => {
    expect(why(image, subject).reasons[0]).toMatchObject({ id: 'looked-up', message: expect.stringContaining(place) });
    expect(textOf(image, subject)).not.toMatch(/no (reachable )?code/);
  });

  test('is not blamed for another name', () => {
    expect(idsOf('Lonely')).not.toContain('looked-up');
  });
});

test('an option that is not modelled is named where it could change the answer', () => {
  const optionsOf = (subject: string) =>
    why(image, subject).reasons.flatMap(({ id, place }) => (id === 'gap' ? place?.argument : []));
  const [cutoff, jvmti] = ['-H:TypeFlowSaturationCutoff=5', '-H:+JVMTI'];
  expect(['Lonely', 'Task', 'java.sql', 'java.lang.Thread', 'module:notes'].map(optionsOf)).toEqual([
    [cutoff],
    [cutoff],
    [jvmti, cutoff],
    [cutoff],
    [],
  ]);
});
