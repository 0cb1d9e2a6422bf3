/**
 * What the code of one module leads to: the call graph's fixed point, begun from that module's reachable code alone.
 * A virtual call counts when this code also makes the receiver, or when the caller's module reads the callee's. So a
 * callback into a module that depends on this one does not count, and neither does what the builder adds.
 */
import { type FactId, factId, factIndex, factKind, NO_FACT } from '../../../model/derivation.ts';
import { type Image, methodNameOf, moduleOf } from '../../../model/image.ts';
import type { LayerPolicy } from '../../../model/module.ts';
import { parseMethod } from '../../../model/names.ts';
import type { Premise, Reason } from '../../../model/reason.ts';
import { groupOf, modulesByName } from '../layer-view.ts';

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

/** For each module that is reached, a shortest trail from `start`. */
export type Reach = (start: string) => Map<string, Premise[]>;

export function reachIn(image: Image, policy: LayerPolicy): Reach {
  const { facts, premises, receivers, reasons, reasonTable, lines, dispatches } = image.derivations;
  const modules = modulesByName(image);
  const moduleOfClass = new Map(image.classes.map((type) => [type.name, moduleOf(image, type)]));
  const reads = new Map(
    image.layers[policy]
      .filter(({ name }) => groupOf(image, modules.get(name)) === 'application')
      .filter(({ name }) => modules.get(name)?.descriptor.kind !== 'automatic')
      .map((module) => [module.name, module.reads]),
  );
  const stepsUsing = new Map<FactId, number[]>();
  for (let step = 0; step < facts.length; step++) {
    if (premises[step] === NO_FACT || !FOLLOWED.has(reasonTable[reasons[step]].kind)) continue;
    for (const fact of [premises[step], receivers[step]]) {
      if (fact !== NO_FACT) stepsUsing.get(fact)?.push(step) ?? stepsUsing.set(fact, [step]);
    }
  }

  function premiseOf(fact: FactId): Premise {
    const [kind, index] = [factKind(fact), factIndex(fact)];
    if (kind === 'class' || kind === 'instance') return { kind: 'class', name: image.classes[index].name };
    return { kind: 'method', name: kind === 'method' ? methodNameOf(image, image.methods[index]) : dispatches[index] };
  }

  function moduleOfFact(fact: FactId): string | undefined {
    const [kind, index] = [factKind(fact), factIndex(fact)];
    if (kind === 'dispatch') return moduleOfClass.get(parseMethod(dispatches[index]).owner);
    return moduleOf(image, image.classes[kind === 'method' ? image.methods[index].owner : index]);
  }

  function readsCallee(step: number): boolean {
    if (factKind(premises[step]) !== 'method') return false;
    return reads.get(moduleOfFact(premises[step]) ?? '')?.includes(moduleOfFact(facts[step]) ?? '') ?? false;
  }

  return (start) => {
    const own = [
      ...image.methods.map((_, index) => factId('method', index)),
      ...image.classes.map((_, index) => factId('class', index)),
    ].filter((fact) => moduleOfFact(fact) === start);
    const stepTo = new Map<FactId, number | undefined>(own.map((fact) => [fact, undefined]));
    const trails = new Map<string, Premise[]>();
    const trailTo = (fact: FactId): Premise[] => {
      const trail = [premiseOf(fact)];
      for (let step = stepTo.get(fact); step !== undefined; step = stepTo.get(premises[step])) {
        trail.push({ ...premiseOf(premises[step]), ...(lines[step] > 0 && { line: lines[step] }) });
      }
      return trail.reverse();
    };
    // A Map's iteration goes on to the keys that are added meanwhile, which makes it the queue.
    for (const fact of stepTo.keys()) {
      const module = moduleOfFact(fact);
      if (module !== undefined && module !== start && !trails.has(module)) trails.set(module, trailTo(fact));
      for (const step of stepsUsing.get(fact) ?? []) {
        if (stepTo.has(facts[step]) || !stepTo.has(premises[step])) continue;
        if (receivers[step] === NO_FACT || stepTo.has(receivers[step]) || readsCallee(step))
          stepTo.set(facts[step], step);
      }
    }
    return trails;
  };
}
