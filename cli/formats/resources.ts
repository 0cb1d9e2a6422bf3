import { append } from '../../model/collections.ts';
import type { ImageOutline } from '../../model/image.ts';
import type { Cause } from '../../model/reason.ts';
import type { ResourceFact, ResourceRule } from '../../model/resource.ts';
import { inModule } from '../../model/resource.ts';
import { shortPlace } from './diagnostic.ts';
import { bold, dim, yellow } from './style.ts';
import { count, formatBytes, formatList, indent, paragraphs, table } from './text.ts';

const SHOWN_MATCHES = 2;
/** One very long name should not push every other row off the screen. */
const MAX_WIDTH = 64;

/** The resources under the JAR that each comes from, then what each rule matched, under its file. */
export function formatResources(image: ImageOutline, cwd: string, all: boolean): string[] {
  const ofKind = (wanted: ResourceFact['kind']): ResourceFact[] =>
    image.resources.filter(({ kind }) => kind === wanted);
  const files = ofKind('file').flatMap(({ copies }) => copies);
  const bytes = formatBytes(files.reduce((sum, copy) => sum + copy.bytes, 0));
  const resources = all ? image.resources : ofKind('file');
  const rules = image.resourceRules.filter((rule) => all || (rule.active && !findsItself(rule)));
  const causeOf = ({ causes: [first, ...rest] }: ResourceFact): string =>
    dim((first ? describeCause(first, image, cwd) : '') + (rest.length > 0 ? ` (and ${rest.length} more)` : ''));

  const bySource = image.sources.map((source, index) => {
    const rows = resources.flatMap((each) =>
      each.copies
        .filter((copy) => copy.source === index)
        .map((copy) => [each.kind === 'file' ? formatBytes(copy.bytes) : 'folder', each.name, causeOf(each)]),
    );
    const module = source.module && source.module !== source.name ? ` (module ${source.module})` : '';
    return section(source.name + module, rows, 'r');
  });
  const sourceless = (absent: boolean): string[][] =>
    resources
      .filter(({ kind, copies }) => (kind === 'absent') === absent && !copies.some(({ source }) => source >= 0))
      .map((each) => [each.name, causeOf(each)]);
  const hidden = [
    count(ofKind('directory').length, 'folder'),
    count(ofKind('absent').length, 'name recorded as absent', 'names recorded as absent'),
    count(image.resourceRules.length - rules.length, 'more rule'),
  ].filter((text) => !text.startsWith('0'));
  return paragraphs(
    [
      files.length === 0
        ? 'The image holds no resource.'
        : `The image holds ${count(files.length, 'resource')}, ${bytes} in all.`,
    ],
    ...bySource,
    section('Made by the builder', sourceless(false)),
    section('Recorded as absent', sourceless(true)),
    ...ruleSections(rules, image, cwd),
    all || hidden.length === 0 ? [] : [dim(`--all adds ${formatList(hidden)}.`)],
  );
}

export function resourcesDocument(image: ImageOutline): object {
  const resources = image.resources.map((resource) => ({
    ...resource,
    copies: resource.copies.map(({ source, bytes }) => ({ origin: image.sources[source]?.path, bytes })),
  }));
  return { resources, rules: image.resourceRules };
}

function section(title: string, rows: readonly string[][], alignment = ''): string[] {
  return rows.length === 0 ? [] : [bold(title), ...indent(table(rows, alignment, MAX_WIDTH))];
}

function findsItself({ pattern, matches }: ResourceRule): boolean {
  return matches.length === 1 && matches[0] === pattern;
}

function ruleSections(rules: readonly ResourceRule[], image: ImageOutline, cwd: string): string[][] {
  const byFile = new Map<string, string[][]>();
  for (const rule of rules) {
    const { file, entry, line } = rule.place;
    const holder = image.sources.find(({ path }) => path === file)?.name ?? file;
    const title =
      file === undefined ? 'Rules on the command line' : `Rules in ${shortPlace({ file: holder, entry }, cwd)}`;
    const pattern = inModule(rule.module, rule.pattern);
    const row = [...(file === undefined ? [] : [dim(`${line ?? ''}`)]), dim(rule.kind), pattern, describeMatches(rule)];
    append(byFile, title, row);
  }
  return [...byFile].map(([title, rows]) => section(title, rows));
}

export function describeMatches({ active, condition, matches }: ResourceRule): string {
  if (!active) return dim(`off: ${condition} is not reachable`);
  if (matches.length === 0) return yellow('matches nothing');
  return matches.length > SHOWN_MATCHES ? count(matches.length, 'match', 'matches') : matches.join(', ');
}

export function describeCause({ reason, premise }: Cause, image: ImageOutline, cwd: string): string {
  const line = premise?.line ? `, line ${premise.line}` : '';
  const code = premise?.name.replace(/\(.*/, '');
  if (reason.kind === 'folded' && premise) return `looked up by ${code}${line}`;
  if (reason.kind === 'service' && premise) return `providers of ${code}`;
  if (reason.place) return briefPlace(reason.place, image, cwd);
  return reason.detail ?? (reason.kind === 'floor' ? 'in every image' : (code ?? reason.kind));
}

/** Within a JAR, the folders under META-INF only repeat its name. */
export function briefPlace(place: ResourceRule['place'], image: ImageOutline, cwd: string): string {
  const source = image.sources.find(({ path }) => path === place.file);
  if (!source || !place.entry) return shortPlace(place, cwd);
  return `${place.entry.split('/').at(-1)}${place.line ? `:${place.line}` : ''} in ${source.name}`;
}
