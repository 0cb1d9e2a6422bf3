/**
 * The GraalVM reachability metadata repository. `GROUP/ARTIFACT/index.json` says which folder beside it serves which
 * versions of a library, and an entry is chosen as the build plugins choose it.
 */
import * as z from 'zod';
import { InputError } from '../../../../model/diagnostic.ts';
import type { Place } from '../../../../model/place.ts';
import { agreeing, listed } from '../../../../model/wording.ts';
import type { Container } from '../../archive/container.ts';
import { textIn } from '../../archive/text.ts';
import type { Draft, RepositoryLookup } from '../draft.ts';
import { type Found, within } from '../files.ts';
import { javaPattern } from '../java-pattern.ts';
import { findRequired } from '../path-entries.ts';
import { parseJson } from '../syntax/json.ts';
import { validate } from '../syntax/validate.ts';
import { type Coordinates, identify, type KnownArtifacts } from './coordinates.ts';
import { addMetadataFolder } from './sources.ts';

const EXACT_COORDINATES = 'For the exact choice of the build plugin, use `preimage capture`.';

const names = z.array(z.string()).optional();

/** Before version 1.0 of the plugins, an index at the root had `module`, `requires` and `allowed-packages`. */
const indexFile = z.array(
  z.looseObject({
    module: z.string().optional(),
    'metadata-version': z.string().optional(),
    'tested-versions': names,
    'default-for': z.string().optional(),
    'allowed-packages': names,
    latest: z.boolean().optional(),
    override: z.boolean().optional(),
    requires: names,
  }),
);

type IndexEntry = z.infer<typeof indexFile>[number];

interface Repository extends KnownArtifacts {
  readonly root: Found;
  /** The folder that holds the groups: an unpacked repository is under a hash, and a clone under `metadata/`. */
  readonly prefix: string;
  /** The entries of an artifact's own index, and then those that the root index has for it. */
  entriesOf(group: string, artifact: string): readonly IndexEntry[];
}

function readRepository(root: Found, container: Container): Repository {
  const indexes = container.names().flatMap((name) => {
    const [, prefix, group, artifact] = /^(.*\/|)([^/]+)\/([^/]+)\/index\.json$/.exec(name) ?? [];
    return artifact ? [{ prefix, group, artifact }] : [];
  });
  if (indexes.length === 0) {
    const message = `${root.path} is not a metadata repository: it has no GROUP/ARTIFACT/index.json.`;
    const fix = 'Use org.graalvm.buildtools:graalvm-reachability-metadata:VERSION:zip:repository from Maven Central.';
    throw new InputError({ id: 'not-a-repository', message, fix });
  }
  const { prefix } = indexes.reduce((a, b) => (b.prefix.length < a.prefix.length ? b : a));
  const artifacts = indexes.filter((index) => index.prefix === prefix);
  const parsed = new Map<string, readonly IndexEntry[]>();
  const indexAt = (folder: string): readonly IndexEntry[] => {
    const entry = `${prefix}${folder}index.json`;
    if (!parsed.has(entry) && container.has(entry)) {
      parsed.set(
        entry,
        validate(parseJson(textIn(container, entry), { file: container.path, entry }), indexFile).value,
      );
    }
    return parsed.get(entry) ?? [];
  };
  const entriesOf = (group: string, artifact: string): IndexEntry[] => [
    ...indexAt(`${group}/${artifact}/`),
    ...indexAt('').filter(({ module }) => module === `${group}:${artifact}`),
  ];
  return {
    root,
    prefix,
    entriesOf,
    groupsOf: (artifact) => artifacts.filter((each) => each.artifact === artifact).map(({ group }) => group),
    packagesOf: (group, artifact) => entriesOf(group, artifact).flatMap((each) => each['allowed-packages'] ?? []),
    testedVersionsOf: (group, artifact) => entriesOf(group, artifact).flatMap((each) => each['tested-versions'] ?? []),
  };
}

function entryFor(index: readonly IndexEntry[], version: string, place: Place): IndexEntry | undefined {
  const isDefault = (pattern?: string): boolean => !!pattern && javaPattern(pattern, place).matches(version);
  return (
    index.find((entry) => entry['tested-versions']?.includes(version)) ??
    index.find((entry) => isDefault(entry['default-for'])) ??
    index.find((entry) => entry.latest)
  );
}

const keyOf = ({ group, artifact }: Coordinates): string => `${group}:${artifact}`;

/** A required artifact is looked up by the version of the one that requires it. */
function requiredBy({ entriesOf }: Repository, { group, artifact, version }: Coordinates): Coordinates[] {
  return entriesOf(group, artifact)
    .flatMap(({ requires = [] }) => requires.map((name) => name.split(':')))
    .map(([group, artifact]) => ({ group, artifact, version }));
}

/** Adds the folder of the entry that serves these coordinates. An entry that only overrides has no folder. */
function addEntry(
  repository: Repository,
  draft: Draft,
  coordinates: Coordinates,
  place: Place,
): IndexEntry | undefined {
  const { group, artifact, version } = coordinates;
  const entry = entryFor(repository.entriesOf(group, artifact), version, place);
  if (!entry?.['metadata-version']) return entry;
  const folder = `${repository.prefix}${group}/${artifact}/${entry['metadata-version']}/`;
  const found = within(repository.root, folder, draft.platform);
  if (addMetadataFolder(draft, found, place)) {
    draft.usedFiles.push({ role: 'auxiliary', found });
    draft.replay.push(`-H:ConfigurationFileDirectories=${found.path}`);
  }
  return entry;
}

function createLookup(repository: Repository, draft: Draft, option: Place): RepositoryLookup {
  const onPath = new Map<string, { coordinates: Coordinates; place: Place }>();
  const guessed: string[] = [];

  function add(jar: Found, coordinates: Coordinates, ownFiles: string, place: Place): IndexEntry | undefined {
    onPath.set(keyOf(coordinates), { coordinates, place });
    const entry = addEntry(repository, draft, coordinates, place);
    if (!entry?.override) return entry;
    const { group, artifact } = coordinates;
    const index = { file: repository.root.path, entry: `${repository.prefix}${group}/${artifact}/index.json` };
    const words = ['--exclude-config', `\\Q${jar.path}\\E`, ownFiles];
    draft.replay.push(...draft.apply(words.map((value) => ({ value, place: index }))));
    return entry;
  }

  return {
    consult(jar, place) {
      const name = draft.platform.basename(jar.path);
      const {
        own,
        isGuess,
        merged,
        namesakes = [],
      } = identify(jar.path, draft.archives.open(jar.location), repository);
      // In a merged JAR an override must spare the configuration of the application and of the other libraries.
      const folderOf = ({ group, artifact }: Coordinates): string =>
        `^/META-INF/native-image/\\Q${group}/${artifact}/\\E`;
      if (own && add(jar, own, '^/META-INF/native-image/', place) && isGuess) guessed.push(`${name} for ${keyOf(own)}`);
      for (const coordinates of merged) add(jar, coordinates, folderOf(coordinates), place);
      if (namesakes.length === 0) return;
      const message = `${name} gets no entry of the metadata repository: it is named like ${listed(namesakes)}, but has other packages.`;
      draft.warn({ id: 'unknown-coordinates', severity: 'note', message, place: option, fix: EXACT_COORDINATES });
    },
    finish() {
      for (const { coordinates, place } of onPath.values()) {
        const absent = requiredBy(repository, coordinates).filter((required) => !onPath.has(keyOf(required)));
        for (const required of new Map(absent.map((each) => [keyOf(each), each])).values()) {
          addEntry(repository, draft, required, place);
        }
      }
      if (guessed.length === 0) return;
      const jars = agreeing(guessed.length, 'A JAR does not state its', 'Some JARs do not state their');
      const message = `${jars} Maven coordinates. By name and packages, preimage took ${listed(guessed, 8)}.`;
      draft.warn({ id: 'guessed-coordinates', severity: 'note', message, place: option, fix: EXACT_COORDINATES });
    },
  };
}

export function openRepository(draft: Draft, written: string): RepositoryLookup {
  const place = { argument: `--metadata-repository ${written}` };
  const root = findRequired(draft, written, 'metadata repository', { place });
  return createLookup(readRepository(root, draft.archives.open(root.location)), draft, place);
}
