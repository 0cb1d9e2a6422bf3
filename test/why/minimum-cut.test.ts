import fc from 'fast-check';
import { expect, test } from 'vitest';
import { minimumCut } from '../../analyzer/derivations/cut/minimum-cut.ts';
import { type CutProblem, NO_ITEM as NONE } from '../../analyzer/derivations/cut/problem.ts';
import { fuzz } from '../support/fuzz.ts';

const NODES = 7;
const node = fc.integer({ min: 0, max: NODES - 1 });
const optional = fc.integer({ min: NONE, max: NODES - 1 });
const guesses = [() => true, () => false];

/** Most rules have an item, and no two share one. */
function systems(receiver: fc.Arbitrary<number>): fc.Arbitrary<CutProblem> {
  return fc
    .array(fc.tuple(node, optional, receiver, fc.nat(3)), { minLength: 6, maxLength: 13, size: 'max' })
    .map((rules) => ({
      facts: rules.map((rule) => rule[0]),
      premises: rules.map((rule) => rule[1]),
      receivers: rules.map((rule) => rule[2]),
      items: rules.map((rule, index) => (rule[3] === 0 ? NONE : index)),
      factLimit: NODES,
      itemCount: rules.length,
      goal: 0,
    }));
}

function survives({ facts, premises, receivers, items, goal }: CutProblem, cut: readonly number[]) {
  const holds = new Set([NONE]);
  for (let round = 0; round < NODES; round++) {
    for (const [rule, conclusion] of facts.entries()) {
      if (holds.has(premises[rule]) && holds.has(receivers[rule]) && !cut.includes(items[rule])) holds.add(conclusion);
    }
  }
  return holds.has(goal);
}

function smallestByTrial(rules: CutProblem) {
  const items = rules.items.filter((item) => item !== NONE);
  const subsets = Array.from({ length: 2 ** items.length }, (_, bits) => items.filter((_, i) => bits & (1 << i)));
  return subsets.sort((a, b) => a.length - b.length).find((cut) => !survives(rules, cut))?.length;
}

test('with one premise to a rule, no cut is smaller', () => {
  const property = fc.property(systems(fc.constant(NONE)), (rules) => {
    expect(minimumCut(rules, { guesses, near: false })?.length).toBe(smallestByTrial(rules));
  });
  fc.assert(property, fuzz(200));
});

test('with two, a cut is found whenever there is one, and it needs each of its items', () => {
  const property = fc.property(systems(optional), fc.boolean(), (rules, near) => {
    const cut = minimumCut(rules, { guesses, near });
    expect(cut === undefined).toBe(
      survives(
        rules,
        rules.items.filter((item) => item !== NONE),
      ),
    );
    if (!cut) return;
    expect(survives(rules, cut)).toBe(false);
    expect(
      cut.filter(
        (item) =>
          !survives(
            rules,
            cut.filter((other) => other !== item),
          ),
      ),
    ).toEqual([]);
  });
  fc.assert(property, fuzz(500));
});
