/** Groups words into arguments, and brings each spelling of an option to one. */
import type { Place } from '../../../../model/place.ts';
import type { Setting } from '../../../../model/request.ts';
import type { Word } from '../draft.ts';
import { HOSTED_OPTIONS, SWITCHES } from './hosted-options.ts';
import { PUBLIC_OPTIONS } from './public-options.ts';

export interface Argument extends Pick<Word, 'directory' | 'property'> {
  /** `hosted` is a `-H:` option or another spelling of one, and an `operand` is no option. */
  readonly kind: 'launcher' | 'hosted' | 'operand';
  /** `-cp` or `-D`; for a hosted option, what follows `-H:`. */
  readonly name: string;
  /** A boolean has `true` or `false`. Empty when the value is missing. */
  readonly values: readonly string[];
  readonly words: readonly string[];
  readonly treatment: Setting['treatment'];
  readonly place: Place;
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
  return (option.words || option.needsValue) && values.length === 0 ? { ...meaning, values } : meaning;
}

/** The builder's JVM shares the JDK's modules with the program, so what `-J` exports to the class path counts. */
function grantToJvm(word: string, next: string | undefined, take: (count: number) => string[]): Meaning | undefined {
  const [, option, inline] = /^-J(--add-(?:exports|opens))(?:=(.*))?$/.exec(word) ?? [];
  const grant = inline ?? next?.replace(/^-J/, '') ?? '';
  if (!option || !/^(?:java|jdk)\.(?!graal|internal\.vm)[^/]+\/[^=]+=ALL-UNNAMED$/.test(grant)) return undefined;
  if (inline === undefined) take(1);
  return meaningOf(`${option}=${grant}`, take);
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
    const { value, place, directory, property } = words[start];
    if (value === '') continue;
    const meaning = grantToJvm(value, words[at]?.value, take) ?? meaningOf(value, take);
    const written = words.slice(start, at).map((word) => word.value);
    parsed.push({ ...meaning, words: written, place: { argument: shortened(written), ...place }, directory, property });
  }
  return parsed;
}

/** A place is repeated for each item that it gave, and a class path can run to many kilobytes. */
function shortened(words: readonly string[]): string {
  const text = words.join(' ');
  return text.length > 200 ? `${text.slice(0, 199)}…` : text;
}
