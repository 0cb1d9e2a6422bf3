import path from 'node:path';
import { expect, test } from 'vitest';
import { planFixOf } from '../../corpus/outcomes/programs.ts';
import { isIncluded } from '../../model/resource.ts';
import { buildCaseFile } from '../support/cases.ts';

const plan = await planFixOf(await buildCaseFile(path.join(import.meta.dirname, 'files.txt')));
const resources = plan.after.resources.filter(
  (each) => isIncluded(each) && each.kind === 'file' && plan.after.sources[each.copies[0].source].kind !== 'jdk',
);
const reflected = plan.after.registrations.map(({ type, member }) =>
  member ? `${type}#${member.split('(')[0]}` : type,
);

test('files are named by convention, by parts of their path and by other files, and the rest stays out', () => {
  expect(resources.map(({ name }) => name)).toEqual([
    'engine.xml',
    'engine/defaults.txt',
    'more/extra.xml',
    'parts/footer.html',
    'views/bill.html',
  ]);
});

test.for([
  ['app.Sink#<init>', 'a class by its full name'],
  ['app.Sink$Nested#<init>', 'a nested class, in an included file'],
  ['engine.widgets.Button#<init>', 'a class by its simple name, after an import'],
  ['engine.Builtin#<init>', "a class in the library's own file"],
  ['app.Sink#setMaxSize', 'a setter'],
  ['engine.Size#valueOf', 'the converter of a property'],
  ['engine.PlainLayout#setWidth', 'the default of a nested element'],
  ['app.Sink#flush', 'an annotated method'],
  ['app.Main$Item#getName', 'a property that a template selects'],
  ['java.lang.String#toUpperCase', "a method of the JDK's that a template selects"],
])('%s is registered: %s', ([name]) => {
  expect(reflected).toContain(name);
});

test.for([
  ['app.Retired', 'it is in a comment, and in a file that nothing opens'],
  ['engine.widgets.Slider', 'its package is imported, and it is not used'],
  ['engine.FancyLayout', 'nothing reachable holds it'],
  ['app.Sink#erase', 'it is not public, and no file mentions it'],
  ['java.lang.String#toLowerCase', 'no template selects it'],
])('%s is not: %s', ([name]) => {
  expect(reflected).not.toContain(name);
});

test('a finding is placed at the line of the file', () => {
  expect(plan.before.findings.find(({ subject }) => subject === 'app.Sink')).toMatchObject({
    id: 'unregistered-reflection',
    severity: 'warning',
    place: { entry: 'engine.xml', line: 4 },
  });
});
