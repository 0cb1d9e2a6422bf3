/** Names as a Java programmer reads them. */
import { parseSignature } from '../../../model/descriptors.ts';
import { parseMethod, simpleNameOf } from '../../../model/names.ts';

/** `a.B#m(Ljava/lang/String;I)V` gives `a.B#m(String, int)`, which is also a way to write a subject. */
export function readableMethod(method: string): string {
  const { owner, name, descriptor } = parseMethod(method);
  if (descriptor === '' || name === '<clinit>') return `${owner}#${name}`;
  return `${owner}#${name}(${parseSignature(descriptor).parameters.map(simpleNameOf).join(', ')})`;
}

/** The form of a verb or a noun that goes with a number. */
export function agreeing(count: number, one: string, many: string): string {
  return count === 1 ? one : many;
}
