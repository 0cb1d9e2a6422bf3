import path from 'node:path';
import { expect, test } from 'vitest';
import { mergedMetadata, mergedOptions } from '../../analyzer/findings/merged-metadata.ts';
import { planFixOf } from '../../corpus/outcomes/programs.ts';
import { buildCaseFile } from '../support/cases.ts';

const { before, cured } = await planFixOf(await buildCaseFile(path.join(import.meta.dirname, 'binding.txt')));
const added = mergedMetadata(cured).reflection.flatMap(({ type, methods = [], fields = [] }) => [
  type,
  ...[...methods, ...fields].map(({ name }) => `${type}#${name}`),
]);

test.for([
  ['app.Main$Order#lines', 'its object goes through a cache'],
  ['app.Main$Line#item', 'a property has it as a type argument'],
  ['app.Main$Remark#text', 'a property of the type Object holds it'],
  ['app.Main$Listener#on', 'it has an annotation that the library reads'],
  ['app.Main$Setting#size', 'the name of its class is taken'],
  ['app.Main$Terse#<init>', "a file for the JDK's logging names it"],
  ['app.drivers.oldDriver#<init>', 'a string names it, though not with a capital'],
  ['java.lang.Integer#TYPE', 'it is looked up in the class of a value that the JDK made'],
  ['java.sql.Types#VARCHAR', 'a constant of its class is picked by name'],
  ['com.sun.org.apache.xpath.internal.functions.FuncCount#<init>', 'XPath makes it'],
])('%s is added: %s', ([name]) => {
  expect(added).toContain(name);
});

test.for([
  ['app.Main$Bystander', 'it never gets to the library'],
  ['java.lang.Integer#MAX_VALUE', 'nothing names it'],
  ['app.Main$Listener#off', 'it has no annotation'],
])('%s is not: %s', ([name]) => {
  expect(added).not.toContain(name);
});

test.for([
  ['app.Main$Reply', 'a type token names it'],
  ['app.Main$Listener', "the library's metadata cannot know that it has the annotation"],
  ['app.Main$Bare', 'it is registered without any member'],
])('%s gets a warning, and no mere note: %s', ([name]) => {
  const warned = before.findings.filter(({ severity }) => severity === 'warning');
  expect(mergedMetadata(warned).reflection.map(({ type }) => type)).toContain(name);
});

test('a charset that the application names is added, though its way to the look-up is lost', () => {
  expect(mergedOptions(cured)).toEqual(['-H:+AddAllCharsets']);
});
