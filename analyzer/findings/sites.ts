import type { Finding } from '../../model/finding.ts';
import { classFileOf, compareText } from '../../model/names.ts';
import type { Place } from '../../model/place.ts';
import type { Build } from '../graal/build.ts';
import { unlessMalformed } from '../input/classfile/byte-reader.ts';
import type { JavaType } from '../jvm/types.ts';
import type { Site } from '../pointsto/call-graph.ts';
import { OWNER_KINDS, type Ownership } from './ownership.ts';

/** Each instruction once, the user's own first, in an order that does not depend on the analysis. */
export function distinctSites<S extends Site>(sites: readonly S[], ownership: Ownership): S[] {
  const rankOf = ({ method }: Site): number => OWNER_KINDS.indexOf(ownership.ofType(method.owner));
  const compare = (a: Site, b: Site): number =>
    a.method === b.method
      ? a.bci - b.bci
      : rankOf(a) - rankOf(b) ||
        compareText(a.method.owner.name, b.method.owner.name) ||
        compareText(a.method.name + a.method.descriptor, b.method.name + b.method.descriptor);
  return sites.toSorted(compare).filter((site, i, all) => i === 0 || compare(all[i - 1], site) !== 0);
}

export function placeOfClass({ program }: Build, { name, definition: { host = name } }: JavaType): Place {
  return { file: program.sourceOf(host)?.container.path, entry: classFileOf(host) };
}

/** The place of an instruction, and its method as the premise if that is reachable. */
export function locate(build: Build, { method, bci }: Site): Pick<Finding, 'place' | 'premise'> {
  const number = unlessMalformed(() => method.definition.code?.lineAt(bci));
  const line = number ? { line: number } : {};
  const place = { ...placeOfClass(build, method.owner), ...line };
  if (!build.discoveries.isReachable(method)) return { place };
  return { place, premise: { kind: 'method', name: `${method}`, ...line } };
}
