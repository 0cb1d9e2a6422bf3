/** Resource bundles that the image does not hold, and locales that it has no data for. */
import type { Finding } from '../../../model/finding.ts';
import { flagOption } from '../../../model/request.ts';
import { type BundleParts, partsOf } from '../../input/resources/bundles.ts';
import { defaultLocale, includedLocales, parseLocale } from '../../input/resources/locales.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { type Call, callsTo, callText, failure, type Lookup, lookupsAt, lookupsOf, uncertainty } from '../lookups.ts';
import { isKnownText, LocaleValue, type Value } from '../values/value.ts';

const GET_BUNDLE = 'java.util.ResourceBundle#getBundle';
const LOCALE = 'Ljava/util/Locale;';

/** The methods whose results come from the JDK's locale data, in the overloads that take a `Locale`. */
const LOCALIZED = Object.entries({
  'java.io.PrintStream': 'format printf',
  'java.io.PrintWriter': 'format printf',
  'java.lang.String': 'format',
  'java.text.Collator': 'getInstance',
  'java.text.DateFormat': 'getDateInstance getTimeInstance getDateTimeInstance',
  'java.text.DateFormatSymbols': '<init> getInstance',
  'java.text.DecimalFormatSymbols': '<init> getInstance',
  'java.text.MessageFormat': '<init>',
  'java.text.NumberFormat':
    'getInstance getNumberInstance getIntegerInstance getCurrencyInstance getPercentInstance getCompactNumberInstance',
  'java.text.SimpleDateFormat': '<init>',
  'java.time.DayOfWeek': 'getDisplayName',
  'java.time.Month': 'getDisplayName',
  'java.time.format.DateTimeFormatter': 'ofPattern withLocale localizedBy',
  'java.time.format.DateTimeFormatterBuilder': 'toFormatter',
  'java.util.Currency': 'getSymbol getDisplayName',
  'java.util.Formatter': '<init> format',
  'java.util.Locale': 'setDefault',
}).flatMap(([owner, names]) => names.split(' ').map((name) => `${owner}#${name}`));

function partsIn({ build: { program, hierarchy }, catalog }: Inspection, name: string, locale?: string): BundleParts {
  const isBundleClass = (className: string): boolean =>
    hierarchy.find(className)?.isSubtypeOf(hierarchy.get('java.util.ResourceBundle')) ?? false;
  return partsOf({ name, locales: locale === undefined ? undefined : [locale] }, program, catalog, isBundleClass);
}

/** The names of a bundle's classes and files, by whether the image holds them. */
function presenceOf({ builder, included }: Inspection, { classes, files }: BundleParts): [string, boolean][] {
  return [
    ...classes.map((name): [string, boolean] => [name, builder.registries.isRegistered('reflection', name)]),
    ...files.map(({ name }): [string, boolean] => [name, included.has(name)]),
  ];
}

export const unregisteredBundles: Rule = (inspection) =>
  lookupsOf(inspection, [GET_BUNDLE], [0]).flatMap((lookup) => {
    const id = 'unregistered-bundle';
    const [name] = lookup.values;
    if (!isKnownText(name)) return uncertainty(inspection, lookup.call, id, 'the name is only known at run time');
    if (inspection.included.has(`${name.replaceAll('.', '/')}.properties`)) return [];
    const presence = presenceOf(inspection, partsIn(inspection, name));
    if (presence.length === 0 || presence.some(([, isHeld]) => isHeld)) return [];
    const message = `${callText(lookup.call)} will throw for ${name}, which the image does not hold`;
    const metadata = { resources: [{ bundle: name }] };
    return failure(inspection, lookup.origin, { id, subject: name, message, metadata });
  });

export const missingLocales: Rule = (inspection) => {
  const { request } = inspection.build;
  if (flagOption(request, 'IncludeAllLocales')) return [];
  const languages = new Set([...includedLocales(request), defaultLocale(request)].map(({ language }) => language));
  // Any text makes a `Locale`, so only one that starts with a language code of two letters counts.
  const isLacking = (value: Value): value is LocaleValue =>
    value instanceof LocaleValue &&
    /^[a-z]{2}(-|$)/i.test(value.tag) &&
    !languages.has(parseLocale(value.tag).language);
  const withLocale = (targets: readonly string[], others: readonly number[]): Lookup[] =>
    callsTo(inspection, targets)
      .filter(({ target }) => target.parts.slice(0, -1).includes(LOCALE))
      .flatMap((call) => lookupsAt(inspection, call, [localeIndexOf(call), ...others]));

  const ofData = withLocale(LOCALIZED, []).flatMap((lookup) => {
    const [locale] = lookup.values;
    if (!isLacking(locale)) return [];
    return localeFailure(inspection, lookup, locale, 'the image has no data for it');
  });
  const ofBundles = withLocale([GET_BUNDLE], [0]).flatMap((lookup) => {
    const [locale, name] = lookup.values;
    if (!isLacking(locale) || !isKnownText(name)) return [];
    const usual = new Set(presenceOf(inspection, partsIn(inspection, name, '')).map(([part]) => part));
    const lacking = presenceOf(inspection, partsIn(inspection, name, locale.tag)).find(
      ([part, isHeld]) => !isHeld && !usual.has(part),
    );
    return lacking ? localeFailure(inspection, lookup, locale, `the image does not hold ${lacking[0]}`) : [];
  });
  return [...ofBundles, ...ofData];
};

function localeIndexOf({ target }: Call): number {
  return target.parts.indexOf(LOCALE) + (target.isStatic ? 0 : 1);
}

function localeFailure(inspection: Inspection, { call, origin }: Lookup, { tag }: LocaleValue, cause: string): Finding {
  const message = `${callText(call)} will fall back from the locale ${tag}: ${cause}`;
  return failure(inspection, origin, {
    id: 'missing-locale',
    subject: tag,
    message,
    fix: `Add -H:IncludeLocales=${tag}.`,
  });
}
