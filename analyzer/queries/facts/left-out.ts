/** Look-ups in `Image.misses`. */
import type { Image } from '../../../model/image.ts';
import type { Miss, MissColumns } from '../../../model/miss.ts';
import { parseMethod } from '../../../model/names.ts';
import { classIndices } from './facts.ts';

/** One row of `Misses.classes` or `Misses.methods`. */
export interface LeftOut {
  readonly kind: 'class' | 'method';
  readonly name: string;
  readonly source: number;
  readonly miss: Miss;
  readonly referrer: number;
  readonly line: number;
}

function leftOutClassAt(image: Image, row: number): LeftOut {
  const { classes } = image.misses;
  return { kind: 'class', name: classes.names[row], source: classes.sources[row], ...missAt(image, classes, row) };
}

export function leftOutMethodAt(image: Image, row: number): LeftOut {
  const { methods, signatureTable } = image.misses;
  const { name: owner, source } = image.classes[methods.owners[row]];
  const name = `${owner}#${signatureTable[methods.signatures[row]]}`;
  return { kind: 'method', name, source, ...missAt(image, methods, row) };
}

function missAt(image: Image, columns: MissColumns, row: number): Pick<LeftOut, 'miss' | 'referrer' | 'line'> {
  const miss = image.misses.missTable[columns.misses[row]];
  return { miss, referrer: columns.referrers[row], line: columns.lines[row] };
}

export function leftOutClass(image: Image, name: string): LeftOut | undefined {
  const row = image.misses.classes.names.indexOf(name);
  return row < 0 ? undefined : leftOutClassAt(image, row);
}

export function leftOutClasses(image: Image, test: (name: string, source: number) => boolean): LeftOut[] {
  const { names, sources } = image.misses.classes;
  return names.flatMap((name, row) => (test(name, sources[row]) ? [leftOutClassAt(image, row)] : []));
}

/** Empty for a class that is out itself. */
export function leftOutMethodsOf(image: Image, className: string): LeftOut[] {
  const owner = classIndices(image).get(className) ?? -1;
  const { owners } = image.misses.methods;
  const methods: LeftOut[] = [];
  for (let row = owners.indexOf(owner); owners[row] === owner; row++) methods.push(leftOutMethodAt(image, row));
  return methods;
}

/** A method without a descriptor gives every overload that is out. */
export function leftOutMethods(image: Image, method: string): LeftOut[] {
  const { owner, descriptor } = parseMethod(method);
  const prefix = descriptor === '' ? `${method}(` : method;
  return leftOutMethodsOf(image, owner).filter(({ name }) => name.startsWith(prefix));
}

/** The method or class, itself out, that refers to it. */
export function leftOutReferrer(image: Image, { miss, referrer }: LeftOut): LeftOut | undefined {
  if (miss.referrer === 'method') return leftOutMethodAt(image, referrer);
  return miss.referrer === 'class' ? leftOutClassAt(image, referrer) : undefined;
}

/** The sources that have a copy of the class that is not the one in use. */
export function shadowedCopies(image: Image, className: string): number[] {
  return image.misses.shadowed.flatMap((names, source) => (names.includes(className) ? [source] : []));
}
