/**
 * What the `native-image` launcher does with its arguments. They take effect from left to right, and the configuration
 * inside a JAR does so where the JAR joins a path: a later option overrides it, an earlier one does not.
 */
import { InputError } from '../../../model/diagnostic.ts';
import { LIMITS } from '../../../model/limits.ts';
import type { Placed } from '../../../model/place.ts';
import { applyHosted, attempt, type Draft, reportRejected, type Word } from './draft.ts';
import { javaPattern } from './java-pattern.ts';
import { expandMacro } from './macros.ts';
import { addNamedFiles } from './metadata/sources.ts';
import { type Argument, parseArguments } from './options/arguments.ts';
import { checkValues, remarkOn } from './options/checks.ts';
import { SINGLE_VALUED } from './options/hosted-options.ts';
import { findRequired, splitPaths } from './path-entries.ts';
import { addJar, addPath } from './search-paths.ts';

/** It may return other words that have the same effect, for `Draft.replay`. */
type Action = (draft: Draft, argument: Argument) => readonly string[] | undefined;

/** These hold for every path entry of their list of arguments, wherever they stand in it. */
const EARLY = new Set(['--exclude-config', '--configurations-path']);

/** A bundle does not record these, as they are about one run. */
const UNRECORDED = new Set(['--bundle-apply', '--bundle-create', '--verbose', '--dry-run', '-E', 'Path']);

const LOOKS_LIKE_ENTRY = /\.jar$|\/(?:classes|java|main)\/?$/;
const QUOTE_WILDCARD = 'Quote a wildcard such as "lib/*", so that the shell leaves it alone.';

/** See `Draft.apply`. */
export function applyWords(draft: Draft, words: readonly Word[]): string[] {
  if (words.length > 0 && draft.depth > LIMITS.argumentNesting) {
    const message = `Arguments bring further ones more than ${LIMITS.argumentNesting} deep, which is the limit.`;
    throw new InputError({ id: 'limit-exceeded', message, place: words[0].place });
  }
  const parsed = parseArguments(words);
  const ordered = [...parsed.filter(({ name }) => EARLY.has(name)), ...parsed.filter(({ name }) => !EARLY.has(name))];
  draft.depth++;
  const replay = ordered.flatMap((argument) => {
    const same = attempt(draft, () => applyArgument(draft, argument)) ?? argument.words;
    return UNRECORDED.has(argument.name) ? [] : same;
  });
  draft.depth--;
  return replay;
}

/** The operands are the main class and then the image's name. Each overrides the options before it, and no later one. */
export function applyOperands(draft: Draft): string[] {
  const names = draft.hasEntryOption ? ['Name'] : ['Class', 'Name'];
  for (const { value, place } of draft.operands.slice(names.length)) {
    const message = `${value} is neither an option nor the value of one, and the image already has a name.`;
    const fix = LOOKS_LIKE_ENTRY.test(value) ? QUOTE_WILDCARD : undefined;
    draft.faults.push({ id: 'extra-argument', message, place, fix });
  }
  for (const { value, place } of draft.operands.slice(0, names.length)) {
    if (!LOOKS_LIKE_ENTRY.test(value) || !draft.files.find(draft.files.resolve(draft.cwd, value))) continue;
    const message = `${value} is not on the class path or module path: it is taken for the main class or the name of the image.`;
    draft.warn({ id: 'extra-argument', severity: 'warning', message, place, fix: QUOTE_WILDCARD });
  }
  return draft.operands.slice(0, names.length).flatMap((operand, index) => {
    const name = names[index];
    const later = draft.options.slice(operand.position).findLast((option) => option.name === name);
    if (!later) return applyHosted(draft, name, operand);
    draft.settings.push({
      argument: operand.value,
      place: operand.place,
      treatment: 'modelled',
      overriddenBy: later.place,
    });
    return [];
  });
}

function applyArgument(draft: Draft, argument: Argument): readonly string[] | undefined {
  const { kind, name, values, words, place, treatment, property } = argument;
  const remark = remarkOn(argument);
  if (remark?.severity === 'error') reportRejected(draft, remark);
  else if (remark) draft.warn(remark);
  if (treatment === 'not-modelled') {
    const message = `${words[0].split('=', 1)[0]} can change what is reachable, and the prediction does not follow it.`;
    draft.gaps.push({ id: 'option-not-modelled', severity: 'warning', message, place });
  }
  if (kind === 'operand') {
    if (!property) draft.operands.push({ value: values[0], place, position: draft.options.length });
    return [];
  }
  draft.settings.push({ argument: words.join(' '), place, treatment, property, ...overridable(argument) });
  if (treatment === 'unknown') return undefined;

  checkValues(argument);
  if (kind === 'launcher') return ACTIONS.get(name)?.(draft, argument);
  draft.options.push({ name, value: values[0], place });
  addNamedFiles(draft, argument);
  return undefined;
}

function overridable({ kind, name, values: [value = ''] }: Argument): { key?: string; value?: string } {
  if (name === '-D' || name === '-E') {
    const [key, assigned = ''] = keyAndValue(value);
    return { key: name + key, value: assigned };
  }
  const single = SINGLE_VALUED.has(name) || value === 'true' || value === 'false';
  return kind === 'hosted' && single ? { key: name, value } : {};
}

function keyAndValue(text = ''): [key: string, value?: string] {
  const equals = text.indexOf('=');
  return equals < 0 ? [text] : [text.slice(0, equals), text.slice(equals + 1)];
}

function setMainModule(draft: Draft, { values, place }: Argument): undefined {
  const [module, mainClass] = values[0].split('/');
  if (module === '') {
    throw new InputError({
      id: 'invalid-value',
      message: `Expected MODULE or MODULE/CLASS, but found ${values[0]}.`,
      place,
    });
  }
  draft.hasEntryOption = true;
  applyHosted(draft, 'Module', { value: module, place });
  if (mainClass) applyHosted(draft, 'Class', { value: mainClass, place });
}

function addModules(into: Placed<string>[], { values, place }: Argument): undefined {
  const names = values[0].split(',').map((name) => name.trim());
  into.push(...names.filter((name) => name !== '').map((value) => ({ value, place })));
}

function definePlaceholder(draft: Draft, { values }: Argument): undefined {
  const [key, value = ''] = keyAndValue(values[0]);
  draft.placeholders.set(key, value);
}

function passVariable(draft: Draft, { values, place }: Argument): undefined {
  const [key, value = draft.env[key]] = keyAndValue(values[0]);
  if (value !== undefined) draft.environment.set(key, value);
  else
    draft.warn({ id: 'unset-variable', severity: 'warning', message: `${key} is not set in the environment.`, place });
}

function exclude(draft: Draft, { values: [jar, resource], place }: Argument): undefined {
  draft.exclusions.push({ jar: javaPattern(jar, place), resource: javaPattern(resource, place), place });
}

function addMacroRoots(draft: Draft, argument: Argument): undefined {
  for (const written of splitPaths(draft, argument.values[0], argument)) {
    const found = findRequired(draft, written, 'folder', argument);
    draft.macroRoots.push(found.path);
    draft.usedFiles.push({ role: 'auxiliary', found, written });
  }
}

function enableMacro(draft: Draft, argument: Argument): undefined {
  const words = expandMacro(draft, argument);
  if (words) applyWords(draft, words);
  else {
    const message = `${argument.words[0]} is not found on --configurations-path, and the prediction does not follow it.`;
    const fix = "For a macro of GraalVM's own, pass --configurations-path $GRAALVM_HOME/lib/svm.";
    draft.gaps.push({ id: 'option-not-modelled', severity: 'warning', message, place: argument.place, fix });
  }
}

const ACTIONS_BY_NAMES: Readonly<Record<string, Action>> = {
  '-cp -classpath --class-path': (draft, argument) => addPath(draft, 'class', argument),
  '-p --module-path': (draft, argument) => addPath(draft, 'module', argument),
  '-jar': addJar,
  '-m --module': setMainModule,
  '--add-modules': (draft, argument) => addModules(draft.addedModules, argument),
  '--limit-modules': (draft, argument) => addModules(draft.limitedModules, argument),
  '--exclude-config': exclude,
  '--configurations-path': addMacroRoots,
  '--macro: --language: --tool:': enableMacro,
  '-V': definePlaceholder,
  '-E': passVariable,
};

const ACTIONS = new Map(
  Object.entries(ACTIONS_BY_NAMES).flatMap(([names, action]) => names.split(' ').map((name) => [name, action])),
);
