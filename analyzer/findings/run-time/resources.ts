/** Resources that code asks for, that are on the paths, and that the image does not hold. */
import { packageOf } from '../../../model/names.ts';
import type { Source } from '../../input/modules/program.ts';
import { canonicalName } from '../../input/resources/glob.ts';
import { JavaType } from '../../jvm/types.ts';
import type { DemandSource } from '../demands/demand.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { demandOf, type Lookup, lookupsOf, uncertainty } from '../lookups.ts';
import { HOLE, isKnownText, type Value } from '../values/value.ts';
import { doubtAbout } from './partial-names.ts';

const ID = 'unregistered-resource';
const LOADER = 'java.lang.ClassLoader';

const BY_CLASS = ['java.lang.Class#getResource', 'java.lang.Class#getResourceAsStream'];
const BY_LOADER = ['getResource', 'getResourceAsStream', 'getResources', 'resources'].map(
  (name) => `${LOADER}#${name}`,
);
const BY_SYSTEM = ['', 'AsStream', 's'].map((ending) => `${LOADER}#getSystemResource${ending}`);

export function resourceDemands(inspection: Inspection): DemandSource {
  return {
    start: () =>
      resourceLookups(inspection).flatMap(([lookup, name]) => {
        if (!isKnownText(name) || name === '') return [];
        // A library reads a class file to say where a class came from, or in code for a JVM.
        const isIntrospection =
          name.endsWith('.class') && inspection.ownership.ofType(lookup.origin.method.owner) !== 'own';
        return isIntrospection ? [] : demandOf(inspection, lookup, { kind: 'resource', name });
      }),
  };
}

export const unknownResources: Rule = (inspection) =>
  resourceLookups(inspection).flatMap(([lookup, name]) => {
    if (name === null || isKnownText(name)) return [];
    const doubt = doubtAbout(inspection, lookup, name, {
      namesIn: resourceNamesIn,
      isRegistered: (it) => inspection.included.has(it),
    });
    return doubt ? uncertainty(inspection, lookup.call, ID, doubt) : [];
  });

function resourceLookups(inspection: Inspection): [Lookup, Value][] {
  const named = (
    targets: readonly string[],
    indices: number[],
    nameOf: (...values: Value[]) => Value,
  ): [Lookup, Value][] =>
    lookupsOf(inspection, targets, indices).map((lookup) => {
      const name = nameOf(...lookup.values);
      return [lookup, typeof name === 'string' ? canonicalName(name) : name];
    });
  // A class loader finds nothing under a name with a leading slash, on the JVM either.
  const asGiven = (name: Value): Value => (typeof name === 'string' && name.startsWith('/') ? null : name);
  return [
    ...named(BY_CLASS, [0, 1], relativeTo),
    ...named(BY_LOADER, [1], asGiven),
    ...named(BY_SYSTEM, [0], asGiven),
    ...named(['java.lang.Module#getResourceAsStream'], [1], (name) => name),
  ];
}

function relativeTo(type: Value, name: Value): Value {
  if (typeof name !== 'string' || name.startsWith('/') || name.startsWith(HOLE)) return name;
  return `${type instanceof JavaType ? packageOf(type.element.name).replaceAll('.', '/') : HOLE}/${name}`;
}

export function resourceNamesIn({ container }: Source): string[] {
  return container.names().filter((name) => !name.endsWith('/') && !name.endsWith('.class'));
}
