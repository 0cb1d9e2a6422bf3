import { expect, test } from 'vitest';
import { nameOfFact } from '../../analyzer/derivations/facts.ts';
import { type Proof, proofsOf } from '../../analyzer/derivations/proofs.ts';
import { why } from '../../analyzer/queries/why.ts';
import { corpusNames } from '../../corpus/cases.ts';
import { factId, factKind } from '../../model/derivation.ts';
import type { Image } from '../../model/image.ts';
import { analyzeCorpusCase } from '../support/analyze.ts';

/** `npm run fuzz` takes the whole corpus. */
const CASES = process.env.FUZZ_FACTOR
  ? corpusNames()
  : ['dispatch', 'dynamic', 'resources', 'build-time', 'jackson-logback'];

/** The facts whose proof lacks a step, rests on a step for another fact, or comes back to itself. */
function faultsIn(image: Image) {
  const proofs = proofsOf(image);
  const faults: string[] = [];
  const states = new Map<number, 'open' | 'done'>();
  const check = (proof: Proof | undefined) => {
    if (!proof) return;
    const key = 2 * proof.fact + Number(proof.baseImage);
    if (states.get(key) === 'open') faults.push(`circular: ${nameOfFact(image, proof.fact)}`);
    if (states.has(key)) return;
    states.set(key, 'open');
    if (image.derivations.facts[proof.step] !== proof.fact) faults.push(`no step: ${nameOfFact(image, proof.fact)}`);
    else [proofs.premiseOf(proof), proofs.receiverOf(proof)].forEach(check);
    states.set(key, 'done');
  };
  const facts = [
    ...image.methods.map((_, index) => factId('method', index)),
    ...image.classes.map((_, index) => factId('class', index)),
    ...image.classes.flatMap(({ instantiated }, index) => (instantiated ? factId('instance', index) : [])),
  ];
  for (const fact of facts) {
    const proof = proofs.best([fact]);
    if (proof) check(proof);
    else faults.push(`no chain: ${factKind(fact)} ${nameOfFact(image, fact)}`);
  }
  return faults;
}

test.for(CASES)('in %s everything has a chain, and none is circular', async (name) => {
  const image = await analyzeCorpusCase(name);
  expect(faultsIn(image).slice(0, 20)).toEqual([]);

  const resources = image.resources
    .filter(({ kind }) => kind !== 'absent')
    .map(({ name }) => ({ kind: 'resource', name }) as const);
  expect(resources.filter((subject) => !why(image, subject).reasons[0]?.chain?.length)).toEqual([]);
  const modules = image.layers.closure.map(({ name }) => ({ kind: 'module', name }) as const);
  expect(modules.filter((subject) => why(image, subject).reasons.length === 0)).toEqual([]);
});
