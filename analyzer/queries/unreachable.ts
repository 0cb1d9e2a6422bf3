/** Look-ups in `Image.misses`. */
import type { Image } from '../../model/image.ts';
import { parseMethod } from '../../model/names.ts';
import type { Exclusion, ExclusionColumns } from '../../model/unreachable.ts';
import { classIndices } from '../derivations/facts.ts';

/** One row of `UnreachableElements.classes` or `UnreachableElements.methods`. */
export interface Unreachable {
  readonly kind: 'class' | 'method';
  readonly name: string;
  readonly source: number;
  readonly miss: Exclusion;
  readonly referrer: number;
  readonly line: number;
}

function unreachableClassAt(image: Image, row: number): Unreachable {
  const { classes } = image.misses;
  return { kind: 'class', name: classes.names[row], source: classes.sources[row], ...missAt(image, classes, row) };
}

export function unreachableMethodAt(image: Image, row: number): Unreachable {
  const { methods, signatureTable } = image.misses;
  const { name: owner, source } = image.classes[methods.owners[row]];
  const name = `${owner}#${signatureTable[methods.signatures[row]]}`;
  return { kind: 'method', name, source, ...missAt(image, methods, row) };
}

function missAt(image: Image, columns: ExclusionColumns, row: number): Pick<Unreachable, 'miss' | 'referrer' | 'line'> {
  const miss = image.misses.missTable[columns.misses[row]];
  return { miss, referrer: columns.referrers[row], line: columns.lines[row] };
}

export function unreachableClass(image: Image, name: string): Unreachable | undefined {
  const row = image.misses.classes.names.indexOf(name);
  return row < 0 ? undefined : unreachableClassAt(image, row);
}

export function unreachableClasses(image: Image, test: (name: string, source: number) => boolean): Unreachable[] {
  const { names, sources } = image.misses.classes;
  return names.flatMap((name, row) => (test(name, sources[row]) ? [unreachableClassAt(image, row)] : []));
}

/** Empty for a class that is out itself. */
export function unreachableMethodsOf(image: Image, className: string): Unreachable[] {
  const owner = classIndices(image).get(className) ?? -1;
  const { owners } = image.misses.methods;
  const methods: Unreachable[] = [];
  for (let row = owners.indexOf(owner); owners[row] === owner; row++) methods.push(unreachableMethodAt(image, row));
  return methods;
}

/** A method without a descriptor gives every overload that is out. */
export function unreachableMethods(image: Image, method: string): Unreachable[] {
  const { owner, descriptor } = parseMethod(method);
  const prefix = descriptor === '' ? `${method}(` : method;
  return unreachableMethodsOf(image, owner).filter(({ name }) => name.startsWith(prefix));
}

/** The method or class, itself out, that refers to it. */
export function unreachableReferrer(image: Image, { miss, referrer }: Unreachable): Unreachable | undefined {
  if (miss.referrer === 'method') return unreachableMethodAt(image, referrer);
  return miss.referrer === 'class' ? unreachableClassAt(image, referrer) : undefined;
}

/** The sources that have a copy of the class that is not the one in use. */
export function shadowedCopies(image: Image, className: string): number[] {
  return image.misses.shadowed.flatMap((names, source) => (names.includes(className) ? [source] : []));
}
