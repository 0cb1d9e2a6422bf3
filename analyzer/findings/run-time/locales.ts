/** An image has the JDK's formats and the translations of bundles only for the locales that the build includes. */
import type { Finding } from '../../../model/finding.ts';
import { flagOption } from '../../../model/request.ts';
import { listed } from '../../../model/wording.ts';
import { candidateSuffixes, defaultLocale, includedLocales, parseLocale } from '../../input/resources/locales.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { type Call, callsTo, callText, curedByOption, failure, type Lookup, lookupsAt } from '../lookups.ts';
import { isKnownText, LocaleValue, type Value } from '../values/value.ts';

const ID = 'missing-locale';
const LOCALE = 'Ljava/util/Locale;';
const FORMAT_DATA = 'sun.text.resources.cldr.ext.FormatData';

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
  'java.time.ZoneId': 'getDisplayName',
  'java.time.format.DateTimeFormatter': 'ofPattern withLocale localizedBy',
  'java.time.format.DateTimeFormatterBuilder': 'toFormatter',
  'java.util.Currency': 'getSymbol getDisplayName',
  'java.util.Formatter': '<init> format',
  'java.util.Locale': 'setDefault getDisplayName getDisplayCountry getDisplayLanguage',
  'java.util.TimeZone': 'getDisplayName',
}).flatMap(([owner, names]) => names.split(' ').map((name) => `${owner}#${name}`));

export const missingLocales: Rule = (inspection) =>
  flagOption(inspection.build.request, 'IncludeAllLocales')
    ? []
    : [...missingTranslations(inspection), ...missingFormats(inspection)];

function missingFormats(inspection: Inspection): Finding[] {
  const { request, program } = inspection.build;
  const held = [...includedLocales(request), defaultLocale(request)];
  const heldSuffixes = new Set(held.flatMap(candidateSuffixes));
  const isLacking = ({ tag }: LocaleValue): boolean => {
    const locale = parseLocale(tag);
    if (!held.some(({ language }) => language === locale.language)) return true;
    // A region counts only where it has formats of its own, as en-GB has and de-DE has not.
    return candidateSuffixes(locale).some(
      (suffix) => !heldSuffixes.has(suffix) && program.sourceOf(FORMAT_DATA + suffix),
    );
  };
  return callsTo(inspection, LOCALIZED)
    .filter((call) => localeIndexOf(call) >= 0)
    .flatMap((call) => lookupsAt(inspection, call, [localeIndexOf(call)]))
    .flatMap((lookup) => {
      const [locale] = lookup.values;
      return isLocale(locale) && isLacking(locale)
        ? fallback(inspection, lookup, locale, 'the image has no data for it')
        : [];
    });
}

function missingTranslations(inspection: Inspection): Finding[] {
  return callsTo(inspection, ['java.util.ResourceBundle#getBundle'])
    .flatMap((call) => lookupsAt(inspection, call, localeIndexOf(call) < 0 ? [0] : [0, localeIndexOf(call)]))
    .flatMap((lookup) => {
      const [name, locale] = lookup.values;
      if (!isKnownText(name)) return [];
      const lacking = untranslated(inspection, name);
      if (!isLocale(locale)) return anyFallback(inspection, lookup, name, lacking);
      const wanted = candidateSuffixes(parseLocale(locale.tag));
      const part = lacking.find(({ suffix }) => wanted.includes(suffix));
      return part ? fallback(inspection, lookup, locale, `the image does not hold ${part.file}`) : [];
    });
}

interface Translation {
  readonly file: string;
  /** Such as `_de_CH`. */
  readonly suffix: string;
  readonly isOwn: boolean;
}

/** The translations of a bundle that are not in the image, and that its registration would not bring in either. */
function untranslated({ build, builder, catalog, included, ownership }: Inspection, bundle: string): Translation[] {
  const path = bundle.replaceAll('.', '/');
  const heldSuffixes = new Set(includedLocales(build.request).flatMap(candidateSuffixes));
  return catalog
    .under(`${path}_`, ({ kind }) => kind !== 'jdk')
    .flatMap(({ name: file, source }) => {
      const suffix = /^(_[a-z]{2,3}(?:_\w+)?)\.(?:properties|class)$/.exec(file.slice(path.length))?.[1];
      if (!suffix || heldSuffixes.has(suffix)) return [];
      const isHeld = included.has(file) || builder.registries.isRegistered('reflection', bundle + suffix);
      return isHeld ? [] : { file, suffix, isOwn: ownership.ofSource(source.index) === 'own' };
    });
}

/** Any text makes a `Locale`, so only one that starts with a language code of two small letters counts. */
function isLocale(value: Value): value is LocaleValue {
  return value instanceof LocaleValue && /^[a-z]{2}(-|$)/.test(value.tag);
}

function localeIndexOf({ target }: Call): number {
  return target.argumentTypes.indexOf(LOCALE, target.isStatic ? 0 : 1);
}

function fallback(inspection: Inspection, { call, origin }: Lookup, { tag }: LocaleValue, cause: string): Finding {
  const message = `${callText(call)} will fall back from the locale ${tag}: ${cause}.`;
  const option = `-H:IncludeLocales=${tag}`;
  const finding = failure(inspection, origin, { id: ID, subject: tag, message, fix: `Add ${option}.` });
  // That a library names a locale does not say that the program is meant to speak it.
  const isOwn = inspection.ownership.ofType(origin.method.owner) === 'own';
  return isOwn ? { ...finding, ...curedByOption(option) } : { ...finding, severity: 'note' };
}

/** Where the locale is chosen at run time, each translation that the application itself ships is meant to be used. */
function anyFallback(
  inspection: Inspection,
  { call, origin }: Lookup,
  bundle: string,
  lacking: readonly Translation[],
): Finding[] {
  const tags = lacking.filter(({ isOwn }) => isOwn).map(({ suffix }) => suffix.slice(1).replace(/_+/g, '-'));
  if (tags.length === 0) return [];
  const message = `${callText(call)} may fall back: ${bundle} is translated for ${listed(tags)}, and the image is not.`;
  const cure = curedByOption(`-H:IncludeLocales=${tags.join(',')}`);
  const finding = failure(inspection, origin, { id: ID, subject: `${bundle} translations`, message, ...cure });
  return [{ ...finding, severity: 'note', certainty: 'may-fail' }];
}
