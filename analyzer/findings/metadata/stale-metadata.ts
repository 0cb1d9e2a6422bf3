/** Entries that name what does not exist. The builder ignores them, mostly without a warning. */
import { descriptorOf, isPrimitive } from '../../../model/descriptors.ts';
import type { Finding } from '../../../model/finding.ts';
import type { SerializationEntry, TypeEntry, TypeSelector } from '../../../model/metadata.ts';
import type { Place } from '../../../model/place.ts';
import { didYouMean } from '../../../model/suggest.ts';
import { takesParameters } from '../../graal/plugins/dynamic/members.ts';
import type { JavaType } from '../../jvm/types.ts';
import { foldedByFile } from '../folding.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { createRelocations } from '../relocations.ts';
import { writtenByUser } from './written.ts';

const ID = 'stale-metadata';

export const staleMetadata: Rule = (inspection) => {
  const { program, request } = inspection.build;
  const { reflection, jni, serialization } = request.metadata;
  const isWritten = writtenByUser(inspection);
  const relocationOf = createRelocations(inspection);
  const relocated: Finding[] = [];
  const absent: Finding[] = [];

  for (const entry of [...reflection, ...jni, ...serialization]) {
    const { type, place, condition } = entry;
    for (const name of classesOf(type).filter((each) => !isPrimitive(each) && !program.sourceOf(each))) {
      const newName = relocationOf(name, place);
      if (newName !== undefined) relocated.push(relocatedFinding(name, newName, place));
      // An entry whose condition is absent too is for an optional dependency.
      else if (isWritten(place) && (condition === undefined || program.sourceOf(condition)))
        absent.push(absentFinding(name, entry));
    }
  }
  const members = [...reflection, ...jni]
    .filter(({ place }) => isWritten(place))
    .flatMap((entry) => memberFindings(inspection, entry));
  return [
    ...foldedByFile(relocated, (names) => `The metadata names ${names}, which were relocated.`),
    ...foldedByFile(
      absent,
      (names) => `The metadata names ${names}, which are not found on the class path or module path.`,
    ),
    ...foldedByFile(members, (names) => `The metadata names ${names}, which do not exist.`),
  ];
};

function classesOf(type: TypeSelector): string[] {
  const names = type.kind === 'named' ? [type.name] : type.kind === 'proxy' ? type.interfaces : [type.declaringClass];
  return names.map((name) => name.replaceAll('[]', ''));
}

function relocatedFinding(name: string, newName: string, place: Place): Finding {
  const message = `The metadata names ${name}, which was relocated to ${newName}.`;
  return {
    id: ID,
    severity: 'warning',
    subject: name,
    message,
    fix: 'Rewrite the names in the metadata when the JAR is shaded.',
    place,
  };
}

/** An entry that is only a name may record that a run has looked for the class in vain, as the tracing agent writes it. */
function absentFinding(name: string, entry: TypeEntry | SerializationEntry): Finding {
  const isBare =
    'flags' in entry &&
    entry.type.kind === 'named' &&
    entry.flags.length + entry.methods.length + entry.fields.length === 0;
  return {
    id: ID,
    severity: isBare ? 'note' : 'warning',
    subject: name,
    message: `The metadata names ${name}, which is not found on the class path or module path.`,
    fix: 'Correct the name, or remove the entry.',
    place: entry.place,
  };
}

function memberFindings(
  { build }: Inspection,
  { type: selector, methods, fields, condition, place }: TypeEntry,
): Finding[] {
  const type =
    selector.kind === 'named' && methods.length + fields.length > 0 ? build.hierarchy.find(selector.name) : undefined;
  if (!type) return [];
  const finding = (name: string, text: string, others: readonly { name: string }[]): Finding => ({
    id: ID,
    severity: 'warning',
    subject: `${type.name}#${name}`,
    message: `The metadata names ${text}, which ${type.name} does not have.`,
    fix:
      didYouMean(
        name,
        others.map((other) => other.name).filter((other) => other !== name),
      ) ?? 'Correct the entry, or remove it.',
    place,
  });
  // The builder ignores a missing method that has its parameter types, and fails on one that has only a name.
  const isRead = condition === undefined || build.program.sourceOf(condition) !== undefined;
  const fatal = methods.filter(
    ({ name, parameterTypes }) => isRead && !parameterTypes && !type.methods.some((method) => method.name === name),
  );
  return [
    ...fatal.map(
      ({ name }): Finding => ({
        ...finding(name, name, type.methods),
        severity: 'error',
        message: `The metadata names the method ${name}, which ${type.name} does not declare, so the build fails.`,
      }),
    ),
    ...methods
      .filter(({ name, parameterTypes }) => !hasMethod(type, name, parameterTypes))
      .map(({ name, parameterTypes = ['…'] }) =>
        finding(name, `the method ${name}(${parameterTypes.join(', ')})`, type.methods),
      ),
    ...fields
      .filter((name) => !type.supertypes.some((owner) => owner.field(name)))
      .map((name) => finding(name, `the field ${name}`, type.fields)),
  ];
}

function hasMethod(type: JavaType, name: string, parameterTypes: readonly string[] | undefined): boolean {
  const descriptors = parameterTypes?.map(descriptorOf).join('');
  return (name === '<init>' ? [type] : type.supertypes).some((owner) =>
    owner.methods.some(
      (method) => method.name === name && (descriptors === undefined || takesParameters(method, descriptors)),
    ),
  );
}
