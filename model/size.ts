/** The predicted size of the executable, and the share of each thing in it. All are bytes. */
import type { ResourceFact } from './resource.ts';

export interface ExecutableSize {
  readonly codeBytes: number;
  readonly heapBytes: number;
  /** The code area, the image heap, and the relocations and headers around them. */
  readonly fileBytes: number;
}

/** How far to trust a size. */
export interface SizeBasis {
  /** The builds that the model was fitted to. */
  readonly fittedFor: string;
  /** As a share of the size: the root mean square over programs that were left out of the fit. */
  readonly error: number;
  /** Each is a sentence about something in this build that changes the size, and is not modelled. */
  readonly caveats: readonly string[];
}

/** What the shares leave of `fileBytes` is the builder's own runtime. */
export interface Sizes extends ExecutableSize {
  readonly basis: SizeBasis;
  /** By index into `Image.methods`: its machine code, with all that is inlined into it. */
  readonly machineCode: readonly number[];
  /** By index into `Image.methods`: its machine code, the metadata of that code, and its strings. */
  readonly methods: readonly number[];
  /** By index into `Image.classes`: its `Class` object, its reflection metadata, and what its initializer has made. */
  readonly classes: readonly number[];
  /** What each copy of a resource takes beyond its content. */
  readonly resourceOverhead: number;
}

export const NO_SIZES = 'This Image was saved by an earlier release, and has no sizes. Analyse again to get them.';

export function executableSizeOf({ codeBytes, heapBytes, fileBytes }: ExecutableSize): ExecutableSize {
  return { codeBytes, heapBytes, fileBytes };
}

export function bytesOfResource({ kind, copies }: ResourceFact, sizes: Sizes | undefined): number {
  return sizes && kind === 'file' ? copies.reduce((sum, { bytes }) => sum + bytes + sizes.resourceOverhead, 0) : 0;
}
