/**
 * Images of earlier runs. A question (arguments and options) names one file: a line that lists all that the run read,
 * then the Image. It answers only while every file and variable of that line is the same, and preimage itself too.
 * Entries appear by renaming, so neither two runs nor a kill leave a torn one. A cache that fails is only slower.
 */
import { readdir, readFile, rm, stat, utimes } from 'node:fs/promises';
import { isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { crc32 } from 'node:zlib';
import type { Image } from '../../model/image.ts';
import type { Environment } from '../../model/request.ts';
import type { Input } from '../input/archive/archives.ts';
import { writeAtomically } from './files.ts';
import { type Fingerprint, fingerprintOf, hashOf, stillHolds } from './fingerprint.ts';
import { decodeImage, encodeImage } from './image-document.ts';

/** An Image with all that it was made from. */
export interface Run {
  readonly image: Image;
  inputs(): readonly Input[];
  /** The names of the environment variables that were read. */
  variables(): readonly string[];
  readonly startedAt: number;
}

export interface Cache {
  read(question: unknown): Promise<Image | undefined>;
  write(question: unknown, run: Run): Promise<void>;
}

interface Header {
  readonly fingerprints: readonly Fingerprint[];
  readonly variables: readonly string[];
  /** A hash, as the values may be secrets. */
  readonly values: string;
  readonly checksum: number;
}

const MAX_BYTES = 512_000_000;
const ENTRY = /^[\da-f]{64}\.image(\..*\.tmp)?$/;

/** The code and the profile: one folder when built, and two in the source. */
const OWN_FILES: readonly Input[] = (import.meta.url.endsWith('.ts') ? ['..', '../../model'] : ['.']).map((folder) => ({
  path: fileURLToPath(new URL(folder, import.meta.url)),
  seen: 'tree',
}));

/** Undefined when the cache is turned off, or has no place. */
export function cacheFolder(env: Environment, platform: string = process.platform): string | undefined {
  const { PREIMAGE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA, HOME } = env;
  if (PREIMAGE_CACHE) return PREIMAGE_CACHE === 'off' ? undefined : PREIMAGE_CACHE;
  const usual =
    platform === 'win32' ? LOCALAPPDATA : HOME && join(HOME, platform === 'darwin' ? 'Library/Caches' : '.cache');
  const base = XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : usual;
  return base ? join(base, 'preimage', 'images') : undefined;
}

export function openCache(folder: string, env: Environment, maxBytes = MAX_BYTES): Cache {
  const fileOf = (question: unknown): string => join(folder, `${hashOf([OWN_FILES, question])}.image`);
  const valuesOf = (variables: readonly string[]): string => hashOf(variables.map((name) => env[name] ?? null));

  async function read(file: string): Promise<Image | undefined> {
    const bytes = await readFile(file);
    const split = bytes.indexOf('\n');
    const header: Header = JSON.parse(bytes.toString('utf8', 0, split));
    const document = bytes.subarray(split + 1);
    if (header.values !== valuesOf(header.variables) || !header.fingerprints.every(stillHolds)) return undefined;
    if (header.checksum !== crc32(document)) return undefined;
    await utimes(file, new Date(), new Date()).catch(ignore);
    return decodeImage(document, file, { trusted: true });
  }

  async function write(file: string, run: Run): Promise<void> {
    const document = encodeImage(run.image);
    const variables = run.variables();
    const fingerprints = [...OWN_FILES, ...run.inputs()].map((input) => fingerprintOf(input, run.startedAt));
    if (!fingerprints.every((fingerprint) => fingerprint !== undefined)) return;
    const checksum = document.reduce((sum, piece) => crc32(piece, sum), 0);
    const header: Header = { fingerprints, variables, values: valuesOf(variables), checksum };
    await writeAtomically(file, [`${JSON.stringify(header)}\n`, ...document]);
    await evict(folder, maxBytes);
  }

  return {
    read: (question) => read(fileOf(question)).catch(ignore),
    write: (question, run) => write(fileOf(question), run).catch(ignore),
  };
}

/** Keeps the entries that were used last. What a killed run left behind ages out in the same way. */
async function evict(folder: string, maxBytes: number): Promise<void> {
  const files = (await readdir(folder)).filter((name) => ENTRY.test(name)).map((name) => join(folder, name));
  const entries = await Promise.all(
    files.map((file) =>
      stat(file).then(
        ({ size, mtimeMs }) => [{ file, size, mtimeMs }],
        () => [],
      ),
    ),
  );
  let total = 0;
  for (const { file, size } of entries.flat().sort((a, b) => b.mtimeMs - a.mtimeMs)) {
    total += size;
    if (total > maxBytes) await rm(file, { force: true });
  }
}

function ignore(): undefined {
  return undefined;
}
