/** Which Maven artifacts a JAR is. The build plugins are told; we have only the file. */
import type { Container } from '../../archive/container.ts';
import { readManifest } from '../../archive/manifest.ts';
import { textIn } from '../../archive/text.ts';
import { withSlashes } from '../syntax/paths.ts';
import { parseProperties } from '../syntax/properties.ts';

export interface Coordinates {
  readonly group: string;
  readonly artifact: string;
  readonly version: string;
}

/** What the metadata repository knows, to recognise a JAR that does not name itself. */
export interface KnownArtifacts {
  groupsOf(artifact: string): readonly string[];
  packagesOf(group: string, artifact: string): readonly string[];
  testedVersionsOf(group: string, artifact: string): readonly string[];
}

export interface Identity {
  /** The artifact that the JAR is. */
  readonly own?: Coordinates;
  /** Set when `own` rests on the JAR's name and contents alone. */
  readonly isGuess?: boolean;
  /** The artifacts that were merged into it. */
  readonly merged: readonly Coordinates[];
  /** Artifacts of the repository, as `group:artifact`, that have its name but were not confirmed. */
  readonly namesakes?: readonly string[];
}

const VERSION_ATTRIBUTES = ['Implementation-Version', 'Bundle-Version'];
const PLATFORM_CLASSIFIER = /-(?:linux|osx|mac|win|natives)\w*(?:-\w+)*$/;
const GROUP_ATTRIBUTES = ['Implementation-Vendor-Id', 'Bundle-SymbolicName', 'Automatic-Module-Name'];

export function identify(file: string, jar: Container, known: KnownArtifacts): Identity {
  const path = withSlashes(file);
  const name = path.slice(path.lastIndexOf('/') + 1).replace(/\.jar$/i, '');
  const declared = declaredIn(jar);
  const own = declared.find((coordinates) => isNamedAfter(name, coordinates));
  const identity = own ? { own } : fromName(path, name, jar, known);
  // The plugins give a library its own entry, whatever is merged into it.
  if (identity.own && known.groupsOf(identity.own.artifact).includes(identity.own.group))
    return { ...identity, merged: [] };
  // A library that shades others has renamed their packages, so their metadata does not apply.
  const merged = declared.filter((each) => each !== own && (!identity.own || holdsPackagesOf(jar, each, known)));
  return { ...identity, merged };
}

function declaredIn(jar: Container): Coordinates[] {
  return jar
    .names()
    .filter((name) => /^META-INF\/maven\/[^/]+\/[^/]+\/pom\.properties$/.test(name))
    .flatMap((entry) => {
      const properties = parseProperties(textIn(jar, entry), { file: jar.path, entry });
      const [group, artifact, version] = ['groupId', 'artifactId', 'version'].map((key) => properties.get(key)?.value);
      return group && artifact && version ? [{ group, artifact, version }] : [];
    });
}

/** Build tools may put the group before the name, add a classifier, or leave the version out. */
function isNamedAfter(name: string, { group, artifact, version }: Coordinates): boolean {
  const bare = name.startsWith(`${group}.${artifact}`) ? name.slice(group.length + 1) : name;
  return bare === artifact || bare.startsWith(`${artifact}-${version.replace(/-SNAPSHOT$/, '')}`);
}

/** Each artifact of the repository that a name such as `ARTIFACT-VERSION` or `GROUP.ARTIFACT-VERSION` can stand for. */
function candidatesFor(name: string, jar: Container, known: KnownArtifacts): Coordinates[] {
  const splits = [...name.matchAll(/-\d/g)]
    .reverse()
    .map(({ index }) => [name.slice(0, index), name.slice(index + 1).replace(PLATFORM_CLASSIFIER, '')]);
  const manifest = readManifest(jar);
  const stated = VERSION_ATTRIBUTES.map((attribute) => manifest.get(attribute)?.value).find(Boolean);
  return [...splits, [name, stated ?? '']].flatMap(([stem, version]) => {
    const last = stem.slice(stem.lastIndexOf('.') + 1);
    const prefixed = known.groupsOf(last).filter((group) => stem === `${group}.${last}`);
    return [
      ...known.groupsOf(stem).map((group) => ({ group, artifact: stem, version })),
      ...prefixed.map((group) => ({ group, artifact: last, version })),
    ];
  });
}

function fromName(path: string, name: string, jar: Container, known: KnownArtifacts): Omit<Identity, 'merged'> {
  const candidates = candidatesFor(name, jar, known);
  // The caches of Maven and Gradle name the group in their folders, and Quarkus names it in the file.
  const dotted = path.replaceAll('/', '.');
  const placed = candidates.find(({ group, artifact }) => dotted.includes(`.${group}.${artifact}`));
  if (placed) return { own: placed };

  const isEmpty = !jar.names().some((entry) => entry.endsWith('.class') && !entry.endsWith('module-info.class'));
  const [best] = candidates
    .filter((candidate) => isEmpty || holdsPackagesOf(jar, candidate, known))
    .map((candidate) => ({ candidate, score: scoreOf(candidate, jar, known) }))
    .sort((a, b) => b.score - a.score);
  if (best) return { own: best.candidate, isGuess: true };
  return { namesakes: candidates.map(({ group, artifact }) => `${group}:${artifact}`) };
}

function holdsPackagesOf(jar: Container, { group, artifact }: Coordinates, known: KnownArtifacts): boolean {
  const folders = [group, ...known.packagesOf(group, artifact)].map((name) => `${name.replaceAll('.', '/')}/`);
  return jar.names().some((entry) => folders.some((folder) => entry.startsWith(folder)));
}

/** Decides between the groups of a library that has moved, as Hibernate did. The strongest evidence comes first. */
function scoreOf({ group, artifact, version }: Coordinates, jar: Container, known: KnownArtifacts): number {
  const manifest = readManifest(jar);
  const tested = known.testedVersionsOf(group, artifact);
  const sharesStart = (parts: number): boolean =>
    tested.some((other) => other.split('.', parts).join() === version.split('.', parts).join());
  const evidence = [
    tested.includes(version),
    sharesStart(2),
    sharesStart(1),
    GROUP_ATTRIBUTES.some((attribute) => manifest.get(attribute)?.value.startsWith(group)),
  ];
  const majorOf = (text: string): number => Number.parseInt(text, 10) || 0;
  const distance = Math.min(...tested.map((other) => Math.abs(majorOf(other) - majorOf(version))));
  // The last term is below 1, so the nearest major version only breaks a tie.
  return evidence.reduce((score, holds) => score * 2 + Number(holds), 0) + 1 / (2 + distance);
}
