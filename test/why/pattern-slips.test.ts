import { expect, test } from 'vitest';
import { regexMeantBy, slipOf } from '../../analyzer/input/resources/pattern-slips.ts';

test.for([
  ['regex', '/web/css/site\\.css', "a resource's name has no leading `/`"],
  ['regex', 'web\\\\css\\\\site\\.css', 'folders are separated by `/` on every system'],
  ['glob', 'web\\css\\site.css', 'folders are separated by `/` on every system'],
  ['regex', 'web/css/*.css', 'it is a glob where a regex belongs'],
  ['glob', 'web/.*\\.css', 'it is a regex where a glob belongs'],
  ['glob', 'src/main/resources/web/**', "`src/main/resources/` is not part of a resource's name"],
  ['regex', 'Web/.*', 'upper and lower case differ'],
  ['glob', 'web/**/*.CSS', 'upper and lower case differ'],
  ['glob', '*.css', 'in a glob only `**` crosses folders'],
  ['glob', 'web/*', 'in a glob only `**` crosses folders'],
  ['glob', 'web/css', 'naming a folder does not include its files'],
  ['regex', 'web/', 'naming a folder does not include its files'],
  ['regex', 'site\\.css', 'it matches only a part of the name, and a regex must match all of it'],
  ['regex', '\\Qweb/css/stie.css\\E', 'it is spelt a little differently'],
  ['glob', 'web/**', undefined],
  ['glob', '/', undefined],
  ['glob', 'mail/*.txt', undefined],
  ['regex', '.*\\.txt', undefined],
  ['regex', 's', undefined],
] as const)('the %s %s: %s', ([syntax, pattern, slip]) => {
  expect(slipOf({ syntax, pattern, place: {} }, 'web/css/site.css', undefined)).toBe(slip);
});

test.for([
  ['web/*', 'web/.*'],
  ['web/**/*.css', 'web/.*\\.css'],
  ['**/site.css', '(.*/)?site\\.css'],
  ['mail/*', undefined],
  ['web/.*', undefined],
] as const)('the regex that %s stands for: %s', ([pattern, regex]) => {
  expect(regexMeantBy({ syntax: 'regex', pattern }, 'web/css/site.css')).toBe(regex);
});

test('a pattern that looks in another module', () => {
  expect(slipOf({ syntax: 'regex', pattern: '.*', module: 'other', place: {} }, 'a.txt', 'app')).toBe(
    'it looks only in other, and this is in app',
  );
});
