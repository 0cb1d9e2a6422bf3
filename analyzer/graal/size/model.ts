/** The size of an executable as a sum: each thing that was counted, times the bytes that one of them takes. */
import type { Sizes } from '../../../model/size.ts';
import { CLASS_TERMS, type ClassTerm, type HeapContents } from './heap-contents.ts';
import { CODE_TERMS, type CodeTerm, weighRow } from './machine-code.ts';

/** Beside those of classes: bytes of machine code, which need metadata; bytes of strings; files among the resources. */
export type HeapTerm = ClassTerm | 'codeByte' | 'stringByte' | 'resource';

export interface Coefficients {
  readonly code: Readonly<Record<CodeTerm, number>>;
  /** The machine code of a factory method, with the stubs that call it. */
  readonly factory: number;
  readonly heap: Readonly<Record<HeapTerm, number>>;
  /** Outside the code area and the heap, an entry of a table of virtual methods has a relocation. */
  readonly relocation: number;
  /** What every executable has of the builder's own runtime. */
  readonly base: { readonly code: number; readonly heap: number; readonly rest: number };
}

/** All that was counted, by position in `Image.methods` and `Image.classes`. */
export interface Census extends HeapContents {
  /** See `MachineCode` for these two. */
  readonly codeCounts: Int32Array;
  readonly factories: number;
  readonly resources: { readonly files: number; readonly bytes: number };
}

export function predictSizes(census: Census, coefficients: Coefficients): Omit<Sizes, 'basis'> {
  const { code, factory, heap, relocation, base } = coefficients;
  const { codeCounts, factories, stringBytes, byClass, resources } = census;
  const weights = CODE_TERMS.map((term) => code[term]);
  const machineCode = Array.from(stringBytes, (_, row) => Math.round(weighRow(codeCounts, row, weights)));
  const methods = machineCode.map((bytes, row) =>
    Math.round(bytes * (1 + heap.codeByte) + stringBytes[row] * heap.stringByte),
  );
  const classes = Array.from(byClass.vtableEntry, (entries, index) =>
    Math.round(CLASS_TERMS.reduce((bytes, term) => bytes + byClass[term][index] * heap[term], entries * relocation)),
  );
  const resourceOverhead = Math.round(heap.resource);

  const shares = sum(methods) + sum(classes) + resources.bytes + resources.files * resourceOverhead;
  const factoryCode = factories * factory;
  const fileBytes = Math.round(shares + factoryCode * (1 + heap.codeByte) + base.code + base.heap + base.rest);
  const codeBytes = Math.round(sum(machineCode) + factoryCode + base.code);
  const heapBytes = Math.round(fileBytes - codeBytes - sum(byClass.vtableEntry) * relocation - base.rest);
  return { codeBytes, heapBytes, fileBytes, machineCode, methods, classes, resourceOverhead };
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}
