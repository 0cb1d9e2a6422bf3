/** Makes a bundle of a build's inputs, as `native-image --bundle-create,dry-run` does. */
import { posix } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';
import { type Diagnostic, InputError } from '../../../../model/diagnostic.ts';
import { compareText } from '../../../../model/names.ts';
import type { BuildRequest } from '../../../../model/request.ts';
import { MANIFEST_NAME } from '../../archive/manifest.ts';
import type { Draft, UsedFile } from '../draft.ts';
import { readBytes } from '../files.ts';
import { type RequestOptions, withBuild } from '../read-request.ts';
import { withSlashes } from '../syntax/paths.ts';
import { ENTRIES, INPUT_FOLDERS, LAYOUT_VERSION } from './layout.ts';

/** Files only: the launcher would unpack an entry for a folder as a file. */
type Entries = Map<string, Buffer>;
type Pairs = Iterable<[string, string]>;

/** Every entry has the same time, so that the same inputs give the same bytes. */
const ENTRY_TIME = { mtime: new Date(2000, 0, 1), forceDosTimestamp: true };

const MANIFEST = 'Manifest-Version: 1.0\r\nCreated-By: preimage\r\n\r\n';
const PROPERTIES = `BundleFileVersionMajor=${LAYOUT_VERSION.major}
BundleFileVersionMinor=${LAYOUT_VERSION.minor}
ImageBuilt=false
`;

const isUnpacked = ({ found }: UsedFile): boolean => found.kind === 'folder' || found.location.without !== undefined;

/** `a.jar`, then `a_1.jar`. An archive that is unpacked loses its extension. */
function freeName(used: UsedFile, taken: ReadonlySet<string>): string {
  const { name, ext } = posix.parse(withSlashes(used.found.path));
  const extension = isUnpacked(used) && /^\.[jw]ar$/.test(ext) ? '' : ext;
  for (let n = 0; ; n++) {
    const candidate = `${INPUT_FOLDERS[used.role]}${name || 'root'}${n > 0 ? `_${n}` : ''}${extension}`;
    if (!taken.has(candidate)) return candidate;
  }
}

/** Returns the substitutions. */
function copyInputs({ archives, usedFiles }: Draft, entries: Entries): Map<string, string> {
  const substitutions = new Map<string, string>();
  for (const used of usedFiles) {
    const { path, location } = used.found;
    if (substitutions.has(path)) continue;
    const copy = freeName(used, new Set(substitutions.values()));
    substitutions.set(path, copy);
    if (isUnpacked(used)) {
      const container = archives.open(location);
      // With `-cp .`, the bundle of an earlier run would otherwise end up inside each new one.
      const names = container.names().filter((name) => !name.endsWith('.nib'));
      for (const name of names) {
        const bytes = container.read(name);
        if (bytes) entries.set(`${copy}/${name}`, bytes);
      }
    } else entries.set(copy, readBytes(archives, location));
  }
  return substitutions;
}

function runArguments({ mainModule, mainClass }: BuildRequest): string[] {
  const names = [mainModule, mainClass].flatMap((name) => name?.value ?? []);
  return mainModule ? ['-m', names.join('/')] : names;
}

const json = (value: unknown): Buffer => Buffer.from(`${JSON.stringify(value, null, 2)}\n`);
const sorted = (pairs: Pairs): [string, string][] => [...new Map(pairs)].sort(([a], [b]) => compareText(a, b));
const pathMap = (pairs: Pairs): Buffer => json(sorted(pairs).map(([src, dst]) => ({ src, dst })));

function entriesOf(draft: Draft, request: BuildRequest): Entries {
  const canonical: Pairs = draft.usedFiles.map(({ found, written }) => [written ?? found.path, found.path]);
  const entries: Entries = new Map([
    [MANIFEST_NAME, Buffer.from(MANIFEST)],
    [ENTRIES.properties, Buffer.from(PROPERTIES)],
    [ENTRIES.arguments, json(draft.replay)],
    [ENTRIES.environment, json(sorted(draft.environment).map(([key, val]) => ({ key, val })))],
    [ENTRIES.canonicalizations, pathMap(canonical)],
  ]);
  if (!request.sharedLibrary) entries.set(ENTRIES.runArguments, json(runArguments(request)));
  entries.set(ENTRIES.substitutions, pathMap(copyInputs(draft, entries)));
  return entries;
}

function zipOf(entries: Entries): Promise<Buffer> {
  const zip = new ZipFile();
  for (const [name, bytes] of entries) {
    if (name.split(/[\\/]/).includes('..')) {
      throw new InputError({ id: 'unsafe-entry', message: `${name} would be outside its folder once unpacked.` });
    }
    // Nearly all the bytes are JARs, which would hardly shrink, and which can be read in place when they are stored.
    zip.addBuffer(bytes, name, { ...ENTRY_TIME, compress: false });
  }
  zip.end();
  return buffer(zip.outputStream);
}

export interface CreatedBundle {
  readonly bytes: Buffer;
  readonly inputs: number;
  readonly warnings: readonly Diagnostic[];
}

/** With `--bundle-apply` among the arguments, the new bundle derives from that one. */
export function createBundle(args: readonly string[], options: RequestOptions = {}): Promise<CreatedBundle> {
  return withBuild(args, options, async (request, draft) => ({
    bytes: await zipOf(entriesOf(draft, request)),
    inputs: new Set(draft.usedFiles.map(({ found }) => found.path)).size,
    warnings: [...request.warnings, ...request.gaps],
  }));
}
