import { expect, test } from 'vitest';
import { candidateSuffixes, parseLocale } from '../../analyzer/input/resources/locales.ts';

test.each([
  ['', ''],
  ['und', ''],
  ['de-ch', '_de_CH _de '],
  ['de_CH', '_de_ch '],
  ['es-419', '_es_419 _es '],
  ['en-US-POSIX', '_en_US_POSIX _en_US _en '],
  ['de-1996', '_de__1996 _de '],
  ['sr-Latn-RS', '_sr_Latn_RS _sr_Latn _sr_RS _sr '],
  ['zh-TW', '_zh_Hant_TW _zh_Hant _zh_TW _zh '],
  ['zh-Hans', '_zh_Hans _zh_CN _zh '],
  ['nb-NO', '_nb_NO _no_NO _nb _no '],
  ['nn', '_nn _no_NO_NY _no_NO _no '],
  ['th-TH-u-nu-thai', '_th_TH _th '],
])('the candidates for "%s"', (tag, expected) => {
  expect(candidateSuffixes(parseLocale(tag)).join(' ')).toBe(expected);
});
