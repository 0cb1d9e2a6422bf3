/** Fits the coefficients. Each part of the executable has a regression of its own, on the few terms that cause it. */
import { CODE_TERMS } from '../../analyzer/graal/size/machine-code.ts';
import { type Coefficients, type HeapTerm, sum } from '../../analyzer/graal/size/model.ts';
import { groupBy } from '../../model/collections.ts';
import type { ExecutableSize } from '../../model/size.ts';
import { dot, nonNegativeLeastSquares } from './least-squares.ts';
import type { Observation } from './observation.ts';

/** The kinds of object in each part of the heap, and the terms that explain it. */
const HEAP_PARTS: readonly { readonly kinds: RegExp; readonly terms: readonly HeapTerm[] }[] = [
  { kinds: /code metadata/, terms: ['codeByte'] },
  { kinds: /^java\.lang\.Class$|DynamicHub|ClassInitializationInfo/, terms: ['class', 'vtableEntry'] },
  { kinds: /reflection metadata|^java\.lang\.reflect\.|\.svm\.core\.(configure|reflect)\./, terms: ['member'] },
  { kinds: /heap alignment/, terms: [] },
];
/** These explain all the other objects. */
const OTHER_TERMS: readonly HeapTerm[] = ['nameByte', 'member'];
/** These are not fitted. Strings and objects are counted in bytes; docs/size.md has the origin of the others. */
const KNOWN = { stringByte: 1, objectByte: 1, resource: 300, bundleByte: 0.5 };

/** The error of a class's code has a part that does not shrink with it. */
const SMALL_CLASS = 1000;

/** Where more of a program's code than this is not in the real image, its totals show a fault of the analysis. */
const MAX_OVERSHOOT = 0.05;

export function fit(all: readonly Observation[]): Coefficients {
  const code = fitCode(all);
  const observations = all.filter((observation) => overshootOf(observation) <= MAX_OVERSHOOT);
  const factory = fitFactory(observations);
  const amountOf = (observation: Observation, term: HeapTerm): number =>
    term === 'codeByte' ? codeOf(observation, code) + observation.factories * factory : observation.heap[term];
  /** A coefficient for each term, and then a constant. It is the relative error of the whole that counts. */
  const regress = (terms: readonly HeapTerm[], measured: (observation: Observation) => number): number[] =>
    nonNegativeLeastSquares(
      observations.map((observation) => ({
        terms: [...terms.map((term) => amountOf(observation, term)), 1],
        value: measured(observation),
        weight: observation.real.fileBytes ** -2,
      })),
    );
  const bytesOf = ({ real }: Observation, kinds: RegExp): number =>
    sum(Object.entries(real.heapKinds).map(([kind, bytes]) => (kinds.test(kind) ? bytes : 0)));
  const otherBytesOf = (observation: Observation): number =>
    observation.real.heapBytes -
    observation.resourceBytes -
    sum(HEAP_PARTS.map(({ kinds }) => bytesOf(observation, kinds))) -
    sum(Object.entries(KNOWN).map(([term, bytes]) => bytes * amountOf(observation, term as HeapTerm)));

  const parts = [
    ...HEAP_PARTS.map(({ kinds, terms }) => ({ terms, fitted: regress(terms, (each) => bytesOf(each, kinds)) })),
    { terms: OTHER_TERMS, fitted: regress(OTHER_TERMS, otherBytesOf) },
  ];
  const heap: Partial<Record<HeapTerm, number>> = {};
  for (const { terms, fitted } of parts)
    for (const [i, term] of terms.entries()) heap[term] = (heap[term] ?? 0) + fitted[i];
  const [relocation, rest] = regress(['vtableEntry'], ({ real }) => real.fileBytes - real.codeBytes - real.heapBytes);
  const [runtime] = regress([], (observation) => observation.real.codeBytes - amountOf(observation, 'codeByte'));
  return {
    code,
    factory,
    heap: { ...heap, ...KNOWN } as Coefficients['heap'],
    relocation,
    base: { code: runtime, heap: sum(parts.map(({ terms, fitted }) => fitted[terms.length])), rest },
  };
}

/** An equation for each class that both the analysis and the builder found. One that many programs have counts once. */
function fitCode(observations: readonly Observation[]): Coefficients['code'] {
  const rows = observations.flatMap(({ classes, real }) => {
    const padding = real.codeBytes / sum(Object.values(real.codeByClass));
    return Object.entries(classes)
      .filter(([name, { source }]) => source !== undefined && name in real.codeByClass)
      .map(([name, { counts }]) => ({
        name,
        terms: counts,
        value: padding * real.codeByClass[name],
      }));
  });
  const equations = [...groupBy(rows, ({ name }) => name).values()].flatMap((same) =>
    same.map((row) => ({ ...row, weight: 1 / (same.length * (SMALL_CLASS + 25 * sum(row.terms))) })),
  );
  const fitted = nonNegativeLeastSquares(equations);
  return Object.fromEntries(CODE_TERMS.map((term, column) => [term, fitted[column]])) as Coefficients['code'];
}

function overshootOf({ classes, real }: Observation): number {
  const known = Object.entries(classes).filter(([, { source }]) => source !== undefined);
  const total = (entries: typeof known): number => sum(entries.map(([, { counts }]) => sum(counts)));
  return total(known.filter(([name]) => !(name in real.codeByClass))) / total(known);
}

function fitFactory(observations: readonly Observation[]): number {
  const [factory] = nonNegativeLeastSquares(
    observations.map(({ factories, real }) => ({
      terms: [factories, 1],
      value: sum(
        Object.entries(real.codeByClass).map(([name, bytes]) => (name.startsWith('com.oracle.svm.') ? bytes : 0)),
      ),
      weight: real.fileBytes ** -2,
    })),
  );
  return factory;
}

/** The predicted machine code of the classes that `isWanted` takes by their source; by default, of all. */
export function codeOf(
  { classes }: Observation,
  code: Coefficients['code'],
  isWanted: (source: string | undefined) => boolean = () => true,
): number {
  const weights = CODE_TERMS.map((term) => code[term]);
  return sum(Object.values(classes).map(({ source, counts }) => (isWanted(source) ? dot(counts, weights) : 0)));
}

/** What `predictSizes` gives, but for rounding. */
export function totalsOf(observation: Observation, coefficients: Coefficients): ExecutableSize {
  const { code, factory, heap, relocation, base } = coefficients;
  const amounts = { ...observation.heap, codeByte: codeOf(observation, code) + observation.factories * factory };
  const codeBytes = amounts.codeByte + base.code;
  const counted = sum(Object.entries(amounts).map(([term, amount]) => amount * heap[term as HeapTerm]));
  const heapBytes = counted + observation.resourceBytes + base.heap;
  return { codeBytes, heapBytes, fileBytes: codeBytes + heapBytes + amounts.vtableEntry * relocation + base.rest };
}
