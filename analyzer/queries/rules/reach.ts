/**
 * What the code of one module leads to: the call graph's fixed point, begun from that module's reachable code alone.
 * A virtual call counts when this code also makes the receiver, or when the caller's module reads the callee's. So a
 * callback into a module that depends on this one does not count, and neither does what the builder adds.
 */
import type { Chain } from '../../../model/chain.ts';
import { append } from '../../../model/collections.ts';
import { type FactId, factId, factKind, NO_FACT } from '../../../model/derivation.ts';
import { type Image, moduleOf } from '../../../model/image.ts';
import type { LayerPolicy } from '../../../model/module.ts';
import type { Reason } from '../../../model/reason.ts';
import { linksOf } from '../../derivations/chain.ts';
import { Closure } from '../../derivations/closure.ts';
import { declaringClassOf } from '../../derivations/facts.ts';
import { graphOf, reasonAt, type Step } from '../../derivations/graph.ts';
import type { Proof, ProofTree } from '../../derivations/proofs.ts';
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
  const { facts, premises, receivers } = image.derivations;
  const reads = declaredReads(image, policy);
  const moduleOfFact = (fact: FactId): string => {
    const type = declaringClassOf(image, fact);
    return (type && moduleOf(image, type)) ?? '';
  };
  const chains = new Map<string, Chain>();
  // Virtual calls on a constant, such as a lambda that captures nothing, by the module that has to be reached first.
  const waiting = new Map<string, Step[]>();

  function accepts(step: Step): boolean {
    const [fact, premise, receiver] = [facts[step], premises[step], receivers[step]];
    const { kind } = reasonAt(image, step);
    if (premise === NO_FACT || !closure.holds(premise) || !FOLLOWED.has(kind)) return false;
    if (kind !== 'virtual-call' || factKind(fact) !== 'method') return true;
    const callee = moduleOfFact(fact);
    if (factKind(premise) === 'method' && reads.get(moduleOfFact(premise))?.includes(callee)) return true;
    if (receiver !== NO_FACT) return closure.holds(receiver);
    if (!chains.has(callee)) append(waiting, callee, step);
    return chains.has(callee);
  }

  const closure = new Closure(graphOf(image), accepts);
  const proofOf = (fact: FactId): Proof => ({ fact, step: closure.stepTo(fact), baseImage: false });
  const tree: ProofTree = { premiseOf: ({ step }) => proofOf(premises[step]), receiverOf: () => undefined };
  const code = [
    ...image.methods.map((_, index) => factId('method', index)),
    ...image.classes.map((_, index) => factId('class', index)),
  ];
  for (const fact of code) if (moduleOfFact(fact) === start) closure.assume(fact);
  closure.propagate((fact) => {
    const module = moduleOfFact(fact);
    if (chains.has(module)) return false;
    chains.set(module, linksOf(image, tree, proofOf(fact)));
    waiting.get(module)?.forEach(closure.offer);
    return false;
  });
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
