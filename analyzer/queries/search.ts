/** Finds subjects by a part of their name, whether they are in the image or not. */
import { type Image, methodNameOf } from '../../model/image.ts';
import type { LayerPolicy } from '../../model/module.ts';
import { compareText, packageOf } from '../../model/names.ts';
import { isIncluded } from '../../model/resource.ts';
import { SUBJECT_KINDS, type Subject, type SubjectKind } from '../../model/subject.ts';
import { isApplication } from '../derivations/facts.ts';
import { perImage } from '../derivations/per-image.ts';
import { jarNameOf, namesOf, parseSubject } from './subjects/resolve.ts';
import { measureSources } from './summary.ts';
import { unreachableMethodAt } from './unreachable.ts';

export interface Match extends Subject {
  readonly status: 'in' | 'out';
  /** An index into `Image.sources`, or -1. */
  readonly source: number;
}

export interface Matches {
  readonly kind: SubjectKind;
  readonly total: number;
  readonly best: readonly Match[];
}

export interface SearchOptions {
  readonly layer: LayerPolicy;
  /** For each kind. */
  readonly limit: number;
}

/** Text is `KIND:PART` or a bare part, in any case. The kind with the best match comes first. */
export function search(image: Image, text: string, { layer, limit }: SearchOptions): Matches[] {
  const { kind: given, name } = parseSubject(text);
  const part = name.toLowerCase();
  const found = (given ? [given] : SUBJECT_KINDS).flatMap((kind) => {
    const matches = kind === 'method' ? methodsWith(image, part) : namedWith(image, kind, part, layer);
    const ranked = matches
      .map((match) => ({ match, rank: rankOf(image, match, part) }))
      .sort(
        (a, b) =>
          a.rank - b.rank || a.match.name.length - b.match.name.length || compareText(a.match.name, b.match.name),
      );
    const best = ranked.slice(0, limit).map(({ match }) => match);
    return ranked.length === 0 ? [] : [{ rank: ranked[0].rank, matches: { kind, total: ranked.length, best } }];
  });
  return found.sort((a, b) => a.rank - b.rank).map(({ matches }) => matches);
}

/** A whole name comes first, then a whole last word; within each, the user's before the JDK's, and in before out. */
function rankOf(image: Image, { kind, name, source, status }: Match, part: string): number {
  const lower = (kind === 'method' ? name.slice(0, name.indexOf('(')) : name).toLowerCase();
  const isLastWord = lower.endsWith(part) && /[.$/#]/.test(lower.charAt(lower.length - part.length - 1));
  const fit = [lower === part, isLastWord, true].indexOf(true);
  return fit * 4 + (isApplication(image.sources[source]) ? 0 : 2) + (status === 'in' ? 0 : 1);
}

function namedWith(image: Image, kind: Exclude<SubjectKind, 'method'>, part: string, layer: LayerPolicy): Match[] {
  const all = kind === 'module' ? modulesOf(image, layer) : catalogueOf(image)[kind];
  return all.filter(({ name }) => name.toLowerCase().includes(part));
}

function modulesOf(image: Image, layer: LayerPolicy): Match[] {
  const members = new Set(image.layers[layer].map(({ name }) => name));
  const sources = new Map(image.modules.map(({ descriptor, source }) => [descriptor.name, source]));
  return namesOf(image, 'module').map((name) => matchOf('module', name, members.has(name), sources.get(name) ?? -1));
}

function matchOf(kind: SubjectKind, name: string, isIn: boolean, source: number): Match {
  return { kind, name, status: isIn ? 'in' : 'out', source };
}

/** Keeps the first of each name. */
function distinct(matches: readonly Match[]): Match[] {
  return [...new Map(matches.toReversed().map((match) => [match.name, match])).values()];
}

const catalogueOf = perImage((image) => {
  const { misses } = image;
  const { sizes } = measureSources(image);
  const classes = [
    ...image.classes.flatMap(({ name, source, generated }) => (generated ? [] : matchOf('class', name, true, source))),
    ...misses.classes.names.map((name, row) => matchOf('class', name, false, misses.classes.sources[row])),
  ];
  const packages = classes.map((match): Match => ({ ...match, kind: 'package', name: packageOf(match.name) }));
  return {
    class: classes,
    package: distinct(packages).filter(({ name }) => name !== ''),
    resource: distinct([
      ...image.resources
        .filter(isIncluded)
        .map(({ name, copies }) => matchOf('resource', name, true, copies.at(0)?.source ?? -1)),
      ...misses.resources.flatMap((names, source) => names.map((name) => matchOf('resource', name, false, source))),
    ]),
    jar: image.sources.flatMap((source, index) =>
      isApplication(source)
        ? matchOf('jar', jarNameOf(image, source), sizes[index].classes + sizes[index].resources > 0, index)
        : [],
    ),
  };
});

/** `Class#name` and `Class.name` match the class and the name apart. Anything else matches the name alone. */
function methodsWith(image: Image, part: string): Match[] {
  const [, owner = '', member = ''] = /^(?:([^(]*)[#.])?([^(]*)/.exec(part) ?? [];
  const owners = image.classes.map(({ name, generated }) => !generated && name.toLowerCase().includes(owner));
  const { methods, signatureTable } = image.misses;
  const signatures = signatureTable.map((text) => text.slice(0, text.indexOf('(')).toLowerCase().includes(member));

  const reachable = image.methods
    .filter((method) => owners[method.owner] && method.name.toLowerCase().includes(member))
    .map((method) => matchOf('method', methodNameOf(image, method), true, image.classes[method.owner].source));
  const unreachable = [...methods.owners.keys()]
    .filter((row) => owners[methods.owners[row]] && signatures[methods.signatures[row]])
    .map((row) => unreachableMethodAt(image, row))
    .map(({ name, source }) => matchOf('method', name, false, source));
  return [...reachable, ...unreachable];
}
