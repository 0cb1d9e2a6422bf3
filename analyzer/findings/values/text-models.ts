/** The methods of the JDK that names pass through on their way to a look-up. Their own code is never followed. */
import { memoized } from '../../../model/collections.ts';
import type { Build } from '../../graal/build.ts';
import { librarySources } from '../../graal/class-lists.ts';
import { textIn } from '../../input/archive/text.ts';
import type { Source } from '../../input/modules/program.ts';
import { parseProperties } from '../../input/request/syntax/properties.ts';
import type { ModelTable } from '../../jvm/model-table.ts';
import type { JavaField } from '../../jvm/types.ts';
import type { Ownership } from '../ownership.ts';
import { elementsOf } from './containers.ts';
import { type Model, pass } from './model.ts';
import { resourceNamesIn } from './name-patterns.ts';
import { HOLE, isKnownText, isList, joinTexts, LocaleValue, type Value } from './value.ts';

const LOCALES: Readonly<Record<string, string>> = {
  CANADA: 'en-CA',
  CANADA_FRENCH: 'fr-CA',
  CHINA: 'zh-CN',
  CHINESE: 'zh',
  ENGLISH: 'en',
  FRANCE: 'fr-FR',
  FRENCH: 'fr',
  GERMAN: 'de',
  GERMANY: 'de-DE',
  ITALIAN: 'it',
  ITALY: 'it-IT',
  JAPAN: 'ja-JP',
  JAPANESE: 'ja',
  KOREA: 'ko-KR',
  KOREAN: 'ko',
  PRC: 'zh-CN',
  SIMPLIFIED_CHINESE: 'zh-CN',
  TAIWAN: 'zh-TW',
  TRADITIONAL_CHINESE: 'zh-TW',
  UK: 'en-GB',
  US: 'en-US',
};

export function localeConstant({ owner, name }: JavaField): LocaleValue | undefined {
  return owner.name === 'java.util.Locale' && Object.hasOwn(LOCALES, name) ? new LocaleValue(LOCALES[name]) : undefined;
}

const onText = (change: (text: string, ...args: Value[]) => Value, uses?: number[]): Model => ({
  uses,
  results: ([text, ...args]) =>
    text === null ? [] : [typeof text === 'string' ? joinTexts([change(text, ...args)]) : undefined],
});
const onKnownText = (read: (text: string, argument: Value) => Value): Model => ({
  results: ([text, argument]) => [isKnownText(text) ? read(text, asText(argument)) : undefined],
});
const asText = (value: Value): Value => (typeof value === 'number' ? String.fromCharCode(value) : value);

function localeOf(parts: readonly Value[]): Value[] {
  return [parts.every(isKnownText) ? new LocaleValue(parts.filter(Boolean).join('-')) : undefined];
}

function replace(text: string, ...pair: Value[]): Value {
  const [old, fresh] = pair.map(asText);
  return isKnownText(old) ? text.split(old).join(joinTexts([fresh])) : undefined;
}

/** Of a text with holes, only a part that starts before the first hole is known. */
function substring(text: string, ...[start, ...end]: Value[]): Value {
  if (typeof start !== 'number' || start > text.length || text.slice(0, start).includes(HOLE)) return undefined;
  if (end.length === 0) return text.slice(start);
  return typeof end[0] === 'number' && isKnownText(text) ? text.slice(start, end[0]) : undefined;
}

function format(template: string, args: Value): Value {
  const rest = isList(args) ? [...args] : [];
  return template.replace(/%[^a-zA-Z%]*[a-zA-Z%]/g, (specifier) => {
    if (specifier === '%%') return '%';
    const argument = rest.shift();
    return specifier === '%s' || specifier === '%d' ? joinTexts([argument]) : HOLE;
  });
}

export const TEXT_MODELS: ModelTable<Model> = {
  'java.lang.Object java.lang.CharSequence': { toString: onText((text) => text) },
  'java.lang.String': {
    'toString intern <init>(Ljava/lang/String;)': pass(0),
    'valueOf(Ljava/lang/Object;)': onText((text) => text),
    concat: { results: (texts) => [joinTexts(texts)] },
    replace: onText(replace),
    substring: onText(substring),
    'trim strip': onText((text) => text.trim()),
    toLowerCase: onText((text) => text.toLowerCase(), [0]),
    toUpperCase: onText((text) => text.toUpperCase(), [0]),
    'format(Ljava/lang/String;[Ljava/lang/Object;) formatted': onText(format),
    'format(Ljava/util/Locale;Ljava/lang/String;[Ljava/lang/Object;)': onText(format, [1, 2]),
    length: onKnownText((text) => text.length),
    'lastIndexOf(I) lastIndexOf(Ljava/lang/String;)': onKnownText((text, part) =>
      isKnownText(part) ? text.lastIndexOf(part) : undefined,
    ),
    'split(Ljava/lang/String;)': onKnownText((text, by) => (by === ',' || by === ';' ? text.split(by) : undefined)),
  },
  'java.lang.System': {
    getProperty: { uses: [1], results: ([fallback]) => [undefined, ...(fallback ? [fallback] : [])] },
  },
  'java.util.Objects': { requireNonNull: pass(0), requireNonNullElse: { results: (both) => both } },
  'java.security.AccessController': {
    doPrivileged: {
      uses: [0],
      results: ([action], { call }) => call(action, [], 'run'),
    },
  },
  'java.net.URI': {
    create: pass(0),
    '<init>': { results: (args) => [args.length === 1 ? args[0] : joinTexts([args[0], ':', HOLE])] },
  },
  'java.util.Locale': { 'forLanguageTag of <init>': { results: localeOf } },
};

/** A key may also have the value that a properties file gives it: one of the application, or of the library that asks. */
export function propertiesModels({ program }: Build, ownership: Ownership): ModelTable<Model> {
  const own = librarySources(program).filter(({ index }) => ownership.ofSource(index) === 'own');
  const filesIn = memoized((source: Source) =>
    resourceNamesIn(source)
      .filter((name) => name.endsWith('.properties') && !/_[a-z]{2}(_[A-Z]{2})?\.properties$/.test(name))
      .sort()
      .map((entry) => parseProperties(textIn(source.container, entry), { file: source.path, entry })),
  );
  const getProperty: Model = {
    isGuess: () => true,
    results([properties, key, ...fallback], { caller }) {
      if (!isKnownText(key)) return [undefined, ...fallback];
      const library = ownership.ofType(caller.owner) === 'library' ? program.sourceOf(caller.owner.name) : undefined;
      const written = [...own, ...(library ? [library] : [])]
        .flatMap(filesIn)
        .flatMap((file) => file.get(key)?.value ?? []);
      return [undefined, ...elementsOf(properties, key), ...written.map((text) => joinTexts([text])), ...fallback];
    },
  };
  return { 'java.util.Properties': { getProperty } };
}
