/** What is wrong with one argument. */
import { type Diagnostic, InputError } from '../../../../model/diagnostic.ts';
import { didYouMean, suggest } from '../../../../model/suggest.ts';
import { formatCodePoint } from '../syntax/positions.ts';
import type { Argument } from './arguments.ts';
import { HOSTED_OPTIONS, SWITCHES } from './hosted-options.ts';
import { PUBLIC_OPTIONS } from './public-options.ts';

function faultOf({ kind, name, values, words: [word], treatment }: Argument): string | undefined {
  if (word.startsWith('-H:') && treatment !== 'no-effect') {
    const signed = /^-H:[+-]/.test(word);
    if (SWITCHES.has(name)) return signed ? undefined : `${name} is a switch: write -H:+${name} or -H:-${name}.`;
    return signed || values.length === 0 ? `${name} needs a value: write -H:${name}=VALUE.` : undefined;
  }
  const option = kind === 'launcher' && treatment === 'modelled' ? PUBLIC_OPTIONS.get(name) : undefined;
  const wanted = kind === 'hosted' ? 1 : (option?.words ?? (option?.prefix ? 1 : 0));
  const missing = values.length < wanted || (option !== undefined && wanted === 1 && values[0] === '');
  return missing ? `${word} needs ${wanted === 2 ? 'two values' : 'a value'}.` : undefined;
}

export function checkValues(argument: Argument): void {
  const message = faultOf(argument);
  if (message) throw new InputError({ id: 'missing-value', message, place: argument.place });
}

type Remark = Omit<Diagnostic, 'place'>;
type Check = (argument: Argument) => Remark | undefined;

const optionOf = ({ words }: Argument): string => words[0].split('=', 1)[0];

/** What a web page or a word processor makes of a space, a leading hyphen or a quotation mark. */
const TYPOGRAPHY = /^[\u2010-\u2015\u2212]|[\u00a0\u200b\u202f\u201c\u201d]/;

const oddCharacter: Check = (argument) => {
  const [odd] = TYPOGRAPHY.exec(argument.words.join(' ')) ?? [];
  if (!odd) return undefined;
  const message = `${optionOf(argument)} contains the character ${formatCodePoint(odd)}, which is taken literally.`;
  return { id: 'odd-character', severity: 'warning', message, fix: 'Type a plain space, - or " there.' };
};

const COMMAND_LINE_ONLY =
  /^--(?:exclude-config|configurations-path|verbose|dry-run|bundle-|debug-attach|expert-options|link-at-build-time-paths)/;

const misplaced: Check = ({ kind, words: [word], property }) => {
  if (!property) return undefined;
  if (kind === 'operand') {
    const message = `${word} is not an option, and Args can hold nothing else.`;
    const fix =
      'Args is split at white space, even after a comma or within quotes. For a main class, write -H:Class=NAME.';
    return { id: 'misplaced-option', severity: 'error', message, fix };
  }
  if (!COMMAND_LINE_ONLY.test(word)) return undefined;
  const message = `native-image does not allow ${word} in a native-image.properties.`;
  return { id: 'misplaced-option', severity: 'error', message, fix: 'Pass it on the command line.' };
};

/** The launcher refuses an unknown option. But the compiler and Oracle GraalVM have more `-H:` options than we list. */
const unknown: Check = (argument) => {
  const { kind, name, treatment } = argument;
  if (treatment !== 'unknown') return undefined;
  const isRefused =
    kind === 'launcher' || suggest(name, HOSTED_OPTIONS.keys()).some((near) => HOSTED_OPTIONS.get(near) === 'modelled');
  const message = isRefused
    ? `GraalVM 25 has no option ${optionOf(argument)}.`
    : `${optionOf(argument)} is not an option of GraalVM 25 that preimage knows, and is ignored.`;
  return { id: 'unknown-option', severity: isRefused ? 'error' : 'warning', message, fix: nearOption(argument) };
};

function nearOption({ kind, name, values, words }: Argument): string | undefined {
  if (name.startsWith('-X')) return `Write -J${words[0]} for the builder's JVM.`;
  if (kind !== 'hosted') return didYouMean(name, PUBLIC_OPTIONS.keys());
  const prefix = /^-H:[+-]?/.exec(words[0])?.[0] ?? '-H:';
  const suffix = prefix.length === 3 && values.length > 0 ? '=…' : '';
  const spelt = (hosted: string): string => prefix + hosted + suffix;
  return didYouMean(spelt(name), [...HOSTED_OPTIONS.keys()].map(spelt));
}

const joinedValue: Check = (argument) => {
  if (!/^--module(?:-path)?=/.test(argument.words[0])) return undefined;
  const message = `preimage accepts ${optionOf(argument)}=…, but the launcher of GraalVM 25.0 does not.`;
  return { id: 'launcher-differs', severity: 'warning', message, fix: 'Write a space in place of the =.' };
};

const NAME_LISTS =
  /^(?:Features|ClassInitialization|IncludeResourceBundles|ServiceLoaderFeatureExclude\w+|LinkAtBuildTime)$/;

/** The builder looks each item up exactly as it is written, and fails where it must find it. */
const paddedList: Check = (argument) => {
  const { name, values } = argument;
  if (!NAME_LISTS.test(name) || !values[0]) return undefined;
  const isEmptyFeature = name === 'Features' && values[0].split(',').includes('');
  if (!isEmptyFeature && !/\s/.test(values[0])) return undefined;
  const message = `An item of ${optionOf(argument)} ${isEmptyFeature ? 'is empty' : 'contains white space'}, so it names nothing.`;
  const severity = name === 'Features' || name === 'LinkAtBuildTime' ? 'error' : 'warning';
  return { id: 'invalid-value', severity, message, fix: 'Separate the names by single commas, with no spaces.' };
};

const CHECKS = [oddCharacter, misplaced, unknown, joinedValue, paddedList];

/** The first thing that the user should know about an argument. An error means that `native-image` refuses it. */
export function remarkOn(argument: Argument): Diagnostic | undefined {
  const remark = CHECKS.map((check) => check(argument)).find(Boolean);
  return remark && { ...remark, place: argument.place };
}
