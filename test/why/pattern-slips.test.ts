import { expect, test } from 'vitest';
import { slipOf } from '../../analyzer/input/resources/pattern-slips.ts';

test.for([
  ['regex', '/web/css/site\\.css', "a resource's name has no leading `/`"],
  ['regex', 'web\\\\css\\\\site\\.css', 'folders are separated by `/` on every system'],
  ['glob', 'web\\css\\site.css', 'folders are separated by `/` on every system'],
  ['regex', 'web/css/*.css', 'it is read as a regex, not as a glob'],
  ['glob', 'web/.*\\.css', 'it is read as a glob, not as a regex'],
  ['glob', 'src/main/resources/web/**', "`src/main/resources/` is no part of a resource's name"],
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

test('a pattern that looks in another module', () => {
  expect(slipOf({ syntax: 'regex', pattern: '.*', module: 'other', place: {} }, 'a.txt', 'app')).toBe(
    'it looks only in other, and this is in app',
  );
});
