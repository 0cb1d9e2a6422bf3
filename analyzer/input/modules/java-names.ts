import { sortedUnique } from '../../../model/collections.ts';

const RESERVED_WORDS = new Set(
  `abstract assert boolean break byte case catch char class const continue default do double else enum extends final
  finally float for goto if implements import instanceof int interface long native new package private protected public
  return short static strictfp super switch synchronized this throw throws transient try void volatile while true false
  null _`.split(/\s+/),
);
const IDENTIFIER = /^[\p{L}\p{Nl}\p{Sc}\p{Pc}][\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mc}\p{Mn}\p{Cf}]*$/u;

/** The first part that keeps a dotted name from being that of a module, a package or a class. It may be empty. */
export function illegalPartOf(name: string): string | undefined {
  return name.split('.').find((part) => !IDENTIFIER.test(part) || RESERVED_WORDS.has(part));
}

export function isLegalName(name: string): boolean {
  return illegalPartOf(name) === undefined;
}

/** The packages that files are in, sorted. A folder whose name no package can have, such as `META-INF`, is none. */
export function packagesOf(fileNames: readonly string[]): string[] {
  const folders = new Set(fileNames.map((name) => name.slice(0, Math.max(0, name.lastIndexOf('/')))));
  return sortedUnique([...folders].map((folder) => folder.replaceAll('/', '.'))).filter(isLegalName);
}
