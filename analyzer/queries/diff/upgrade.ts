/** What sets two Images of different releases apart, whatever their program. */
import type { Upgrade } from '../../../model/diff.ts';
import type { BuildFact, Image } from '../../../model/image.ts';
import { nearestGraalvm, type Release, releaseOf } from '../../../model/release.ts';

/** For each switch that shows in an image: what a builder does with it on, and with it off. */
const SENTENCES: readonly (readonly [has: (release: Release) => boolean, on: string, off: string])[] = [
  [
    (release) => release.predicates,
    'It leaves out the code behind conditions that cannot hold.',
    'It keeps the code behind conditions that cannot hold.',
  ],
  [
    (release) => release.provesInitializersSafe,
    'It initializes a class at build time unasked, if that has no side effects.',
    'It initializes no class at build time unasked, so each class with an object in the heap must be named.',
  ],
  [
    (release) => release.reachabilityMetadata !== 'none',
    'It reads reachability-metadata.json.',
    'It does not read reachability-metadata.json.',
  ],
  [
    (release) => release.registersProviderMethods,
    'It registers the static `provider` method of a service provider.',
    'It does not register the static `provider` method of a service provider.',
  ],
];

/** Undefined for two Images of one release, on one feature version of the JDK. */
export function upgradeBetween(older: Image, newer: Image): Omit<Upgrade, 'came' | 'went'> | undefined {
  const keyOf = ({ jdk, profile }: BuildFact): string => `${profile.jdk} ${Number.parseInt(jdk.version, 10)}`;
  if (keyOf(older.build) === keyOf(newer.build)) return undefined;
  const [before, after] = [older, newer].map(({ build, configuration }) =>
    releaseOf(nearestGraalvm(build.profile.jdk), configuration.graalvm, build.jdk.version),
  );
  const [from, to] = [older, newer].map(({ build }) => `GraalVM ${build.profile.builder} on JDK ${build.jdk.version}`);
  const differences = SENTENCES.flatMap(([has, on, off]) => (has(before) === has(after) ? [] : has(after) ? on : off));
  return { from, to, differences };
}
