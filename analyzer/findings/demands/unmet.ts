/** Makes findings of the demands that the image does not meet. */
import { groupBy } from '../../../model/collections.ts';
import type { Finding, ReachabilityMetadata } from '../../../model/finding.ts';
import { simpleNameOf } from '../../../model/names.ts';
import { agreeing, listed } from '../../../model/wording.ts';
import { JavaMethod } from '../../jvm/types.ts';
import { SHOWN_ONE_BY_ONE } from '../folding.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { curedByMetadata, FEATURE_MAY_REGISTER, hasOwnFeature } from '../lookups.ts';
import { mergedMetadata } from '../merged-metadata.ts';
import { type Demand, type Need, namesOf } from './demand.ts';
import { compareDemands, demandsOf } from './demands.ts';
import { holderOf, metadataFor } from './supply.ts';

const REFLECTION = 'unregistered-reflection';
const SERIALIZATION = 'unregistered-serialization';
/** In characters. */
const LONGEST_LIST = 300;

interface Description {
  readonly id: string;
  readonly subject: string;
  /** It goes after "Class.forName will" or "Class.forName may". */
  readonly outcome: string;
}

interface Unmet extends Demand, Description {
  readonly metadata: ReachabilityMetadata;
}

export const unmetDemands: Rule = (inspection) => {
  const unmet = demandsOf(inspection).flatMap((demand): Unmet[] => {
    const metadata = metadataFor(inspection, demand.need);
    return metadata ? [{ ...demand, ...describe(inspection, demand.need), metadata }] : [];
  });
  const byClass = groupBy(unmet, ({ id, subject, metadata }) =>
    id === REFLECTION ? `${metadata.reflection?.[0].type}` : `${id} ${subject}`,
  );
  const byCause = groupBy([...byClass.values()].flatMap(foldedByClass), (each) => causeOf(each) ?? each);
  return [...byCause.values()].flatMap(foldedByCause).map((each) => findingOf(inspection, each));
};

/** The warnings that one class or file of a library gives are one finding, and so are the notes of one of the user's. */
function causeOf({ id, likelihood, origin }: Unmet): string | undefined {
  const isMinor = likelihood === (origin.standing === 'own' ? 'possible' : 'likely');
  return id === REFLECTION && isMinor ? origin.place?.entry : undefined;
}

function foldedByCause(group: readonly Unmet[]): readonly Unmet[] {
  if (group.length <= SHOWN_ONE_BY_ONE) return group;
  const [first] = group.toSorted(compareDemands);
  const { reflection } = mergedMetadata(group);
  const names = reflection.map(({ type }) => simpleNameOf(`${type}`));
  const shown = names.filter((_, index) => names.slice(0, index).join(', ').length < LONGEST_LIST).length;
  const outcome = `fail for ${listed(names, shown)}, which ${agreeing(names.length, 'is', 'are')} not registered for reflection`;
  return [{ ...first, subject: `classes for ${first.origin.place?.entry}`, outcome, metadata: { reflection } }];
}

/** A class that is not found or listed, or that lacks many members, is one finding, whose fix has all the members. */
function foldedByClass(group: readonly Unmet[]): Unmet[] {
  const all = merged(group);
  const type = `${all.metadata.reflection?.[0].type}`;
  // The need to be inspected says most, so it stands for the class where it is as likely as any.
  const ofClass = group.filter(({ subject }) => subject === type);
  const whole =
    ofClass.findLast(({ likelihood }) => likelihood === all.likelihood) ??
    ofClass.at(0) ??
    group.find(({ need }) => need.kind === 'listing');
  if (whole)
    return [{ ...(whole.likelihood === all.likelihood ? whole : all), subject: whole.subject, metadata: all.metadata }];

  const members = [...groupBy(group, ({ subject }) => subject).values()];
  if (members.length <= SHOWN_ONE_BY_ONE) return members.map(merged);
  const outcome = `fail for ${members.length} members of ${type}, which are not registered for reflection`;
  return [{ ...all, subject: `${type} members`, outcome }];
}

function merged(parts: readonly Unmet[]): Unmet {
  const [first] = parts.toSorted(compareDemands);
  return parts.length === 1 ? first : { ...first, metadata: { reflection: mergedMetadata(parts).reflection } };
}

function findingOf(inspection: Inspection, { id, subject, outcome, metadata, by, likelihood, origin }: Unmet): Finding {
  const isOpen = hasOwnFeature(inspection);
  const isCertain = likelihood === 'certain' && !isOpen;
  const { standing, ...where } = origin;
  return {
    id,
    subject,
    severity: likelihood === 'possible' || isOpen ? 'note' : 'warning',
    neededBy: by,
    certainty: isCertain ? 'will-fail' : 'may-fail',
    message: `${by} ${isCertain ? 'will' : 'may'} ${outcome}.${isOpen ? ` ${FEATURE_MAY_REGISTER}` : ''}`,
    ...curedByMetadata(metadata),
    ...where,
  };
}

function describe(inspection: Inspection, need: Need): Description {
  const unregistered = 'which is not registered for reflection';
  switch (need.kind) {
    case 'class':
      return { id: REFLECTION, subject: need.type.name, outcome: `not find ${need.type.name}, ${unregistered}` };
    case 'inspection':
      return { id: REFLECTION, subject: need.type.name, outcome: `fail for ${need.type.name}, ${unregistered}` };
    case 'listing': {
      const group = need.group === 'RecordComponents' ? 'record components' : need.group.toLowerCase();
      const outcome = `list none of the ${group} of ${need.type.name}, which are not registered for reflection`;
      return { id: REFLECTION, subject: `${need.type.name} ${group}`, outcome };
    }
    case 'query':
    case 'access': {
      const { member } = need;
      const name = member.name === '<init>' ? `new ${member.owner.name}` : `${member.owner.name}.${member.name}`;
      const parameters = member instanceof JavaMethod ? `(${member.signature.parameters.join(', ')})` : '';
      return { id: REFLECTION, subject: `${member}`, outcome: `fail for ${name}${parameters}, ${unregistered}` };
    }
    case 'allocation': {
      const outcome = `fail to allocate ${need.type.name}, which is not registered as unsafeAllocated`;
      return { id: REFLECTION, subject: need.type.name, outcome };
    }
    case 'proxy': {
      const names = namesOf(need.interfaces);
      const other = otherOrderOf(inspection, names);
      const cause = other
        ? `the order counts, and what is registered is ${other.join(', ')}`
        : 'no such proxy is registered';
      return { id: 'unregistered-proxy', subject: names.join(','), outcome: `throw for ${names.join(', ')}: ${cause}` };
    }
    case 'proxy-access': {
      const names = namesOf(need.interfaces);
      const outcome = `fail to invoke the methods of the proxy of ${names.join(', ')}, which are not registered`;
      return { id: 'unregistered-proxy', subject: names.join(','), outcome };
    }
    case 'serialization': {
      const outcome = `fail for ${need.type.name}, which is not registered for serialization`;
      return { id: SERIALIZATION, subject: need.type.name, outcome };
    }
    case 'lambda-serialization': {
      const outcome = `fail for a lambda of ${need.host.name}, which is not registered for serialization`;
      return { id: SERIALIZATION, subject: `${need.host.name} lambdas`, outcome };
    }
    case 'resource': {
      const outcome = `not find ${need.name}, which is in ${holderOf(inspection, need)?.name} but not in the image`;
      return { id: 'unregistered-resource', subject: need.name, outcome };
    }
    case 'bundle':
      return {
        id: 'unregistered-bundle',
        subject: need.name,
        outcome: `throw for ${need.name}, which the image does not hold`,
      };
  }
}

function otherOrderOf({ build }: Inspection, names: readonly string[]): readonly string[] | undefined {
  const sorted = names.toSorted().join();
  return build.request.metadata.reflection
    .flatMap(({ type }) => (type.kind === 'proxy' ? [type.interfaces] : []))
    .find((interfaces) => interfaces.join() !== names.join() && interfaces.toSorted().join() === sorted);
}
