/** Names as a Java programmer reads them. */
import { parseSignature } from './descriptors.ts';
import type { SourceFact } from './image.ts';
import { parseMethod, simpleNameOf } from './names.ts';

/** `a.B#m(Ljava/lang/String;I)V` gives `a.B#m(String, int)`, which is also a way to write a subject. */
export function readableMethod(method: string): string {
  const { owner, name, descriptor } = parseMethod(method);
  if (descriptor === '' || name === '<clinit>') return `${owner}#${name}`;
  return `${owner}#${name}(${parseSignature(descriptor).parameters.map(simpleNameOf).join(', ')})`;
}

/** `a.B#m(I)V` gives `a.B#m(I)`, which names a method together with the bridges that the compiler made for it. */
export function withoutResult(method: string): string {
  return method.replace(/\).*/, ')');
}

/** A folder gets a slash, so that `classes/` reads as a name. */
export function sourceName(source: SourceFact | undefined): string {
  if (!source) return 'the builder';
  return source.kind === 'jdk' || isArchive(source.name) ? source.name : `${source.name}/`;
}

export function isArchive(path: string): boolean {
  return /\.(jar|war|zip|jmod|nib)$/i.test(path);
}
