/** The code that could go: a JAR that few use, and the calls from the user's code into other JARs and the JDK. */
import { groupBy, sortedUnique } from '../../../model/collections.ts';
import { factKind, NO_FACT } from '../../../model/derivation.ts';
import type { Image } from '../../../model/image.ts';
import { classOfName, packageOf } from '../../../model/names.ts';
import { readableMethod } from '../../../model/readable.ts';
import type { Reason } from '../../../model/reason.ts';
import { classNamed, classOfFact, isApplication } from '../../derivations/facts.ts';
import { reasonAt, type Step } from '../../derivations/graph.ts';
import { librariesOf } from '../../image/owners.ts';
import { type CutItem, itemAt, keyOf } from '../cut/items.ts';
import { type Candidate, keyOfPlace } from './candidate.ts';

/** A JAR that more classes use is no optional part of their library, and more calls are no single change. */
const MAX_USERS = 8;
const MAX_CALLS = 8;

/** A virtual call does not name its callee, and neither a look-up by name nor an annotation needs its class. */
const OPTIONAL_USES = new Set<Reason['kind']>(['virtual-call', 'folded', 'implied']);

/** The sources that are the program itself: its folders of classes, and the JARs of its entry points. */
export function homeSourcesOf(image: Image): Set<number> {
  const entered = image.build.entryPoints.map((name) => classNamed(image, classOfName(name))?.source);
  const isHome = (source: number): boolean =>
    isApplication(image.sources[source]) && (entered.includes(source) || !image.sources[source].name.endsWith('.jar'));
  return new Set([...image.sources.keys()].filter(isHome));
}

export function jarCandidates(image: Image): Candidate[] {
  const { facts, premises, reasonTable } = image.derivations;
  const home = homeSourcesOf(image);
  const users = image.sources.map(() => new Set<string>());
  const needed = new Set(home);
  const configured = new Map(image.sources.map(({ path }): [string | undefined, Step[]] => [path, []]));
  for (let step = 0; step < facts.length; step++) {
    const { kind, place } = reasonAt(image, step);
    if (place) configured.get(place.file)?.push(step);
    if (place || premises[step] === NO_FACT || OPTIONAL_USES.has(kind)) continue;
    const [used, user] = [classOfFact(image, facts[step]), classOfFact(image, premises[step])];
    if (!used || !user || used.source === user.source || used.source < 0) continue;
    if (isApplication(image.sources[user.source])) users[used.source].add(user.name.split('$')[0]);
    if (home.has(user.source)) needed.add(used.source);
  }
  const causes = image.resources.flatMap((resource) => resource.causes.map(({ reason }) => reason));
  const placesByFile = groupBy(
    [...reasonTable, ...causes].flatMap(({ place }) => place ?? []),
    ({ file }) => file,
  );

  return image.sources.flatMap(({ kind, name, path }, source): Candidate[] => {
    if (kind === 'jdk' || needed.has(source) || users[source].size > MAX_USERS) return [];
    const removals = [{ kind: 'jar', name: path } as const];
    const change = { kind: 'jar', name, users: sortedUnique([...users[source]]), removals, arguments: [] } as const;
    const places = new Set(placesByFile.get(path)?.map(keyOfPlace));
    return [{ change, topic: path, source, steps: configured.get(path) ?? [], places }];
  });
}

interface CallStep {
  readonly step: Step;
  readonly item: CutItem;
  readonly callee: string;
  /** The callee's JAR, or its package in the JDK. */
  readonly into: string;
}

export function callCandidates(image: Image): Candidate[] {
  const calls = [...callsOutOfOwnCode(image)];
  const candidateOf = (name: string, group: readonly CallStep[]): Candidate[] => {
    const items = [...new Map(group.map(({ item }) => [keyOf(item), item])).values()];
    if (items.length > MAX_CALLS) return [];
    const change = {
      kind: 'call',
      name,
      calls: items,
      removals: items.map(({ removal }) => removal),
      arguments: [],
    } as const;
    return [{ change, topic: `calls into ${group[0].into}`, steps: group.map(({ step }) => step) }];
  };
  // A virtual call has a step for each of its callees, and they go together.
  const byMethod = groupBy(calls, ({ callee }) =>
    callee.endsWith('#<init>') ? callee : callee.slice(callee.indexOf('#')),
  );
  return [
    ...[...byMethod.values()].flatMap((group) => candidateOf(nameOfCallee(group[0].callee), group)),
    ...[...groupBy(calls, ({ into }) => into)].flatMap(([into, group]) => candidateOf(into, group)),
  ];
}

function nameOfCallee(callee: string): string {
  return callee.endsWith('#<init>') ? `new ${classOfName(callee)}` : readableMethod(callee);
}

function* callsOutOfOwnCode(image: Image): Iterable<CallStep> {
  const { premises } = image.derivations;
  const libraries = librariesOf(image);
  const isOwn = image.sources.map((source) => !libraries.has(source));
  for (let step = 0; step < premises.length; step++) {
    if (premises[step] === NO_FACT || factKind(premises[step]) !== 'method') continue;
    const from = classOfFact(image, premises[step])?.source ?? -1;
    const item = isOwn[from] ? itemAt(image, step) : undefined;
    if (item?.removal.kind !== 'call') continue;
    const { callee } = item.removal;
    const type = classNamed(image, classOfName(callee));
    if (!type || type.generated || type.source === from || type.source < 0) continue;
    const { kind, name } = image.sources[type.source];
    yield { step, item, callee, into: kind === 'jdk' ? packageOf(type.name) : name };
  }
}
