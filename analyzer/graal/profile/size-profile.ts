/** The data of the size model, which corpus/sizes writes. Only GraalVM 25 has been measured. */
import fs from 'node:fs';
import type { Coefficients } from '../size/model.ts';

export interface SizeFit {
  /** The builder whose executables it was fitted to. */
  readonly builder: string;
  /** See `SizeBasis.error`. */
  readonly error: number;
  readonly coefficients: Coefficients;
}

export const FIT_FILE = new URL('./data/25/size-fit.json', import.meta.url);
export const STATIC_DATA_FILE = new URL('./data/25/static-data.json', import.meta.url);

export function loadSizeFit(): SizeFit {
  return JSON.parse(fs.readFileSync(FIT_FILE, 'utf8'));
}

/** By class of the JDK: the bytes of the objects behind its static fields, where those are many. */
export function loadStaticData(): ReadonlyMap<string, number> {
  return new Map(Object.entries(JSON.parse(fs.readFileSync(STATIC_DATA_FILE, 'utf8'))));
}
