/** Groups words into arguments, and brings each spelling of an option to one. */
import { type Diagnostic, InputError } from '../../../../model/diagnostic.ts';
import type { Place } from '../../../../model/place.ts';
import type { Setting } from '../../../../model/request.ts';
import { didYouMean } from '../../../../model/suggest.ts';
import type { Word } from '../draft.ts';
import { formatCodePoint } from '../syntax/positions.ts';
import { HOSTED_OPTIONS, SWITCHES } from './hosted-options.ts';
import { PUBLIC_OPTIONS } from './public-options.ts';

export interface Argument {
  /** `hosted` is a `-H:` option or another spelling of one, and an `operand` is no option. */
  readonly kind: 'launcher' | 'hosted' | 'operand';
  /** `-cp` or `-D`; for a hosted option, what follows `-H:`. */
  readonly name: string;
  /** A boolean has `true` or `false`. Empty when the value is missing. */
  readonly values: readonly string[];
  readonly words: readonly string[];
  readonly treatment: Setting['treatment'];
  readonly place: Place;
  readonly directory?: string;
}

type Meaning = Pick<Argument, 'kind' | 'name' | 'values' | 'treatment'>;

const PREFIXES = [...PUBLIC_OPTIONS].filter(([, option]) => option.prefix).map(([name]) => name);

/** `+Name`, `-Name` or `Name=value`. The launcher's verbose output has the origin too: `Name@user+api=value`. */
function hostedMeaning(text: string): Meaning {
  const [, sign, name, value] = /^([+-]?)([^=@]*)(?:@[^=]*)?(?:=(.*))?$/s.exec(text) ?? [];
  const values = sign ? [String(sign === '+')] : value === undefined ? [] : [value];
  const treatment = HOSTED_OPTIONS.get(name) ?? 'unknown';
  // The prediction has every default, so `-H:+JNI` leaves nothing out.
  const isDefault = treatment === 'not-modelled' && sign !== '' && SWITCHES.get(name) === (sign === '+');
  return { kind: 'hosted', name, values, treatment: isDefault ? 'no-effect' : treatment };
}

function nameAndValue(word: string): [name: string, value?: string] {
  if (PUBLIC_OPTIONS.has(word)) return [word];
  const prefix = PREFIXES.find((name) => word.startsWith(name));
  if (prefix) return [prefix, word.slice(prefix.length)];
  // `-ea:a.b...` and `--bundle-create,dry-run` have separators of their own.
  const [, name, value] = /^([^=:,]*)(?:[=:,](.*))?$/s.exec(word) ?? [];
  return [name, value];
}

function meaningOf(word: string, take: (count: number) => string[]): Meaning {
  if (!word.startsWith('-')) return { kind: 'operand', name: '', values: [word], treatment: 'modelled' };
  if (word.startsWith('-H:')) return hostedMeaning(word.slice(3));
  // A system property of the builder is the same, whether or not it goes by way of `-J`.
  const [name, inline] = nameAndValue(word.replace(/^-J(?=-D)/, ''));
  const option = PUBLIC_OPTIONS.get(name);
  const values = inline === undefined ? take(option?.words ?? 0) : [inline];
  if (!option) return { kind: 'launcher', name, values, treatment: 'unknown' };
  if ('treatment' in option) return { kind: 'launcher', name, values, treatment: option.treatment };
  const meaning = hostedMeaning(option.hosted(values[0] ?? ''));
  return option.words && values.length === 0 ? { ...meaning, values } : meaning;
}

export function parseArguments(words: readonly Word[]): Argument[] {
  const parsed: Argument[] = [];
  let at = 0;
  const take = (count: number): string[] => {
    const taken = words.slice(at, at + count).map(({ value }) => value);
    at += taken.length;
    return taken;
  };
  while (at < words.length) {
    const start = at++;
    const { value, place, directory } = words[start];
    if (value === '') continue;
    const meaning = meaningOf(value, take);
    const written = words.slice(start, at).map((word) => word.value);
    parsed.push({ ...meaning, words: written, place: { argument: shortened(written), ...place }, directory });
  }
  return parsed;
}

/** A place is repeated for each item that it gave, and a class path can run to many kilobytes. */
function shortened(words: readonly string[]): string {
  const text = words.join(' ');
  return text.length > 200 ? `${text.slice(0, 199)}…` : text;
}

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

function nearOption({ kind, name, values, words }: Argument): string | undefined {
  if (kind !== 'hosted') return didYouMean(name, PUBLIC_OPTIONS.keys());
  const prefix = /^-H:[+-]?/.exec(words[0])?.[0] ?? '-H:';
  const suffix = prefix.length === 3 && values.length > 0 ? '=…' : '';
  const spelt = (hosted: string): string => prefix + hosted + suffix;
  return didYouMean(spelt(name), [...HOSTED_OPTIONS.keys()].map(spelt));
}

/** What a web page or a word processor makes of a space, a leading hyphen or a quotation mark. */
const TYPOGRAPHY = /^[\u2010-\u2015\u2212]|[\u00a0\u200b\u202f\u201c\u201d]/;

/** What the user should know about an argument that the prediction does not follow as it was meant. */
export function remarkOn(argument: Argument): Diagnostic | undefined {
  const { treatment, words, place } = argument;
  const [option] = words[0].split('=', 1);
  const [odd] = TYPOGRAPHY.exec(words.join(' ')) ?? [];
  if (odd) {
    const message = `${option} holds the character ${formatCodePoint(odd)}, which is taken as it stands.`;
    return { id: 'odd-character', severity: 'warning', message, place, fix: 'Type a plain space, - or " there.' };
  }
  if (treatment === 'unknown') {
    const message = `${option} is not an option of GraalVM 25 that preimage knows, and is passed over.`;
    return { id: 'unknown-option', severity: 'warning', message, place, fix: nearOption(argument) };
  }
  if (treatment !== 'not-modelled') return undefined;
  const message = `${option} can change what is reachable, and the prediction does not follow it.`;
  return { id: 'option-not-modelled', severity: 'warning', message, place };
}
