/** The solver's steps in the Image's numbering. There are a million in a large program, so this works on columns. */
import { memoized } from '../../model/collections.ts';
import {
  type Derivations,
  FACT_KINDS,
  type FactId,
  factId,
  factIndex,
  factKind,
  NO_FACT,
} from '../../model/derivation.ts';
import type { ImageContents } from '../../model/image.ts';
import { compareText } from '../../model/names.ts';
import { BASE_IMAGE, type Reason } from '../../model/reason.ts';
import { IntList } from '../../model/tables.ts';
import { unlessMalformed } from '../input/classfile/byte-reader.ts';
import type { JavaType } from '../jvm/types.ts';
import type { StepVisitor } from '../pointsto/provenance.ts';
import type { Analysis } from './analysis.ts';
import { baseImageFacts } from './base-image-facts.ts';
import type { CodeOrder } from './code-facts.ts';
import { recipientOf } from './recipients.ts';

const COLUMNS = ['facts', 'premises', 'receivers', 'reasons', 'lines'] as const;
type Columns<T> = Record<(typeof COLUMNS)[number], T>;

/** The steps are sorted, and each is there once, at the first line that has it. */
export function derivationsOf(analysis: Analysis, order: CodeOrder, contents: ImageContents): Derivations {
  const { methods } = analysis.fixedPoint.hierarchy;
  const { columns, reasons, dispatched } = collectSteps(analysis, order, contents);
  const dispatches = sortedTable(dispatched, (id) => String(methods[id]));
  const reasonTable = sortedTable(reasons, (reason) => JSON.stringify(reason));
  const dispatchIndices = new Int32Array(methods.length);
  for (const [i, id] of dispatched.entries()) dispatchIndices[id] = dispatches.indices[i];

  const indicesByKind = [order.classIndices, order.classIndices, order.methodIndices, dispatchIndices];
  for (const column of [columns.facts, columns.premises, columns.receivers]) {
    for (let step = 0; step < column.length; step++) {
      if (column[step] === NO_FACT) continue;
      const kind = column[step] % FACT_KINDS.length;
      const index = indicesByKind[kind][factIndex(column[step])];
      column[step] = index >= 0 ? index * FACT_KINDS.length + kind : NO_FACT;
    }
  }
  columns.reasons = columns.reasons.map((id) => reasonTable.indices[id]);
  return { ...sortedSteps(columns), reasonTable: reasonTable.items, dispatches: dispatches.keys };
}

interface CollectedSteps {
  /** Facts are numbered by the hierarchy's ids, and reasons by their position in `reasons`. */
  readonly columns: Columns<Int32Array>;
  readonly reasons: readonly Reason[];
  /** The ids of the methods that have a dispatch. */
  readonly dispatched: readonly number[];
}

function collectSteps(analysis: Analysis, order: CodeOrder, { classes, sources }: ImageContents): CollectedSteps {
  const { fixedPoint } = analysis;
  const { methods, types } = fixedPoint.hierarchy;
  const lists = columnsOf(() => new IntList());
  const reasonIds = new Map<Reason, number>();
  const dispatched = new Set<number>();
  const isInJdk = (type: JavaType): boolean =>
    (sources[classes[order.classIndices[type.id]]?.source]?.kind ?? 'jdk') === 'jdk';
  const isCallback = memoized((type: JavaType) => !isInJdk(type) && type.supertypes.filter(isInJdk).length > 1);
  // The steps of one instruction come together, so the last line and reason are worth keeping.
  const last = { premise: NO_FACT, bci: -1, line: 0, reason: undefined as Reason | undefined, reasonId: 0 };

  const add: StepVisitor = (fact, reason, premise, bci, receiver) => {
    if (fact === premise) return;
    if (premise !== last.premise || bci !== last.bci) {
      last.premise = premise;
      last.bci = bci;
      last.line = bci < 0 ? 0 : (unlessMalformed(() => methods[factIndex(premise)].definition.code?.lineAt(bci)) ?? 0);
    }
    if (reason !== last.reason) {
      last.reason = reason;
      last.reasonId = reasonIds.get(reason) ?? reasonIds.size;
      if (last.reasonId === reasonIds.size) reasonIds.set(reason, last.reasonId);
    }
    if (factKind(fact) === 'dispatch') dispatched.add(factIndex(fact));
    lists.facts.push(fact);
    lists.premises.push(premise);
    lists.receivers.push(receiver);
    lists.reasons.push(last.reasonId);
    lists.lines.push(last.line);
  };

  const isBaseImage = new Uint8Array(factId('class', Math.max(methods.length, types.length)));
  for (const fact of baseImageFacts(analysis)) {
    isBaseImage[fact] = 1;
    add(fact, BASE_IMAGE, NO_FACT, -1, NO_FACT);
  }
  fixedPoint.forEachStep((fact, reason, premise, bci, receiver) => {
    // A class loader or a thread in the heap leads to much of the base image, which needs no more ways in.
    if (isBaseImage[fact] === 1 && reason.kind === 'heap') return;
    const makesCallback = bci >= 0 && factKind(fact) === 'instance' && isCallback(types[factIndex(fact)]);
    const passedTo = makesCallback ? recipientOf(methods[factIndex(premise)], bci, types[factIndex(fact)]) : undefined;
    add(fact, passedTo ? { ...reason, passedTo } : reason, premise, bci, receiver);
  });
  const columns = columnsOf((name) => lists[name].data.subarray(0, lists[name].length));
  return { columns, reasons: [...reasonIds.keys()], dispatched: [...dispatched] };
}

function columnsOf<T>(make: (name: keyof Columns<T>) => T): Columns<T> {
  return Object.fromEntries(COLUMNS.map((name) => [name, make(name)])) as Columns<T>;
}

interface SortedTable<T> {
  readonly keys: string[];
  /** One for each key. */
  readonly items: T[];
  /** Where each of the given items ended up. */
  readonly indices: number[];
}

function sortedTable<T>(given: readonly T[], keyOf: (item: T) => string): SortedTable<T> {
  const givenKeys = given.map(keyOf);
  const sorted = [...new Map(givenKeys.map((key, i) => [key, given[i]]))].sort(([a], [b]) => compareText(a, b));
  const positions = new Map(sorted.map(([key], index) => [key, index]));
  const indices = givenKeys.map((key) => positions.get(key) ?? 0);
  return { keys: [...positions.keys()], items: sorted.map(([, item]) => item), indices };
}

function sortedSteps(columns: Columns<Int32Array>): Columns<FactId[]> {
  const { facts, premises, receivers, reasons, lines } = columns;
  let order: Int32Array = new Int32Array(facts.length);
  for (let step = 0; step < order.length; step++) order[step] = step;
  for (const keys of [lines, reasons, receivers, premises, facts]) order = stableSort(order, keys);

  let count = 0;
  for (let at = 0, last = -1; at < order.length; at++) {
    const step = order[at];
    const repeats =
      last >= 0 &&
      facts[step] === facts[last] &&
      premises[step] === premises[last] &&
      receivers[step] === receivers[last] &&
      reasons[step] === reasons[last];
    if (repeats || facts[step] === NO_FACT) continue;
    last = step;
    order[count++] = step;
  }
  return columnsOf((name) => {
    const column = columns[name];
    const sorted = new Array<number>(count);
    for (let at = 0; at < count; at++) sorted[at] = column[order[at]];
    return sorted;
  });
}

/** A counting sort, for keys from -1 up. */
function stableSort(order: Int32Array, keys: Int32Array): Int32Array {
  let largest = 0;
  for (let i = 0; i < keys.length; i++) if (keys[i] > largest) largest = keys[i];
  const starts = new Int32Array(largest + 3);
  for (let i = 0; i < keys.length; i++) starts[keys[i] + 2]++;
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
  const sorted = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) sorted[starts[keys[order[i]] + 1]++] = order[i];
  return sorted;
}
