import { type Derivations, type FactId, factId, factIndex, factKind, NO_FACT } from '../../model/derivation.ts';
import { compareText } from '../../model/names.ts';
import { BASE_IMAGE, type Reason } from '../../model/reason.ts';
import { IntList } from '../../model/tables.ts';
import { unlessMalformed } from '../input/classfile/byte-reader.ts';
import type { JavaMethod } from '../jvm/types.ts';
import type { StepVisitor } from '../pointsto/provenance.ts';
import type { Analysis } from './analysis.ts';
import { baseImageFacts } from './base-image-facts.ts';
import type { CodeOrder } from './code-facts.ts';

type Column = 'facts' | 'premises' | 'receivers' | 'reasons' | 'lines';

/** The engine's steps in the Image's numbering, sorted, and each once, at the first line that has it. */
export function derivationsOf(analysis: Analysis, code: CodeOrder): Derivations {
  const { fixedPoint } = analysis;
  const { methods } = fixedPoint.hierarchy;
  const [facts, premises, receivers, reasons, lines] = Array.from({ length: 5 }, () => new IntList());
  const reasonIds = new Map<Reason, number>();
  const dispatched = new Set<JavaMethod>();
  const add: StepVisitor = (fact, reason, premise, bci, receiver) => {
    if (factKind(fact) === 'dispatch') dispatched.add(methods[factIndex(fact)]);
    if (!reasonIds.has(reason)) reasonIds.set(reason, reasonIds.size);
    facts.push(fact);
    premises.push(premise);
    receivers.push(receiver);
    reasons.push(reasonIds.get(reason) ?? 0);
    lines.push(bci < 0 ? 0 : (unlessMalformed(() => methods[factIndex(premise)].definition.code?.lineAt(bci)) ?? 0));
  };
  const baseImage = new Set(baseImageFacts(analysis));
  for (const fact of baseImage) add(fact, BASE_IMAGE, NO_FACT, -1, NO_FACT);
  // A class loader or a thread in the heap leads to much of the base image, which needs no more ways in.
  fixedPoint.forEachStep((fact, reason, premise, bci, receiver) => {
    if (reason.kind !== 'heap' || !baseImage.has(fact)) add(fact, reason, premise, bci, receiver);
  });

  const dispatches = sortedTable([...dispatched], String);
  const reasonTable = sortedTable([...reasonIds.keys()], (reason) => JSON.stringify(reason));
  const dispatchIndices = new Int32Array(methods.length);
  for (const [i, { id }] of [...dispatched].entries()) dispatchIndices[id] = dispatches.indices[i];
  const tables = {
    class: code.classIndices,
    instance: code.classIndices,
    method: code.methodIndices,
    dispatch: dispatchIndices,
  };
  const renumber = (fact: FactId): FactId => {
    const index = fact === NO_FACT ? -1 : tables[factKind(fact)][factIndex(fact)];
    return index >= 0 ? factId(factKind(fact), index) : NO_FACT;
  };
  const column = (list: IntList): Int32Array => list.data.subarray(0, list.length);
  return {
    ...sortedSteps({
      facts: column(facts).map(renumber),
      premises: column(premises).map(renumber),
      receivers: column(receivers).map(renumber),
      reasons: column(reasons).map((id) => reasonTable.indices[id]),
      lines: column(lines),
    }),
    reasonTable: reasonTable.items,
    dispatches: dispatches.items.map(String),
  };
}

/** One item for each key, in the order of the keys, and where each of the given items ended up. */
function sortedTable<T>(given: readonly T[], keyOf: (item: T) => string): { items: T[]; indices: number[] } {
  const keys = given.map(keyOf);
  const sorted = [...new Map(keys.map((key, i) => [key, given[i]]))].sort(([a], [b]) => compareText(a, b));
  const positions = new Map(sorted.map(([key], index) => [key, index]));
  return { items: sorted.map(([, item]) => item), indices: keys.map((key) => positions.get(key) ?? 0) };
}

function sortedSteps({
  facts,
  premises,
  receivers,
  reasons,
  lines,
}: Record<Column, Int32Array>): Record<Column, number[]> {
  let order: Int32Array = facts.map((_, step) => step);
  for (const keys of [lines, reasons, receivers, premises, facts]) order = stableSort(order, keys);
  const steps: Record<Column, number[]> = { facts: [], premises: [], receivers: [], reasons: [], lines: [] };
  let last = -1;
  for (const step of order) {
    const repeats =
      facts[step] === facts[last] &&
      premises[step] === premises[last] &&
      receivers[step] === receivers[last] &&
      reasons[step] === reasons[last];
    if (repeats || facts[step] === NO_FACT || facts[step] === premises[step]) continue;
    last = step;
    steps.facts.push(facts[step]);
    steps.premises.push(premises[step]);
    steps.receivers.push(receivers[step]);
    steps.reasons.push(reasons[step]);
    steps.lines.push(lines[step]);
  }
  return steps;
}

/** A counting sort, for keys from -1 up. */
function stableSort(order: Int32Array, keys: Int32Array): Int32Array {
  const starts = new Int32Array(keys.reduce((max, key) => Math.max(max, key), 0) + 3);
  for (const key of keys) starts[key + 2]++;
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
  const sorted = new Int32Array(order.length);
  for (const step of order) sorted[starts[keys[step] + 1]++] = step;
  return sorted;
}
