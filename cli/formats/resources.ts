import type { Image } from '../../model/image.ts';
import type { Cause } from '../../model/reason.ts';
import type { ResourceFact, ResourceRule } from '../../model/resource.ts';
import { shortPlace } from './diagnostic.ts';
import { bold, dim, yellow } from './style.ts';
import { count, formatBytes, formatList, indent, paragraphs, table } from './text.ts';

const SHOWN_MATCHES = 2;

/** The resources under the JAR that each comes from, then what each rule matched. */
export function formatResources(image: Image, cwd: string, all: boolean): string[] {
  const files = image.resources.filter(({ kind }) => kind === 'file');
  const bytes = files.flatMap(({ copies }) => copies).reduce((sum, copy) => sum + copy.bytes, 0);
  const causeOf = ({ causes: [first, ...rest] }: ResourceFact): string =>
    dim((first ? describeCause(first, image, cwd) : '') + (rest.length > 0 ? ` (and ${rest.length} more)` : ''));
  const section = (title: string, lines: string[]): string[] => (lines.length ? [bold(title), ...indent(lines)] : []);

  const bySource = image.sources.map((source, index) => {
    const rows = image.resources.flatMap((resource) =>
      resource.copies
        .filter((copy) => copy.source === index)
        .map((copy) => [
          resource.kind === 'file' ? formatBytes(copy.bytes) : 'folder',
          resource.name,
          causeOf(resource),
        ]),
    );
    const module = source.module && source.module !== source.name ? ` (module ${source.module})` : '';
    return section(source.name + module, table(rows, 'r'));
  });
  const sourceless = image.resources.filter(({ copies }) => !copies.some(({ source }) => source in image.sources));
  const listed = (resources: ResourceFact[]): string[] => table(resources.map((each) => [each.name, causeOf(each)]));
  const absent = sourceless.filter(({ kind }) => kind === 'absent');
  const rules = image.resourceRules.filter((rule) => all || rule.active);
  const hidden = [
    ...(absent.length > 0 ? [`${count(absent.length, 'name')} recorded as absent`] : []),
    ...(rules.length < image.resourceRules.length
      ? [`${count(image.resourceRules.length - rules.length, 'rule')} whose condition never holds`]
      : []),
  ];
  return paragraphs(
    [
      files.length === 0
        ? 'The image holds no resource.'
        : `The image holds ${count(files.length, 'resource')}, ${formatBytes(bytes)} in all.`,
    ],
    ...bySource,
    section('Made by the builder', listed(sourceless.filter(({ kind }) => kind !== 'absent'))),
    all ? section('Recorded as absent', listed(absent)) : [],
    section('Rules', formatRules(rules, image, cwd)),
    all || hidden.length === 0 ? [] : [dim(`--all adds ${formatList(hidden)}.`)],
  );
}

export function resourcesDocument(image: Image): object {
  const resources = image.resources.map((resource) => ({
    ...resource,
    copies: resource.copies.map(({ source, bytes }) => ({ origin: image.sources[source]?.path, bytes })),
  }));
  return { resources, rules: image.resourceRules };
}

function formatRules(rules: readonly ResourceRule[], image: Image, cwd: string): string[] {
  return table(
    rules.map((rule) => [
      dim(rule.kind),
      rule.module ? `${rule.module}:${rule.pattern}` : rule.pattern,
      describeMatches(rule),
      dim(briefPlace(rule.place, image, cwd)),
    ]),
  );
}

export function describeMatches({ active, condition, matches }: ResourceRule): string {
  if (!active) return dim(`off: ${condition} is not reachable`);
  if (matches.length === 0) return yellow('matches nothing');
  return matches.length > SHOWN_MATCHES ? count(matches.length, 'match', 'matches') : matches.join(', ');
}

export function describeCause({ reason, premise }: Cause, image: Image, cwd: string): string {
  const line = premise?.line ? `, line ${premise.line}` : '';
  const code = premise?.name.replace(/\(.*/, '');
  if (reason.kind === 'folded' && premise) return `looked up by ${code}${line}`;
  if (reason.kind === 'service' && premise) return `providers of ${code}`;
  if (reason.place) return briefPlace(reason.place, image, cwd);
  return reason.detail ?? (reason.kind === 'floor' ? 'in every image' : (code ?? reason.kind));
}

/** Within a JAR, the folders under META-INF only repeat its name. */
export function briefPlace(place: ResourceRule['place'], image: Image, cwd: string): string {
  const source = image.sources.find(({ path }) => path === place.file);
  if (!source || !place.entry) return shortPlace(place, cwd);
  return `${place.entry.split('/').at(-1)}${place.line ? `:${place.line}` : ''} in ${source.name}`;
}
