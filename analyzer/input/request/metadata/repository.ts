/**
 * The GraalVM reachability metadata repository. `GROUP/ARTIFACT/index.json` says which folder beside it serves which
 * versions of a library, and an entry is chosen as the build plugins choose it.
 */
import * as z from 'zod';
import { InputError } from '../../../../model/diagnostic.ts';
import type { Place } from '../../../../model/place.ts';
import type { Container } from '../../archive/container.ts';
import { textIn } from '../../archive/text.ts';
import type { Draft } from '../draft.ts';
import { type Found, within } from '../files.ts';
import { javaPattern } from '../java-pattern.ts';
import { findRequired } from '../path-entries.ts';
import { parseJson } from '../syntax/json.ts';
import { validate } from '../syntax/validate.ts';
import { type Catalogue, type Coordinates, coordinatesOf } from './coordinates.ts';
import { addMetadataFolder } from './sources.ts';

const names = z.array(z.string()).optional();

/** Before version 1.0 of the plugins, an index at the root had `module` and `requires`. */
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

interface Repository extends Catalogue {
  readonly root: Found;
  /** The folder that holds the groups: an unpacked repository lies under a hash, and a clone under `metadata/`. */
  readonly prefix: string;
  indexAt(folder: string): readonly IndexEntry[];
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
  return {
    root,
    prefix,
    indexAt,
    groupsOf: (artifact) => artifacts.filter((each) => each.artifact === artifact).map(({ group }) => group),
    packagesOf: (group, artifact) => indexAt(`${group}/${artifact}/`).flatMap((each) => each['allowed-packages'] ?? []),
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

/** The folders of an artifact and of those that it `requires`. */
function foldersFor({ indexAt }: Repository, { group, artifact }: Coordinates): string[] {
  const own = `${group}/${artifact}/`;
  const entries = [...indexAt(own), ...indexAt('').filter(({ module }) => module === `${group}:${artifact}`)];
  const required = entries.flatMap(({ requires = [] }) => requires.map((name) => `${name.replace(':', '/')}/`));
  return [...new Set([own, ...required])];
}

function consult(repository: Repository, draft: Draft, jar: Found, place: Place): void {
  for (const coordinates of coordinatesOf(jar.path, draft.archives.open(jar.location), repository)) {
    for (const folder of foldersFor(repository, coordinates)) {
      const entry = entryFor(repository.indexAt(folder), coordinates.version, place);
      if (!entry?.['metadata-version']) continue;
      const found = within(
        repository.root,
        `${repository.prefix}${folder}${entry['metadata-version']}/`,
        draft.platform,
      );
      addMetadataFolder(draft, found, place);
      draft.usedFiles.push({ role: 'auxiliary', found });
      draft.replay.push(`-H:ConfigurationFileDirectories=${found.path}`);
      if (!entry.override) continue;
      const index = { file: repository.root.path, entry: `${repository.prefix}${folder}index.json` };
      const words = ['--exclude-config', `\\Q${jar.path}\\E`, '^/META-INF/native-image/'];
      draft.replay.push(...draft.apply(words.map((value) => ({ value, place: index }))));
    }
  }
}

export function attachRepository(draft: Draft, written: string): void {
  const place = { argument: `--metadata-repository ${written}` };
  const root = findRequired(draft, written, 'metadata repository', { place });
  const repository = readRepository(root, draft.archives.open(root.location));
  draft.consultRepository = (jar, origin) => consult(repository, draft, jar, origin);
}
