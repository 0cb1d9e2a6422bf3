/** The methods of the JDK that names pass through on their way to a look-up. Their own code is never followed. */
import { packageOf, simpleNameOf } from '../../../model/names.ts';
import type { Build } from '../../graal/build.ts';
import { findByReflectionName } from '../../graal/plugins/dynamic/folding/class-calls.ts';
import { descriptorsOf } from '../../graal/plugins/dynamic/folding/folded.ts';
import { findMethod, type Members, type Scope } from '../../graal/plugins/dynamic/members.ts';
import { type JavaField, type JavaMethod, JavaType } from '../../jvm/types.ts';
import { classesIn, HOLE, Instance, isKnownText, isList, joinTexts, LocaleValue, type Value } from './value.ts';

export interface JdkCall {
  /** The arguments that matter, where the receiver is 0. By default, all. */
  readonly uses?: readonly number[];
  /** All that the call can give. None when it throws. */
  results(...args: Value[]): readonly Value[];
}

const LOCALES: Readonly<Record<string, string>> = {
  CANADA: 'en-CA',
  CANADA_FRENCH: 'fr-CA',
  CHINA: 'zh-CN',
  CHINESE: 'zh',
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
  ENGLISH: 'en',
};

export function localeConstant({ owner, name }: JavaField): LocaleValue | undefined {
  return owner.name === 'java.util.Locale' && Object.hasOwn(LOCALES, name) ? new LocaleValue(LOCALES[name]) : undefined;
}

const pass = (index: number): JdkCall => ({ uses: [index], results: (value) => [value] });
const onText = (change: (text: string, ...args: Value[]) => Value): JdkCall => ({
  results: (text, ...args) => [typeof text === 'string' ? joinTexts([change(text, ...args)]) : undefined],
});
const onClass = (read: (type: JavaType) => Value): JdkCall => ({
  results: (type) => (type === null ? [] : [type instanceof JavaType ? read(type) : undefined]),
});
const listOf: JdkCall = { results: (...args) => [args.length === 1 && isList(args[0]) ? args[0] : args] };
const anyElement: JdkCall = { uses: [0], results: (list) => (isList(list) ? list : [undefined]) };

function localeOf(...parts: Value[]): Value[] {
  return [parts.every(isKnownText) ? new LocaleValue(parts.filter(Boolean).join('-')) : undefined];
}

function replace(text: string, ...pair: Value[]): Value {
  const [old, fresh] = pair.map((each) => (typeof each === 'number' ? String.fromCharCode(each) : each));
  return isKnownText(old) && isKnownText(fresh) ? text.split(old).join(fresh) : undefined;
}

function format(template: string, args: Value): Value {
  const rest = isList(args) ? [...args] : [];
  return template.replace(/%[^a-zA-Z%]*[a-zA-Z%]/g, (specifier) => {
    if (specifier === '%%') return '%';
    const argument = rest.shift();
    return specifier === '%s' || specifier === '%d' ? joinTexts([argument]) : HOLE;
  });
}

/** By `a.B#name`, with the class that the call names. */
export function jdkCalls(build: Build, members: Members): ReadonlyMap<string, JdkCall> {
  const load = (index: number): JdkCall => ({
    uses: [index],
    results: (name) => (isKnownText(name) ? [findByReflectionName(build, name) ?? []].flat() : [undefined]),
  });
  const lookUp = (scope: Scope, kind: MemberKind): JdkCall => ({
    results: (type, ...args) => membersNamed(members, scope, kind, type, args) ?? [undefined],
  });
  return new Map(
    Object.entries<JdkCall>({
      'java.lang.Object#getClass': { results: (object) => [object instanceof Instance ? object.type : undefined] },
      'java.lang.Object#toString': onText((text) => text),
      'java.lang.String#toString': pass(0),
      'java.lang.String#intern': pass(0),
      'java.lang.String#valueOf': onText((text) => text),
      'java.lang.String#concat': { results: (...texts) => [joinTexts(texts)] },
      'java.lang.String#replace': onText(replace),
      'java.lang.String#trim': onText((text) => text.trim()),
      'java.lang.String#toLowerCase': { ...onText((text) => text.toLowerCase()), uses: [0] },
      'java.lang.String#toUpperCase': { ...onText((text) => text.toUpperCase()), uses: [0] },
      'java.lang.String#format': onText(format),
      'java.lang.String#formatted': onText(format),
      'java.lang.System#getProperty': {
        uses: [1],
        results: (fallback) => [undefined, ...(fallback ? [fallback] : [])],
      },
      'java.util.Objects#requireNonNull': pass(0),
      'java.lang.Class#getName': onClass(({ name, component }) => (component ? undefined : name)),
      'java.lang.Class#getSimpleName': onClass(({ name }) => simpleNameOf(name).replace(/.*\$\d*/, '')),
      'java.lang.Class#getPackageName': onClass(({ name }) => packageOf(name)),
      // A package is only ever asked for its name.
      'java.lang.Class#getPackage': onClass(({ name }) => packageOf(name)),
      'java.lang.Package#getName': pass(0),
      // A class stands for its module.
      'java.lang.Class#getModule': pass(0),
      'java.lang.Class#asSubclass': pass(0),
      'java.lang.Class#forName': load(0),
      'java.lang.ClassLoader#loadClass': load(1),
      'java.lang.Class#getMethod': lookUp('Public', 'method'),
      'java.lang.Class#getDeclaredMethod': lookUp('Declared', 'method'),
      'java.lang.Class#getConstructor': lookUp('Public', 'constructor'),
      'java.lang.Class#getDeclaredConstructor': lookUp('Declared', 'constructor'),
      'java.lang.Class#getField': lookUp('Public', 'field'),
      'java.lang.Class#getDeclaredField': lookUp('Declared', 'field'),
      'java.net.URI#create': pass(0),
      'java.net.URI#<init>': {
        results: (_, ...args) => [args.length === 1 ? args[0] : joinTexts([args[0], ':', HOLE])],
      },
      'java.util.Locale#forLanguageTag': { results: localeOf },
      'java.util.Locale#of': { results: localeOf },
      'java.util.Locale#<init>': { results: (_, ...args) => localeOf(...args) },
      'java.util.Arrays#asList': listOf,
      'java.util.List#of': listOf,
      'java.util.Set#of': listOf,
      'java.util.List#iterator': pass(0),
      'java.util.Set#iterator': pass(0),
      'java.util.Collection#iterator': pass(0),
      'java.util.List#get': anyElement,
      'java.util.Iterator#next': anyElement,
    }),
  );
}

export type MemberKind = 'method' | 'constructor' | 'field';

/**
 * What `getMethod` and its kin find for these arguments: every overload, if the parameter types are not known.
 * Undefined when the class or the name is not.
 */
export function membersNamed(
  members: Members,
  scope: Scope,
  kind: MemberKind,
  type: Value,
  args: readonly Value[],
): readonly (JavaMethod | JavaField)[] | undefined {
  const name = kind === 'constructor' ? '<init>' : args[0];
  if (type === null || name === null) return [];
  if (!(type instanceof JavaType) || !isKnownText(name)) return undefined;
  if (kind === 'field') return members.fields(type, scope)?.filter((field) => field.name === name) ?? [];
  const candidates = (kind === 'method' ? members.methods(type, scope) : members.constructors(type, scope)) ?? [];
  const parameters = classesIn(args[kind === 'method' ? 1 : 0]);
  if (!parameters) return candidates.filter((method) => method.name === name);
  return [findMethod(candidates, name, descriptorsOf(parameters)) ?? []].flat();
}
