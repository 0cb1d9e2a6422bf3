/** The words of a build: those from the environment, then the command line with its `@files` expanded. */
import { InputError } from '../../../model/diagnostic.ts';
import { LIMITS } from '../../../model/limits.ts';
import { attempt, type Draft, noteFile, type Word } from './draft.ts';
import { readText } from './files.ts';
import { findRequired } from './path-entries.ts';
import { parseArgsFile, parseOptionsVariable } from './syntax/args-file.ts';
import { parseProperties } from './syntax/properties.ts';

/** What every build starts with: `NativeImageArgs` of the configuration file, then `NATIVE_IMAGE_OPTIONS`. */
export function defaultWords(draft: Draft): Word[] {
  const { NATIVE_IMAGE_CONFIG_FILE: file, NATIVE_IMAGE_OPTIONS: options = '' } = draft.env;
  const configured = file ? attempt(draft, () => readConfigurationFile(draft, file)) : undefined;
  return [...(configured ?? []), ...parseOptionsVariable(options, { file: '$NATIVE_IMAGE_OPTIONS' })];
}

function readConfigurationFile(draft: Draft, written: string): Word[] {
  const { path, location } = findRequired(draft, written, 'file', { place: { file: '$NATIVE_IMAGE_CONFIG_FILE' } });
  noteFile(draft, { format: 'properties', place: { file: path } });
  return parseProperties(readText(draft.archives, location), { file: path }).get('NativeImageArgs')?.words() ?? [];
}

export function expandArgsFiles(draft: Draft, words: readonly Word[]): Word[] {
  const expanded: Word[] = [];
  let enabled = true;
  let seen = 0;

  function read({ value, place, directory }: Word, open: readonly string[]): void {
    const { path, location } = findRequired(draft, value.slice(1), 'args file', { place, directory });
    if (open.includes(path))
      throw new InputError({ id: 'args-file-cycle', message: `${path} includes itself.`, place });
    if (open.length >= LIMITS.argumentNesting) {
      const message = `Args files are nested more than ${LIMITS.argumentNesting} deep, which is the limit.`;
      throw new InputError({ id: 'limit-exceeded', message, place });
    }
    noteFile(draft, { format: 'arguments', place: { file: path } });
    const inner = parseArgsFile(readText(draft.archives, location), { file: path });
    expand(
      inner.map((word) => ({ ...word, directory })),
      [...open, path],
    );
  }

  function expand(list: readonly Word[], open: readonly string[]): void {
    for (const word of list) {
      if (++seen > LIMITS.arguments) return;
      if (word.value === '--disable-@files') enabled = false;
      if (!enabled || !/^@./s.test(word.value)) expanded.push(word);
      else if (word.value.startsWith('@@')) expanded.push({ ...word, value: word.value.slice(1) });
      else attempt(draft, () => read(word, open));
    }
  }

  expand(words, []);
  if (seen <= LIMITS.arguments) return expanded;
  const message = `There are more than ${LIMITS.arguments} arguments, which is the limit.`;
  throw new InputError({ id: 'limit-exceeded', message });
}

/** A command line may be pasted whole, with the name of the program and the marks that continue its lines. */
export function withoutShellWords(words: readonly Word[]): Word[] {
  const isCommand = /(?:^|[\\/])native-image(?:\.cmd|\.exe)?$/.test(words[0]?.value ?? '');
  return words.slice(isCommand ? 1 : 0).filter(({ value }) => !/^[\\`]$/.test(value));
}
