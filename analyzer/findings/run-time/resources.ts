/** The resources and bundles that code asks for by names that the tracer knows, wholly or in part. */
import { packageOf } from '../../../model/names.ts';
import { canonicalName } from '../../input/resources/glob.ts';
import { JavaType } from '../../jvm/types.ts';
import type { Demand, DemandSource } from '../demands/demand.ts';
import { type Inspection, perInspection, type Rule } from '../inspection.ts';
import { demandOf, type Lookup, lookupsOf, uncertainty } from '../lookups.ts';
import { HOLE, isKnownText, type Value } from '../values/value.ts';

const LOADER = 'java.lang.ClassLoader';
const BY_CLASS = ['java.lang.Class#getResource', 'java.lang.Class#getResourceAsStream'];
const BY_LOADER = ['getResource', 'getResourceAsStream', 'getResources', 'resources'].map(
  (name) => `${LOADER}#${name}`,
);
const BY_SYSTEM = ['', 'AsStream', 's'].map((ending) => `${LOADER}#getSystemResource${ending}`);
const GET_BUNDLE = 'java.util.ResourceBundle#getBundle';
const UNKNOWN_NAME = 'the name is only known at run time';

export interface ResourceLookup extends Lookup {
  /** From the root of the paths. Null where the JVM finds nothing. */
  readonly name: Value;
  /** The class whose `getResource` is called, or whose module is asked. */
  readonly owner?: JavaType;
}

export function resourceDemands(inspection: Inspection): DemandSource {
  return {
    start: () => [
      ...resourceLookupsOf(inspection).flatMap((lookup) => demandsAt(inspection, lookup)),
      ...bundleLookupsOf(inspection).flatMap((lookup) => {
        const [name] = lookup.values;
        return isKnownText(name) ? demandOf(inspection, lookup, { kind: 'bundle', name }) : [];
      }),
    ],
  };
}

export const unknownResources: Rule = (inspection) => [
  ...resourceLookupsOf(inspection)
    .filter(({ name }) => name !== null && !inspection.patterns.resources(name))
    .flatMap(({ call }) => uncertainty(inspection, call, 'unregistered-resource', UNKNOWN_NAME)),
  ...bundleLookupsOf(inspection)
    .filter(({ values: [name] }) => name !== null && !isKnownText(name))
    .flatMap(({ call }) => uncertainty(inspection, call, 'unregistered-bundle', UNKNOWN_NAME)),
];

/** Is there a look-up whose name is not known? That of a library is taken to be one. */
export function hasOpenResourceLookup(inspection: Inspection): boolean {
  const isOpen = ({ call, values: [name] }: Lookup): boolean =>
    inspection.ownership.ofType(call.method.owner) !== 'own' || (name !== null && !isKnownText(name));
  return [...resourceLookupsOf(inspection), ...bundleLookupsOf(inspection)].some(isOpen);
}

const bundleLookupsOf = perInspection((inspection) => lookupsOf(inspection, [GET_BUNDLE], [0]));

export const resourceLookupsOf = perInspection((inspection): ResourceLookup[] => {
  const named = (
    targets: readonly string[],
    indices: number[],
    nameOf: (name: Value, owner?: JavaType) => Value,
  ): ResourceLookup[] =>
    lookupsOf(inspection, targets, indices).map((lookup) => {
      const [given, receiver] = lookup.values;
      const owner = receiver instanceof JavaType ? receiver : undefined;
      const name = nameOf(given, owner);
      return { ...lookup, owner, name: typeof name === 'string' ? canonicalName(name) : name };
    });
  // A class loader finds nothing under a name with a leading slash, on the JVM either.
  const asGiven = (name: Value): Value => (typeof name === 'string' && name.startsWith('/') ? null : name);
  return [
    ...named(BY_CLASS, [1, 0], relativeTo),
    ...named(BY_LOADER, [1], asGiven),
    ...named(BY_SYSTEM, [0], asGiven),
    ...named(['java.lang.Module#getResourceAsStream'], [1, 0], (name) => name),
  ];
});

function relativeTo(name: Value, owner?: JavaType): Value {
  if (typeof name !== 'string' || name.startsWith('/') || name.startsWith(HOLE)) return name;
  return `${owner ? packageOf(owner.element.name).replaceAll('.', '/') : HOLE}/${name}`;
}

function demandsAt(inspection: Inspection, lookup: ResourceLookup): Demand[] {
  const isOwn = inspection.ownership.ofType(lookup.origin.method.owner) === 'own';
  const isGuess = lookup.isGuess || !isKnownText(lookup.name);
  return (
    (inspection.patterns.resources(lookup.name) ?? [])
      // A library reads a class file to say where a class came from, or in code for a JVM.
      .filter((name) => name !== '' && (isOwn || !name.endsWith('.class')))
      .map((name) => demandOf(inspection, { ...lookup, isGuess }, { kind: 'resource', name }))
  );
}
