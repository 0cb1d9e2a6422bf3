/** The words of a build: those from the environment, then the command line with its `@files` expanded. */
import { InputError } from '../../../model/diagnostic.ts';
import { LIMITS } from '../../../model/limits.ts';
import { attempt, type Draft, noteFile, reportRejected, type Word } from './draft.ts';
import { decodePropertiesFile, decodeUtf8File } from './encodings.ts';
import { readBytes } from './files.ts';
import { findRequired } from './path-entries.ts';
import { parseArgsFile, parseOptionsVariable } from './syntax/args-file.ts';
import { parseProperties } from './syntax/properties.ts';

const NOT_IN_VARIABLE = /^(?:@[^@]|(?:-jar|-m|--dry-run)$|--module(?:=|$))/;

/** The Maven plugin wraps one of these in another when it is asked to write an args file. The real build does not. */
const WRITTEN_BY_PLUGIN = /native-image-\d+\.args$/;

/** What every build starts with: `NativeImageArgs` of the configuration file, then `NATIVE_IMAGE_OPTIONS`. */
export function defaultWords(draft: Draft): Word[] {
  const { NATIVE_IMAGE_CONFIG_FILE: file, NATIVE_IMAGE_OPTIONS: options = '' } = draft.env;
  const configured = file ? attempt(draft, () => readConfigurationFile(draft, file)) : undefined;
  const words = parseOptionsVariable(options, { file: '$NATIVE_IMAGE_OPTIONS' });
  for (const { value, place } of words.filter((word) => NOT_IN_VARIABLE.test(word.value))) {
    const message = `native-image does not allow ${value} in NATIVE_IMAGE_OPTIONS.`;
    reportRejected(draft, {
      id: 'misplaced-option',
      severity: 'error',
      message,
      place,
      fix: 'Pass it on the command line.',
    });
  }
  return [...(configured ?? []), ...words];
}

function readConfigurationFile(draft: Draft, written: string): Word[] {
  const { path, location } = findRequired(draft, written, 'file', { place: { file: '$NATIVE_IMAGE_CONFIG_FILE' } });
  noteFile(draft, { format: 'properties', place: { file: path } });
  const text = decodePropertiesFile(draft, readBytes(draft.archives, location), { file: path });
  return parseProperties(text, { file: path }).get('NativeImageArgs')?.words() ?? [];
}

export function expandArgsFiles(draft: Draft, words: readonly Word[]): Word[] {
  const expanded: Word[] = [];
  let enabled = true;
  let seen = 0;
  let firstTooMany: Word | undefined;

  function read({ value, place, directory }: Word, open: readonly string[]): void {
    const { path, location } = findRequired(draft, value.slice(1), 'args file', { place, directory });
    if (open.includes(path))
      throw new InputError({ id: 'args-file-cycle', message: `${path} includes itself.`, place });
    if (open.length >= LIMITS.argumentNesting) {
      const message = `Args files are nested more than ${LIMITS.argumentNesting} deep, which is the limit.`;
      throw new InputError({ id: 'limit-exceeded', message, place });
    }
    noteFile(draft, { format: 'arguments', place: { file: path } });
    if (open.length > 0 && !WRITTEN_BY_PLUGIN.test(path)) {
      const message = `preimage follows ${value}, but native-image does not expand an args file within another.`;
      draft.warn({
        id: 'launcher-differs',
        severity: 'warning',
        message,
        place,
        fix: 'Name both on the command line.',
      });
    }
    const text = decodeUtf8File(draft, readBytes(draft.archives, location), { file: path });
    const inner = parseArgsFile(text, { file: path });
    expand(
      inner.map((word) => ({ ...word, directory })),
      [...open, path],
    );
  }

  function expand(list: readonly Word[], open: readonly string[]): void {
    for (const word of list) {
      if (++seen > LIMITS.arguments) {
        firstTooMany ??= word;
        return;
      }
      if (word.value === '--disable-@files') enabled = false;
      if (!enabled || !/^@./s.test(word.value)) expanded.push(word);
      else if (word.value.startsWith('@@')) expanded.push({ ...word, value: word.value.slice(1) });
      else attempt(draft, () => read(word, open));
    }
  }

  expand(words, []);
  if (!firstTooMany) return expanded;
  const message = `There are more than ${LIMITS.arguments} arguments, which is the limit.`;
  throw new InputError({ id: 'limit-exceeded', message, place: firstTooMany.place });
}

/** A command line may be pasted whole, with the name of the program and the marks that continue its lines. */
export function withoutShellWords(words: readonly Word[]): Word[] {
  const isCommand = /(?:^|[\\/])native-image(?:\.cmd|\.exe)?$/.test(words[0]?.value ?? '');
  return words.slice(isCommand ? 1 : 0).filter(({ value }) => !/^[\\`]$/.test(value));
}
