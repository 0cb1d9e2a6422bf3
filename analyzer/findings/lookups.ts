/** The calls into the JDK that reach something by name, with the names that they can be given, and their findings. */
import type { Finding, ReachabilityMetadata } from '../../model/finding.ts';
import { parseMethod, simpleNameOf } from '../../model/names.ts';
import type { JavaMethod, JavaType } from '../jvm/types.ts';
import type { Site } from '../pointsto/call-graph.ts';
import { type Demand, LIKELIHOODS, type Need, type Origin } from './demands/demand.ts';
import type { Inspection } from './inspection.ts';
import { OWNER_KINDS, type OwnerKind } from './ownership.ts';
import { distinctSites, locate, placeOfClass } from './sites.ts';
import type { Value } from './values/value.ts';

const LONGEST_SNIPPET = 240;
/** A value that goes through more calls of libraries is likely to meet a condition that keeps it from the look-up. */
const NEAR = 4;

export interface Call extends Site {
  readonly target: JavaMethod;
}

/** One way to make a call. */
export interface Lookup {
  readonly call: Call;
  readonly values: readonly Value[];
  /** Who answers for the values: the outermost call that hands them on, of the user's or else of a prepared library's. */
  readonly origin: Site;
  /** The values fit what is known, and need not all occur. */
  readonly isGuess?: boolean;
}

export type Report = Pick<Finding, 'id' | 'subject' | 'message' | 'fix' | 'metadata' | 'options'>;

/** The reachable calls from outside the JDK. A target is `a.B#name`, with the start of a descriptor or without. */
export function callsTo({ reachable, fixedPoint, ownership }: Inspection, targets: readonly string[]): Call[] {
  const calls = targets.map(parseMethod).flatMap(({ owner, name, descriptor }) => {
    const type = reachable.get(owner);
    return (type?.definition.methods ?? [])
      .filter((method) => method.name === name && method.descriptor.startsWith(descriptor))
      .flatMap((method) => type?.method(name, method.descriptor) ?? [])
      .flatMap((target) => fixedPoint.calls.callsOf(target).map(({ method, bci }) => ({ method, bci, target })));
  });
  return distinctSites(
    calls.filter(({ method }) => ownership.ofType(method.owner) !== 'jdk'),
    ownership,
  );
}

/** `indices` are the arguments that matter, where the receiver is 0. */
export function lookupsAt({ tracer, ownership }: Inspection, call: Call, indices: readonly number[]): Lookup[] {
  return tracer.argumentsAt(call, indices).map(({ value: values, passages, isGuess }) => {
    const sites = [call, ...passages];
    const outermost = (kind: OwnerKind): Site | undefined =>
      sites.findLast(({ method }) => ownership.ofType(method.owner) === kind);
    const isFar = sites.filter(({ method }) => ownership.ofType(method.owner) !== 'own').length > NEAR;
    return {
      call,
      values,
      isGuess: isGuess || isFar,
      origin: outermost('own') ?? outermost('prepared') ?? outermost('library') ?? call,
    };
  });
}

export function lookupsOf(inspection: Inspection, targets: readonly string[], indices: readonly number[]): Lookup[] {
  return callsTo(inspection, targets).flatMap((call) => lookupsAt(inspection, call, indices));
}

export function originAt({ build, ownership }: Inspection, site: Site): Origin {
  return { ...locate(build, site), standing: ownership.ofType(site.method.owner) };
}

export function originOfClass({ build, ownership, reachable }: Inspection, type: JavaType): Origin {
  const origin = { place: placeOfClass(build, type), standing: ownership.ofType(type) };
  return reachable.has(type.name) ? { ...origin, premise: { kind: 'class', name: type.name } } : origin;
}

/** Known values are certain from the user's code, and likely from a library that was not prepared. A guess is less. */
export function demandOf(inspection: Inspection, lookup: Lookup, need: Need): Demand {
  const origin = originAt(inspection, lookup.origin);
  const rank = OWNER_KINDS.indexOf(origin.standing) + (lookup.isGuess ? 1 : 0);
  return {
    need,
    likelihood: LIKELIHOODS[rank] ?? 'possible',
    origin,
    by: callText(lookup.call),
    accessor: lookup.call.method.owner,
  };
}

/** As it is written in source: `Class.forName`, `new URL`. */
export function callText({ target: { owner, name } }: Call): string {
  const type = simpleNameOf(owner.name).replaceAll('$', '.');
  return name === '<init>' ? `new ${type}` : `${type}.${name}`;
}

export function curedByMetadata(metadata: ReachabilityMetadata): Pick<Finding, 'metadata' | 'fix'> {
  const text = JSON.stringify(metadata);
  const fix =
    text.length > LONGEST_SNIPPET
      ? 'Run `preimage fix`, which writes the entries for reachability-metadata.json.'
      : `Run \`preimage fix\`, or add ${text} to reachability-metadata.json.`;
  return { metadata, fix };
}

export function curedByOption(option: string): Pick<Finding, 'options' | 'fix'> {
  return { options: [option], fix: `Run \`preimage fix\`, or add ${option}.` };
}

export const FEATURE_MAY_REGISTER = 'Your Feature may register it.';

/** A `Feature` of the user's that could not be followed may register anything. */
export function hasOwnFeature({ image, ownership }: Inspection): boolean {
  return image.gaps.some(({ id, place = {} }) => id === 'feature-not-modelled' && ownership.isOwn(place));
}

/** For what fails once the code at a site runs. */
export function failure(inspection: Inspection, site: Site, report: Report): Finding {
  const { build, ownership } = inspection;
  const { metadata } = report;
  const isOpen = metadata && hasOwnFeature(inspection);
  return {
    ...report,
    severity: isOpen || ownership.ofType(site.method.owner) === 'prepared' ? 'note' : 'warning',
    certainty: !isOpen && ownership.ofType(site.method.owner) === 'own' ? 'will-fail' : 'may-fail',
    ...(isOpen && { message: `${report.message} ${FEATURE_MAY_REGISTER}` }),
    ...(metadata && curedByMetadata(metadata)),
    ...locate(build, site),
  };
}

/**
 * For a look-up whose name cannot be worked out: one note for each method. A library that was prepared has such
 * look-ups by the hundred, and the metadata for them.
 */
export function uncertainty({ build, ownership }: Inspection, call: Call, id: string, what: string): Finding[] {
  if (ownership.ofType(call.method.owner) === 'prepared') return [];
  const message = `It is uncertain whether ${callText(call)} will work: ${what}.`;
  const fix =
    'Make the name a constant, or register all that it can be. The tracing agent finds those that a run uses.';
  return [
    { id, severity: 'note', certainty: 'may-fail', subject: `${call.method}`, message, fix, ...locate(build, call) },
  ];
}
