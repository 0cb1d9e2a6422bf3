/** What a program needs at run time. The image is the supply, and a demand that it does not meet is a finding. */
import type { Finding } from '../../../model/finding.ts';
import type { Scope } from '../../graal/plugins/dynamic/members.ts';
import type { JavaField, JavaMethod, JavaType } from '../../jvm/types.ts';
import type { OwnerKind } from '../ownership.ts';

export type MemberGroup = 'Methods' | 'Constructors' | 'Fields' | 'RecordComponents';

export type Need =
  /** The class is found by its name. An array class is also needed to make an array of it by reflection. */
  | { readonly kind: 'class'; readonly type: JavaType }
  /** Its annotations and generic supertypes are read, and any of its members may be listed. */
  | { readonly kind: 'inspection'; readonly type: JavaType }
  /** The members are listed, as by `getDeclaredFields`. */
  | { readonly kind: 'listing'; readonly type: JavaType; readonly scope: Scope; readonly group: MemberGroup }
  /** The member is looked up, as by `getMethod`. */
  | { readonly kind: 'query'; readonly member: JavaMethod | JavaField }
  /** The method or constructor is invoked, or the field is read or written. */
  | { readonly kind: 'access'; readonly member: JavaMethod | JavaField }
  /** An instance is made without a constructor. */
  | { readonly kind: 'allocation'; readonly type: JavaType }
  | { readonly kind: 'proxy'; readonly interfaces: readonly JavaType[] }
  /** A method is invoked that was looked up in the class of a proxy, and not in its interface. */
  | { readonly kind: 'proxy-access'; readonly interfaces: readonly JavaType[]; readonly member: JavaMethod }
  | { readonly kind: 'serialization'; readonly type: JavaType }
  /** A lambda of `host` that implements these interfaces goes through an object stream. */
  | { readonly kind: 'lambda-serialization'; readonly host: JavaType; readonly interfaces: readonly JavaType[] }
  /** By its full name, with no leading slash. One that does not exist needs nothing: the JVM does not find it either. */
  | { readonly kind: 'resource'; readonly name: string; readonly isInJdk?: true }
  /** By its base name. */
  | { readonly kind: 'bundle'; readonly name: string };

/**
 * - `certain`: the values are known, and come from the application's code or files. A warning that says "will fail".
 * - `likely`: it rests on an approximation that is nearly always right. A warning that says "may fail".
 * - `possible`: the code that has the need is merely reachable. A note that says "may fail".
 */
export const LIKELIHOODS = ['certain', 'likely', 'possible'] as const;
export type Likelihood = (typeof LIKELIHOODS)[number];

/** The instruction, or the line of a file, that answers for a demand. */
export interface Origin extends Pick<Finding, 'place' | 'premise'> {
  readonly standing: OwnerKind;
}

export interface Demand {
  readonly need: Need;
  readonly likelihood: Likelihood;
  readonly origin: Origin;
  /** What has the need, as the subject of a sentence: `Class.forName`, `logback.xml`. */
  readonly by: string;
  /** A class whose code makes the access, where that is known. */
  readonly accessor?: JavaType;
}

/** A source hears of each demand, met or not, and again whenever the same need turns up with a higher likelihood. */
export interface DemandSource {
  start?(): Iterable<Demand>;
  consequencesOf?(demand: Demand): Iterable<Demand>;
}

/** Equal for equal needs, and the same in every run. */
export function keyOf(need: Need): string {
  switch (need.kind) {
    case 'class':
    case 'inspection':
    case 'allocation':
    case 'serialization':
      return `${need.kind} ${need.type.name}`;
    case 'listing':
      return `${need.kind} ${need.type.name} ${need.scope} ${need.group}`;
    case 'query':
    case 'access':
      return `${need.kind} ${need.member}`;
    case 'proxy':
      return `${need.kind} ${namesOf(need.interfaces)}`;
    case 'proxy-access':
      return `${need.kind} ${namesOf(need.interfaces)} ${need.member}`;
    case 'lambda-serialization':
      return `${need.kind} ${need.host.name} ${namesOf(need.interfaces)}`;
    case 'resource':
    case 'bundle':
      return `${need.kind} ${need.name}`;
  }
}

export function namesOf(types: readonly JavaType[]): string[] {
  return types.map(({ name }) => name);
}

/** The lower of two likelihoods: that of a consequence is never above that of its cause. */
export function atMost(a: Likelihood, b: Likelihood): Likelihood {
  return LIKELIHOODS.indexOf(a) > LIKELIHOODS.indexOf(b) ? a : b;
}
