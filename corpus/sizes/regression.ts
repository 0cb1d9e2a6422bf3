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
const OTHER_TERMS: readonly HeapTerm[] = ['nameByte'];
/** These are not fitted. Strings and objects are counted in bytes; docs/size.md has the origin of the others. */
const KNOWN = { stringByte: 1, objectByte: 1, resource: 300, bundleByte: 0.5 };

/** The error of a class's code has a part that does not shrink with it. */
const SMALL_CLASS = 1000;
const FACTORY = CODE_TERMS.indexOf('factory');

export function fit(observations: readonly Observation[]): Coefficients {
  const code = fitCode(observations);
  const amountOf = (observation: Observation, term: HeapTerm): number =>
    term === 'codeByte' ? codeOf(observation, code) : observation.heap[term];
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
  const heap = Object.fromEntries(parts.flatMap(({ terms, fitted }) => terms.map((term, i) => [term, fitted[i]])));
  const [relocation, rest] = regress(['vtableEntry'], ({ real }) => real.fileBytes - real.codeBytes - real.heapBytes);
  const [runtime] = regress([], (observation) => observation.real.codeBytes - codeOf(observation, code));
  return {
    code,
    heap: { ...heap, ...KNOWN } as Coefficients['heap'],
    relocation,
    base: { code: runtime, heap: sum(parts.map(({ terms, fitted }) => fitted[terms.length])), rest },
  };
}

/** An equation for each class of each program. A class that many programs have counts once in all. */
function fitCode(observations: readonly Observation[]): Coefficients['code'] {
  const rows = observations.flatMap(({ classes, real }) => {
    const padding = real.codeBytes / sum(Object.values(real.codeByClass));
    return Object.entries(classes)
      .filter(([, { source }]) => source !== undefined)
      .map(([name, { counts }]) => ({
        name,
        terms: counts.with(FACTORY, 0),
        value: padding * (real.codeByClass[name] ?? 0),
      }));
  });
  const equations = [...groupBy(rows, ({ name }) => name).values()].flatMap((same) =>
    same.map((row) => ({ ...row, weight: 1 / (same.length * (SMALL_CLASS + 25 * sum(row.terms))) })),
  );
  // The builder puts its factories, and the stubs that call them, in classes of its own.
  const [factory] = nonNegativeLeastSquares(
    observations.map(({ classes, real }) => ({
      terms: [sum(Object.values(classes).map(({ counts }) => counts[FACTORY])), 1],
      value: sum(
        Object.entries(real.codeByClass).map(([name, bytes]) => (name.startsWith('com.oracle.svm.') ? bytes : 0)),
      ),
      weight: real.fileBytes ** -2,
    })),
  );
  const fitted = nonNegativeLeastSquares(equations).with(FACTORY, factory);
  return Object.fromEntries(CODE_TERMS.map((term, column) => [term, fitted[column]])) as Coefficients['code'];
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
export function totalsOf(observation: Observation, { code, heap, relocation, base }: Coefficients): ExecutableSize {
  const amounts = { ...observation.heap, codeByte: codeOf(observation, code) };
  const codeBytes = amounts.codeByte + base.code;
  const counted = sum(Object.entries(amounts).map(([term, amount]) => amount * heap[term as HeapTerm]));
  const heapBytes = counted + observation.resourceBytes + base.heap;
  return { codeBytes, heapBytes, fileBytes: codeBytes + heapBytes + amounts.vtableEntry * relocation + base.rest };
}
