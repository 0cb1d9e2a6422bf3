/** States the dropping of a subject as a cut problem: the steps that lead to it, back to the base image. */
import { type FactId, factKind, NO_FACT } from '../../../model/derivation.ts';
import type { Image } from '../../../model/image.ts';
import type { LayerPolicy } from '../../../model/module.ts';
import { sourceName } from '../../../model/readable.ts';
import type { Subject } from '../../../model/subject.ts';
import type { PremiseChoice } from '../../derivations/cut/minimum-cut.ts';
import { type CutProblem, NO_ITEM } from '../../derivations/cut/problem.ts';
import { factsNamed, isApplication } from '../../derivations/facts.ts';
import { stepsDeriving } from '../../derivations/graph.ts';
import { proofsOf } from '../../derivations/proofs.ts';
import { modulesByName } from '../../image/layer-view.ts';
import { contentOf } from '../subjects/presence.ts';
import { type CutItem, configured, itemAt, keyOf } from './items.ts';

const GOAL = 0;

export interface StatedProblem {
  readonly problem: CutProblem;
  readonly items: readonly CutItem[];
  /** First guesses at which premise of a virtual call is the cheaper to lose. */
  readonly guesses: readonly PremiseChoice[];
}

/** The items whose keys are in `barred` are taken to be beyond removal. */
export function problemOf(image: Image, subject: Subject, layer: LayerPolicy, barred: Iterable<string>): StatedProblem {
  const proofs = proofsOf(image);
  const [conclusions, premises, receivers, itemColumn]: number[][] = [[], [], [], []];
  const items: CutItem[] = [];
  const itemIds = new Map([...barred].map((key) => [key, NO_ITEM]));
  // Any other node is a fact or a module.
  const nodes = new Map<FactId | string, number>([['', GOAL]]);

  function nodeOf(key: FactId | string): number {
    if (key === NO_FACT || (typeof key === 'number' && proofs.isBaseImage(key))) return NO_FACT;
    if (!nodes.has(key)) nodes.set(key, nodes.size);
    return nodes.get(key) ?? NO_FACT;
  }

  function idOf(item: CutItem): number {
    const key = keyOf(item);
    if (!itemIds.has(key)) itemIds.set(key, items.push(item) - 1);
    return itemIds.get(key) ?? NO_ITEM;
  }

  function add(conclusion: number, premise: FactId | string, item?: CutItem, receiver = NO_FACT): void {
    conclusions.push(conclusion);
    premises.push(nodeOf(premise));
    receivers.push(nodeOf(receiver));
    itemColumn.push(item ? idOf(item) : NO_ITEM);
  }

  function addContent(node: number, of: Subject): void {
    const { facts, resources } = contentOf(image, of);
    for (const fact of facts) add(node, fact);
    for (const { name, causes } of resources) {
      for (const { reason, premise } of causes) {
        const [fact = NO_FACT] = premise ? factsNamed(image, premise) : [];
        add(node, fact, reason.kind === 'service' ? undefined : configured(image, reason, name));
      }
    }
  }

  function addModule(node: number, name: string): void {
    const modules = modulesByName(image);
    addContent(node, { kind: 'module', name });
    for (const { kind, place } of modules.get(name)?.uses ?? []) {
      if (kind === 'main') add(node, NO_FACT);
      if (kind === 'added') add(node, NO_FACT, configured(image, { kind: 'option', place }, name));
    }
    for (const member of layer === 'closure' ? image.layers.closure : []) {
      const module = modules.get(member.name);
      if (!module || module.builder || !module.descriptor.requires.some((it) => it.name === name && !it.static))
        continue;
      const source = image.sources[module.source];
      const removal = { kind: 'requires', module: member.name, name } as const;
      add(
        node,
        member.name,
        isApplication(source) && name !== 'java.base' ? { removal, source: sourceName(source) } : undefined,
      );
    }
  }

  if (subject.kind === 'module') add(GOAL, subject.name);
  else addContent(GOAL, subject);
  const steps = image.derivations;
  // A Map's iteration goes on to the keys that are added meanwhile.
  for (const [key, node] of nodes) {
    if (typeof key === 'number') {
      for (const step of stepsDeriving(image, key)) {
        add(node, steps.premises[step], itemAt(image, step), steps.receivers[step]);
      }
    } else if (node !== GOAL) addModule(node, key);
  }

  const facts = [...nodes.keys()].map((key) => (typeof key === 'number' ? key : NO_FACT));
  const costOf = (node: number): number => (node === NO_FACT ? 0 : proofs.costOf(facts[node]));
  return {
    problem: {
      facts: conclusions,
      premises,
      receivers,
      items: itemColumn,
      factLimit: nodes.size,
      itemCount: items.length,
      goal: GOAL,
    },
    items,
    guesses: [
      (step) => costOf(receivers[step]) > costOf(premises[step]),
      (step) => premises[step] === NO_FACT || factKind(facts[premises[step]]) === 'dispatch',
      () => true,
    ],
  };
}
