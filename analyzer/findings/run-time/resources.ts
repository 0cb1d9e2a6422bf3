/** Resources that code asks for, that are on the paths, and that the image does not hold. */
import type { Finding } from '../../../model/finding.ts';
import { packageOf } from '../../../model/names.ts';
import type { Source } from '../../input/modules/program.ts';
import { canonicalName } from '../../input/resources/glob.ts';
import { JavaType } from '../../jvm/types.ts';
import { globOf } from '../../queries/why/fixes.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { callText, failure, type Lookup, lookupsOf, uncertainty } from '../lookups.ts';
import { HOLE, isKnownText, type Value } from '../values/value.ts';
import { doubtAbout } from './partial-names.ts';

const ID = 'unregistered-resource';
const LOADER = 'java.lang.ClassLoader';

const BY_CLASS = ['java.lang.Class#getResource', 'java.lang.Class#getResourceAsStream'];
const BY_LOADER = ['getResource', 'getResourceAsStream', 'getResources', 'resources'].map(
  (name) => `${LOADER}#${name}`,
);
const BY_SYSTEM = ['', 'AsStream', 's'].map((ending) => `${LOADER}#getSystemResource${ending}`);

export const unregisteredResources: Rule = (inspection) => {
  const named = (targets: readonly string[], indices: number[], nameOf: (...values: Value[]) => Value): Finding[] =>
    lookupsOf(inspection, targets, indices).flatMap((lookup) =>
      findingsFor(inspection, lookup, nameOf(...lookup.values)),
    );
  // A class loader finds nothing under a name with a leading slash, on the JVM either.
  const asGiven = (name: Value): Value => (typeof name === 'string' && name.startsWith('/') ? null : name);
  return [
    ...named(BY_CLASS, [0, 1], relativeTo),
    ...named(BY_LOADER, [1], asGiven),
    ...named(BY_SYSTEM, [0], asGiven),
    ...named(['java.lang.Module#getResourceAsStream'], [1], (name) => name),
  ];
};

function relativeTo(type: Value, name: Value): Value {
  if (typeof name !== 'string' || name.startsWith('/') || name.startsWith(HOLE)) return name;
  return `${type instanceof JavaType ? packageOf(type.element.name).replaceAll('.', '/') : HOLE}/${name}`;
}

export function resourceNamesIn({ container }: Source): string[] {
  return container.names().filter((name) => !name.endsWith('/') && !name.endsWith('.class'));
}

function findingsFor(inspection: Inspection, lookup: Lookup, given: Value): Finding[] {
  const { build, included } = inspection;
  if (given === null) return [];
  const name = typeof given === 'string' ? canonicalName(given) : given;
  if (!isKnownText(name)) {
    const doubt = doubtAbout(inspection, lookup, name, {
      namesIn: resourceNamesIn,
      isRegistered: (it) => included.has(it),
    });
    return doubt ? uncertainty(inspection, lookup.call, ID, doubt) : [];
  }
  // A library reads a class file to say where a class came from, or in code for a JVM.
  const isIntrospection = name.endsWith('.class') && inspection.provenance.ofType(lookup.origin.method.owner) !== 'own';
  if (name === '' || included.has(name) || isIntrospection) return [];
  const holder = build.program.sources.find(
    ({ visible, kind, container }) => visible && kind !== 'jdk' && (container.has(name) || container.has(`${name}/`)),
  );
  if (!holder) return [];
  const message = `${callText(lookup.call)} will not find ${name}, which lies in ${holder.name} and is not in the image`;
  const metadata = { resources: [globOf(name, holder.module)] };
  return [failure(inspection, lookup.origin, { id: ID, subject: name, message, metadata })];
}
