/** Shading moves classes into other packages, and leaves the files that name them as they were. */

import { groupBy, memoized } from '../../model/collections.ts';
import { simpleNameOf } from '../../model/names.ts';
import type { Place } from '../../model/place.ts';
import { classNamesOf } from '../graal/class-lists.ts';
import type { Inspection } from './inspection.ts';

/** For a class that is absent, its new name in the JAR that has the file which names it. */
export type RelocationOf = (className: string, namedAt: Place) => string | undefined;

export function createRelocations({ build }: Inspection): RelocationOf {
  const bySimpleName = memoized((file: string | undefined) => {
    const source = build.program.sources.find(({ kind, container }) => kind !== 'jdk' && container.path === file);
    return groupBy(source ? classNamesOf(source) : [], simpleNameOf);
  });
  return (className, { file }) => {
    // A relocation puts a prefix before the name, or in the place of its domain: `com.example` in `com.example.json.Parser`.
    const parts = className.split('.');
    const tail = `.${parts.slice(Math.max(0, Math.min(2, parts.length - 2))).join('.')}`;
    const candidates = bySimpleName(file).get(simpleNameOf(className)) ?? [];
    const isRelocated = (name: string): boolean => name.endsWith(tail) && name.split('.').length > parts.length;
    return candidates.filter(isRelocated).sort()[0];
  };
}
