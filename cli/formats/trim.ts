/** The answer of `trim`: each saving with its exact change, and what would stop working. */
import { type Change, type Saving, SMALLEST_SAVING, type Trim } from '../../analyzer/queries/trim.ts';
import { executableSizeOf, type Sizes } from '../../model/size.ts';
import { agreeing } from '../../model/wording.ts';
import { formatItem } from './cut.ts';
import { shortPlace } from './diagnostic.ts';
import { bold, dim, green, unstyled, yellow } from './style.ts';
import { describeError } from './summary.ts';
import { count, formatBytes, formatList, indent, paragraphs, wrap } from './text.ts';

const SHOWN = { names: 3, findings: 2 };
const MARGIN = 10;
const LABEL_WIDTH = 8;

const NOUNS: Readonly<Record<Change['kind'], string>> = {
  jar: 'the JAR',
  call: 'the use of',
  resources: 'the resources of',
  metadata: 'the metadata for',
  'metadata-file': 'the file',
  option: 'the option',
  locale: 'the locale',
  provider: 'the service provider',
  service: 'the providers of',
};

export function formatTrim(
  { savings, rejected }: Trim,
  sizes: Sizes,
  { cwd, columns }: { cwd: string; columns: number },
): string[] {
  const field = (label: string, lines: readonly string[]): string[] =>
    indent(
      lines.map((line, index) => dim((index === 0 ? label : '').padEnd(LABEL_WIDTH)) + line),
      MARGIN,
    );
  const prose = (text: string): string[] => wrap(text, columns - MARGIN - LABEL_WIDTH);
  const blocks = savings.map((saving) => {
    const [change, ...details] = describeChange(saving, cwd);
    const shares = saving.shares.map(({ name, bytes }) => `${name} (${formatBytes(bytes)})`);
    return [
      `${bold(green(formatBytes(saving.savedBytes).padStart(MARGIN - 2)))}  ${bold(titleOf(saving))}`,
      ...field('Change', [...prose(change), ...details]),
      ...field('Breaks', describeBreakage(saving).flatMap(prose)),
      ...(shares.length > 0 ? field('From', prose(formatList(shares, SHOWN.names))) : []),
    ];
  });
  const verdict =
    savings.length > 0
      ? 'Each saving was checked by analysing again. They may overlap, so they do not add up.'
      : `Found no single change that saves ${formatBytes(SMALLEST_SAVING)} or more.`;
  return paragraphs(
    [
      `The executable will be about ${bold(formatBytes(sizes.fileBytes))} (${describeError(sizes.basis)}).`,
      ...[verdict, ...sizes.basis.caveats.map(yellow)].flatMap((text) => wrap(text, columns)),
    ],
    ...blocks,
    rejected.flatMap(({ change, because }) => wrap(`Keep ${titleOf(change)}. ${because}`, columns).map(dim)),
  );
}

export function trimDocument({ savings, rejected }: Trim, sizes: Sizes, cwd: string): object {
  return {
    size: executableSizeOf(sizes),
    sizeBasis: sizes.basis,
    savings: savings.map((saving) => ({
      ...saving,
      change: unstyled(describeChange(saving, cwd).join('\n')),
      breaks: describeBreakage(saving),
    })),
    rejected: rejected.map(({ change: { kind, name }, because }) => ({ kind, name, because })),
  };
}

function titleOf({ kind, name }: Change): string {
  return `${NOUNS[kind]} ${name}`;
}

/** A sentence, and then lines that must not be wrapped. */
function describeChange({ kind, name, place = {}, calls = [], arguments: args }: Change, cwd: string): string[] {
  const quoted = (word: string): string => (/^[\w:=./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);
  if (args.length > 0) return ['Build with', args.map(quoted).join(' ')];
  const where = place.file === undefined ? 'the command line' : shortPlace(place, cwd);
  switch (kind) {
    case 'jar':
      return [`Take ${name} off the path, or exclude it from the dependencies.`];
    case 'call':
      return ['Do without', ...calls.flatMap((call) => formatItem(call, cwd))];
    case 'locale':
      return [`Take ${name} out of -H:IncludeLocales in ${where}.`];
    case 'provider':
      return [`Remove it from ${where}.`];
    case 'metadata-file':
      return [`Leave ${where} out of the build.`];
    default:
      return [place.argument ? `Remove ${place.argument} from ${where}.` : `Remove the entry at ${where}.`];
  }
}

function describeBreakage(saving: Saving): string[] {
  const { kind, lostResources, lostClasses, findings } = saving;
  const list = (names: readonly string[]): string => formatList(names, SHOWN.names);
  const more = findings.length - SHOWN.findings;
  return [
    ...(kind === 'resources' && lostResources.length > 0 ? [] : [whatStopsWorking(saving)]),
    ...(lostResources.length > 0
      ? [`${count(lostResources.length, 'resource')} can no longer be read: ${list(lostResources)}.`]
      : []),
    ...(lostClasses.length > 0 ? [`Your ${list(lostClasses)} will be left out.`] : []),
    ...findings.slice(0, SHOWN.findings).map(({ message }) => `New warning: ${message}`),
    ...(more > 0 ? [`And ${count(more, 'more warning')}.`] : []),
  ];
}

function whatStopsWorking({ kind, name, users = [], calls = [] }: Change): string {
  switch (kind) {
    case 'jar':
      return users.length === 0
        ? 'No code names it. Whatever finds its classes at run time will go without them.'
        : `${formatList(users, SHOWN.names)} ${agreeing(users.length, 'uses', 'use')} it, and will fail if that code runs.`;
    case 'call':
      return `Whatever ${agreeing(calls.length, 'that call does', 'those calls do')} needs another way.`;
    case 'resources':
      return `The bundle ${name} can no longer be loaded.`;
    case 'metadata':
      return `Reflection, JNI or serialization fails on what this entry registers of ${name}.`;
    case 'metadata-file':
      return 'The parts of the library that need this configuration fail.';
    case 'option':
      return 'What the option adds is missing at run time.';
    case 'locale':
      return `Text, dates and numbers for ${name} fall back to the default.`;
    case 'provider':
      return 'ServiceLoader no longer finds it.';
    case 'service':
      return 'ServiceLoader can load no provider of it.';
  }
}
