/**
 * What the `native-image` launcher does with its arguments. They take effect from left to right, and the configuration
 * inside a JAR does so where the JAR joins a path: a later option overrides it, an earlier one does not.
 */
import { InputError } from '../../model/diagnostic.ts';
import type { Place, Placed } from '../../model/place.ts';
import { valueOption } from '../../model/request.ts';
import { readManifest } from '../archive/manifest.ts';
import { attempt, type Draft, type PathKind, type Word } from './draft.ts';
import { applyEmbedded } from './embedded.ts';
import { exclusionOf } from './exclusions.ts';
import type { Found } from './files.ts';
import { expandMacro } from './macros.ts';
import { addNamedFiles } from './metadata/sources.ts';
import { type Argument, parseArguments, remarkOn } from './options/arguments.ts';
import { SINGLE_VALUED } from './options/hosted-options.ts';
import { PUBLIC_OPTIONS } from './options/public-options.ts';
import { expandPathEntry, findRequired, manifestClassPath, splitPaths } from './path-entries.ts';
import { type BootArchive, readBootArchive } from './spring-boot.ts';

/** It may return other words that have the same effect, for `Draft.replay`. */
type Action = (draft: Draft, argument: Argument) => readonly string[] | undefined;

/** These hold for every path entry of their list of arguments, wherever they stand in it. */
const EARLY = new Set(['--exclude-config', '--configurations-path', '-V']);

/** A bundle does not record these, as they are about one run. */
const UNRECORDED = new Set(['--bundle-apply', '--bundle-create', '--verbose', '--dry-run', '-E']);

/** Applies a list of arguments, and returns them in the form that `Draft.replay` takes. */
export function applyWords(draft: Draft, words: readonly Word[]): string[] {
  const parsed = parseArguments(words);
  const ordered = [...parsed.filter(({ name }) => EARLY.has(name)), ...parsed.filter(({ name }) => !EARLY.has(name))];
  return ordered.flatMap((argument) => {
    const replay = attempt(draft, () => applyArgument(draft, argument)) ?? argument.words;
    return UNRECORDED.has(argument.name) ? [] : replay;
  });
}

function applyArgument(draft: Draft, argument: Argument): readonly string[] | undefined {
  const { kind, name, values, words, place, treatment } = argument;
  draft.settings.push({ argument: words.join(' '), place, treatment, ...overridable(argument) });
  const remark = remarkOn(argument);
  if (remark) draft.warn(remark);
  if (treatment === 'unknown') return undefined;

  if (kind === 'operand') {
    draft.operands.push({ value: values[0], place });
    return [];
  }
  if (values.length < (kind === 'hosted' ? 1 : (PUBLIC_OPTIONS.get(name)?.words ?? 0))) {
    const message = `${words[0]} needs ${name === '--exclude-config' ? 'two values' : 'a value'}.`;
    const fix = words[0].startsWith('-H:') ? `Write -H:${name}=VALUE, or -H:+${name} for a switch.` : undefined;
    throw new InputError({ id: 'missing-value', message, place, fix });
  }
  if (kind === 'launcher') return ACTIONS.get(name)?.(draft, argument);
  draft.options.push({ name, value: values[0], place });
  addNamedFiles(draft, argument);
  return undefined;
}

function overridable({ kind, name, values: [value = ''] }: Argument): { key?: string; value?: string } {
  if (name === '-D' || name === '-E') return { key: name + keyAndValue(value)[0], value };
  const single = SINGLE_VALUED.has(name) || value === 'true' || value === 'false';
  return kind === 'hosted' && single ? { key: name, value } : {};
}

function keyAndValue(text = ''): [key: string, value?: string] {
  const equals = text.indexOf('=');
  return equals < 0 ? [text] : [text.slice(0, equals), text.slice(equals + 1)];
}

/** Applies the builder option that an attribute of a manifest, or a part of an argument, stands for. */
function applyHosted(draft: Draft, name: string, { value, place }: Placed<string>): string[] {
  return applyWords(draft, [{ value: `-H:${name}=${value}`, place }]);
}

function addEntry(draft: Draft, kind: PathKind, found: Found, place: Place): void {
  const { path, inner } = found.location;
  if (draft.paths[kind].some((entry) => entry.path === path && entry.inner === inner)) return;
  const container = draft.archives.open(found.location);
  draft.paths[kind].push({ ...found.location, place });
  draft.usedFiles.push({ role: kind, found });

  const listed = kind === 'class' && found.kind === 'file' ? readManifest(container).get('Class-Path') : undefined;
  if (draft.repository) draft.replay.push(...draft.repository.applyTo(draft, found, applyWords));
  applyEmbedded(draft, found, (words) => applyWords(draft, words));
  if (listed) addEntries(draft, kind, manifestClassPath(draft, found, listed.value), listed.place);
}

function addEntries(draft: Draft, kind: PathKind, entries: readonly Found[], place: Place): string[] {
  for (const found of entries) attempt(draft, () => addEntry(draft, kind, found, place));
  const list = entries.map(({ path }) => path).join(draft.platform.delimiter);
  return entries.length > 0 ? [kind === 'class' ? '-cp' : '-p', list] : [];
}

function addPath(draft: Draft, kind: PathKind, argument: Argument): string[] {
  const entries = splitPaths(draft, argument.values[0], argument)
    // An empty entry of a class path is the working directory, except at its end.
    .filter((written, index, all) => written !== '' || (kind === 'class' && index < all.length - 1))
    .flatMap((written) => attempt(draft, () => expandPathEntry(draft, kind, written, argument)) ?? []);
  const expanded = entries.flatMap((found) => {
    const boot = kind === 'class' ? attempt(draft, () => readBootArchive(draft, found)) : undefined;
    return boot ? openBootArchive(draft, found, boot, argument.place) : [found];
  });
  return addEntries(draft, kind, expanded, argument.place);
}

function openBootArchive(draft: Draft, archive: Found, boot: BootArchive, place: Place): readonly Found[] {
  const name = draft.platform.basename(archive.path);
  if (archive.kind === 'file') {
    const message = `${name} is an executable archive of Spring Boot. It is read in place; native-image needs it unpacked.`;
    draft.warn({ id: 'spring-boot-archive', severity: 'note', message, place });
  }
  if (!boot.processed) {
    const message = `${name} holds no output of Spring's ahead-of-time processing, so its beans are not reachable.`;
    const fix =
      'Build it with `mvn -Pnative package`, or with the Gradle plugin org.graalvm.buildtools.native applied.';
    draft.warn({ id: 'spring-boot-no-aot', severity: 'warning', message, place, fix });
  }
  draft.replay.push(...applyWords(draft, boot.arguments));
  return boot.classPath;
}

function addJar(draft: Draft, argument: Argument): string[] {
  const { values, place } = argument;
  draft.hasEntryOption = true;
  const jar = findRequired(draft, values[0], 'JAR', argument);
  const manifest = readManifest(draft.archives.open(jar.location));
  const boot = readBootArchive(draft, jar);
  const mainClass = boot?.startClass ?? manifest.get('Main-Class');
  if (!mainClass) {
    const message = `The manifest of ${jar.path} has no Main-Class.`;
    draft.warn({ id: 'no-main-class', severity: 'warning', message, place, fix: 'Use -cp, and name the class.' });
  }
  const name = draft.platform.basename(jar.path).replace(/\.[jw]ar$/i, '');
  const grants = (attribute: string, option: string): string[] => {
    const listed = manifest.get(attribute);
    const packages = listed?.value.split(' ').filter((item) => item !== '') ?? [];
    return packages.flatMap((item) =>
      applyHosted(draft, option, { value: `${item}=ALL-UNNAMED`, place: listed?.place ?? place }),
    );
  };
  return [
    ...(mainClass ? applyHosted(draft, 'Class', mainClass) : []),
    ...(valueOption(draft, 'Name') ? [] : applyHosted(draft, 'Name', { value: name, place })),
    ...grants('Add-Exports', 'AddExports'),
    ...grants('Add-Opens', 'AddOpens'),
    ...addEntries(draft, 'class', boot ? openBootArchive(draft, jar, boot, place) : [jar], place),
  ];
}

function setMainModule(draft: Draft, { values, place }: Argument): undefined {
  const [module, mainClass] = values[0].split('/');
  draft.hasEntryOption = true;
  draft.options.push({ name: 'Module', value: module, place });
  if (mainClass) draft.options.push({ name: 'Class', value: mainClass, place });
}

function addModules(into: Placed<string>[], { values, place }: Argument): undefined {
  const names = values[0].split(',').map((name) => name.trim());
  into.push(...names.filter((name) => name !== '').map((value) => ({ value, place })));
}

function define(into: Map<string, string>, { values }: Argument): undefined {
  const [key, value = ''] = keyAndValue(values[0]);
  into.set(key, value);
}

function passVariable(draft: Draft, { values, place }: Argument): undefined {
  const [key, value = draft.env[key]] = keyAndValue(values[0]);
  if (value !== undefined) draft.environment.set(key, value);
  else
    draft.warn({ id: 'unset-variable', severity: 'warning', message: `${key} is not set in the environment.`, place });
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
    const message = `${argument.words[0]} is on no --configurations-path, and the prediction does not follow it.`;
    const fix = "For a macro of GraalVM's own, pass --configurations-path $GRAALVM_HOME/lib/svm.";
    draft.warn({ id: 'option-not-modelled', severity: 'warning', message, place: argument.place, fix });
  }
}

const ACTIONS_BY_NAMES: Readonly<Record<string, Action>> = {
  '-cp -classpath --class-path': (draft, argument) => addPath(draft, 'class', argument),
  '-p --module-path': (draft, argument) => addPath(draft, 'module', argument),
  '-jar': addJar,
  '-m --module': setMainModule,
  '--add-modules': (draft, argument) => addModules(draft.addedModules, argument),
  '--limit-modules': (draft, argument) => addModules(draft.limitedModules, argument),
  '--exclude-config': (draft, argument) => void draft.exclusions.push(exclusionOf(argument)),
  '--configurations-path': addMacroRoots,
  '--macro: --language: --tool:': enableMacro,
  '-D': (draft, argument) => define(draft.properties, argument),
  '-V': (draft, argument) => define(draft.placeholders, argument),
  '-E': passVariable,
};

const ACTIONS = new Map(
  Object.entries(ACTIONS_BY_NAMES).flatMap(([names, action]) => names.split(' ').map((name) => [name, action])),
);
