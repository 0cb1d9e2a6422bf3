/** Rules about the modules of the boot layer, and about which may depend on which. */
import type { Image } from '../../../model/image.ts';
import type { LayerPolicy } from '../../../model/module.ts';
import { matchesAny } from '../../../model/wildcards.ts';
import { modulesByName, viewLayer } from '../../image/layer-view.ts';
import { reachedFrom } from './reach.ts';
import type { Violation } from './violation.ts';

export interface Scope {
  readonly image: Image;
  readonly policy: LayerPolicy;
}

type Pair = readonly [from: string, to: string];

export function layerHas(scope: Scope, modules: readonly string[]): Violation[] {
  return modules
    .filter((name) => !inLayer(scope, name))
    .map((name) => ({ message: `${name} is not in the boot layer.`, subject: { kind: 'module', name } }));
}

export function layerLacks(scope: Scope, modules: readonly string[]): Violation[] {
  return modules
    .filter((name) => inLayer(scope, name))
    .map((name) => ({ message: `${name} is in the boot layer.`, subject: { kind: 'module', name } }));
}

/** The modules of the layer that no pattern allows. The builder's own never count. */
export function strangers(scope: Scope, patterns: readonly string[], among?: 'application' | 'jdk'): Violation[] {
  const view = viewLayer(scope.image, scope.policy);
  const members = among ? view[among] : [...view.application, ...view.jdk];
  return layerLacks(
    scope,
    members.filter((name) => !matchesAny(patterns, name)),
  );
}

export function pairsOf(from: readonly string[], to: readonly string[]): Pair[] {
  return from.flatMap((a) => to.filter((b) => a !== b).map((b): Pair => [a, b]));
}

export function reads({ image, policy }: Scope, [from, to]: Pair): boolean {
  return image.layers[policy].some((module) => module.name === from && module.reads.includes(to));
}

export function doesNotRead(scope: Scope, pairs: readonly Pair[]): Violation[] {
  return pairs
    .filter((pair) => reads(scope, pair))
    .map(([from, to]) => ({ message: `${from} reads ${to}: ${whyReads(scope.image, [from, to])}.` }));
}

export function doesNotReach({ image, policy }: Scope, pairs: readonly Pair[]): Violation[] {
  const starts = [...new Set(pairs.map(([from]) => from))];
  const reached = new Map(starts.map((from) => [from, reachedFrom(image, from, policy)]));
  return pairs.flatMap(([from, to]) => {
    const chain = reached.get(from)?.get(to);
    return chain ? [{ message: `${from} reaches ${to}.`, chain }] : [];
  });
}

/** No module may depend on a tier above its own. An automatic module reads all others, so only its code counts. */
export function ordered(scope: Scope, tiers: readonly (readonly string[])[]): Violation[] {
  const modules = modulesByName(scope.image);
  const upward = tiers.flatMap((tier, index) => pairsOf(tier, tiers.slice(0, index).flat()));
  const declared = upward.filter(([from]) => modules.get(from)?.descriptor.kind !== 'automatic');
  return [...doesNotRead(scope, declared), ...doesNotReach(scope, upward)];
}

export function whyReads(image: Image, [from, to]: Pair): string {
  const modules = modulesByName(image);
  if (modules.get(from)?.descriptor.kind === 'automatic') return 'an automatic module reads every other';
  const clauses = new Map<string, string[]>([[from, []]]);
  for (const [name, way] of clauses) {
    if (name === to) return way.join(', and ');
    const descriptor = modules.get(name)?.descriptor;
    if (descriptor?.kind === 'automatic' && modules.get(to)?.descriptor.kind === 'automatic') {
      return [...way, 'one automatic module brings all the others'].join(', and ');
    }
    for (const requires of descriptor?.requires ?? []) {
      if (clauses.has(requires.name) || (name !== from && !requires.transitive)) continue;
      const words = [name, 'requires', requires.static && 'static', requires.transitive && 'transitive', requires.name];
      clauses.set(requires.name, [...way, words.filter(Boolean).join(' ')]);
    }
  }
  return '--add-reads says so';
}

function inLayer({ image, policy }: Scope, name: string): boolean {
  return image.layers[policy].some((module) => module.name === name);
}
