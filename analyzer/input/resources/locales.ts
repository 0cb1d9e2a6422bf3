/** Locales, as far as they decide which files and classes make up a resource bundle. */
import { type BuildRequest, listOption } from '../../../model/request.ts';

export interface Locale {
  readonly language: string;
  readonly script: string;
  readonly country: string;
  readonly variant: string;
}

export const ROOT: Locale = { language: '', script: '', country: '', variant: '' };

/** Every image has these. */
const MINIMAL_TAGS = ['', 'en', 'en-US'];
const LANGUAGE_TAG =
  /^([a-z]{2,8})(?:-([a-z]{4}))?(?:-([a-z]{2}|\d{3}))?((?:-(?:[a-z\d]{5,8}|\d[a-z\d]{3}))*)(?:-[a-z\d]-.+)?$/i;
const CHINESE_SCRIPTS: Readonly<Record<string, string>> = {
  CN: 'Hans',
  SG: 'Hans',
  TW: 'Hant',
  HK: 'Hant',
  MO: 'Hant',
};
const CHINESE_COUNTRIES: Readonly<Record<string, string>> = { Hans: 'CN', Hant: 'TW' };

/** A language tag such as `de-CH`. Like the builder, it splits any other text at its hyphens. */
export function parseLocale(tag: string): Locale {
  const [first, second, third] = tag.split('-');
  const [, language, script = '', country = '', variant = ''] = LANGUAGE_TAG.exec(tag) ?? [
    '',
    first,
    '',
    second,
    third,
  ];
  return {
    language: language === 'und' ? '' : language.toLowerCase(),
    script: script.slice(0, 1).toUpperCase() + script.slice(1).toLowerCase(),
    country: country.toUpperCase(),
    variant: variant.replace(/^-/, '').replaceAll('-', '_'),
  };
}

export function includedLocales(request: BuildRequest): Locale[] {
  return [...MINIMAL_TAGS, ...listOption(request, 'IncludeLocales').map(({ value }) => value)].map(parseLocale);
}

/** The builder's own default, which a look-up falls back to. Without `-Duser.language` it is taken to be `en-US`. */
export function defaultLocale({ properties }: BuildRequest): Locale {
  const language = properties['user.language'] ?? 'en';
  return { ...ROOT, language, country: properties['user.country'] ?? (language === 'en' ? 'US' : '') };
}

/** What `ResourceBundle` appends to the base name, most specific first: `_de_CH`, `_de`, and nothing. */
export function candidateSuffixes(locale: Locale): string[] {
  const { language, script, country } = locale;
  const candidates = (() => {
    if (language === 'no' || language === 'nb') {
      return parentsOf(locale).flatMap((each) => [each, { ...each, language: language === 'no' ? 'nb' : 'no' }]);
    }
    if (language === 'nn')
      return [...parentsOf(locale), ...parentsOf({ ...ROOT, language: 'no', country: 'NO', variant: 'NY' })];
    if (language === 'zh') return parentsOf({ ...locale, script: script || (CHINESE_SCRIPTS[country] ?? '') });
    return parentsOf(locale);
  })();
  return [...new Set([...candidates, ROOT].map(suffixOf))];
}

/** The locale itself, then ever less of it, down to its language; with its script first, then without. */
function parentsOf(locale: Locale): Locale[] {
  const { language, script, country, variant } = locale;
  const variants = variant === '' ? [] : variant.split('_');
  const chain = [
    ...variants.map((_, dropped) => ({ ...locale, variant: variants.slice(0, variants.length - dropped).join('_') })),
    { ...locale, variant: '' },
    { ...ROOT, language, script },
  ];
  if (script === '') return chain;
  const implied = language === 'zh' ? (CHINESE_COUNTRIES[script] ?? '') : '';
  return [...chain, ...parentsOf({ ...locale, script: '', country: country || implied })];
}

function suffixOf({ language, script, country, variant }: Locale): string {
  return `_${[language, ...(script ? [script] : []), country, variant].join('_')}`.replace(/_+$/, '');
}
