/**
 * What the code of one module leads to: the call graph's fixed point, begun from that module's reachable code alone.
 * A virtual call counts when this code also makes the receiver, or when the caller's module reads the callee's. So a
 * callback into a module that depends on this one does not count, and neither does what the builder adds.
 */

import type { Chain, Link } from '../../../model/chain.ts';
import { append } from '../../../model/collections.ts';
import { type FactId, factId, factKind, NO_FACT } from '../../../model/derivation.ts';
import { type ClassFact, type Image, moduleOf } from '../../../model/image.ts';
import type { LayerPolicy } from '../../../model/module.ts';
import { parseMethod } from '../../../model/names.ts';
import type { Reason } from '../../../model/reason.ts';
import { originOf } from '../../derivations/chain.ts';
import { classNamed, classOfFact, nameOfFact } from '../../derivations/facts.ts';
import { stepsByPremise } from '../../derivations/graph.ts';
import { groupOf, modulesByName } from '../../image/layer-view.ts';

const FOLLOWED: ReadonlySet<Reason['kind']> = new Set([
  'call',
  'virtual-call',
  'allocation',
  'reference',
  'declaration',
  'supertype',
  'initializer',
  'folded',
  'substitution',
]);

/** For each module that `start` reaches, a shortest chain to it. */
export function reachedFrom(image: Image, start: string, policy: LayerPolicy): Map<string, Chain> {
  const { facts, premises, receivers, reasons, reasonTable } = image.derivations;
  const { starts, steps } = stepsByPremise(image);
  const reads = declaredReads(image, policy);
  const moduleOfFact = (fact: FactId): string => {
    const type = typeOf(image, fact);
    return (type && moduleOf(image, type)) ?? '';
  };
  const own = [
    ...image.methods.map((_, index) => factId('method', index)),
    ...image.classes.map((_, index) => factId('class', index)),
  ].filter((fact) => moduleOfFact(fact) === start);
  const stepTo = new Map<FactId, number | undefined>(own.map((fact) => [fact, undefined]));
  const chains = new Map<string, Chain>();
  // Virtual calls on a constant, such as a lambda that captures nothing, by the module that has to be reached first.
  const waiting = new Map<string, number[]>();

  function follow(step: number): void {
    const [fact, premise, receiver, { kind }] = [
      facts[step],
      premises[step],
      receivers[step],
      reasonTable[reasons[step]],
    ];
    if (stepTo.has(fact) || !stepTo.has(premise) || !FOLLOWED.has(kind)) return;
    if (kind === 'virtual-call' && factKind(fact) === 'method' && !stepTo.has(receiver)) {
      const callee = moduleOfFact(fact);
      const isRead = factKind(premise) === 'method' && reads.get(moduleOfFact(premise))?.includes(callee);
      if (!isRead && receiver !== NO_FACT) return;
      if (!isRead && !chains.has(callee)) return void append(waiting, callee, step);
    }
    stepTo.set(fact, step);
  }

  // A Map's iteration goes on to the keys that are added meanwhile, which makes it the queue.
  for (const fact of stepTo.keys()) {
    const module = moduleOfFact(fact);
    if (!chains.has(module)) {
      chains.set(module, chainTo(image, fact, stepTo));
      waiting.get(module)?.forEach(follow);
    }
    steps.subarray(starts[fact], starts[fact + 1]).forEach(follow);
  }
  return chains;
}

/** What each explicit module of the application reads. */
function declaredReads(image: Image, policy: LayerPolicy): Map<string, readonly string[]> {
  const modules = modulesByName(image);
  return new Map(
    image.layers[policy]
      .filter(({ name }) => groupOf(image, modules.get(name)) === 'application')
      .filter(({ name }) => modules.get(name)?.descriptor.kind !== 'automatic')
      .map(({ name, reads }) => [name, reads]),
  );
}

/** A dispatch goes with the class that its callers name. */
function typeOf(image: Image, fact: FactId): ClassFact | undefined {
  return classOfFact(image, fact) ?? classNamed(image, parseMethod(nameOfFact(image, fact)).owner);
}

function chainTo(image: Image, end: FactId, stepTo: ReadonlyMap<FactId, number | undefined>): Chain {
  const { premises, reasons, reasonTable, lines } = image.derivations;
  const links: Link[] = [];
  for (let fact = end, line = 0; fact !== NO_FACT; ) {
    const [kind, step] = [factKind(fact), stepTo.get(fact)];
    const type = typeOf(image, fact);
    if (kind !== 'dispatch' || fact === end) {
      links.push({
        kind: kind === 'dispatch' ? 'method' : kind,
        name: nameOfFact(image, fact),
        via: step === undefined ? 'call' : reasonTable[reasons[step]].kind,
        ...originOf(type && image.sources[type.source]),
        file: type?.sourceFile,
        ...(line > 0 && { line }),
      });
    }
    [fact, line] = step === undefined ? [NO_FACT, 0] : [premises[step], lines[step]];
  }
  return links.reverse();
}
