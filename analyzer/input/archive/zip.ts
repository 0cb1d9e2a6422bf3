import type { Place } from '../../../model/place.ts';
import { type Bytes, bytesInMemory, sliceOf } from './bytes.ts';
import type { Container } from './container.ts';
import { checkEntrySize, corruptArchive } from './faults.ts';
import { inflate } from './inflate.ts';
import { readZipDirectory, type ZipEntry } from './zip-directory.ts';

const LOCAL_HEADER = { signature: 0x04034b50, size: 30 };
const STORED = 0;
const DEFLATED = 8;
/** Room for the extra field of a local header, so that one read gets both the header and the data. */
const USUAL_EXTRA_BYTES = 64;

export interface Zip extends Container {
  /** An entry for random access. A stored one, such as a JAR in a Spring Boot JAR, is read in place. */
  bytesOf(name: string): Bytes | undefined;
}

export function openZip(bytes: Bytes, path: string): Zip {
  const directory = readZipDirectory(bytes, path);
  const fileEntry = (name: string): ZipEntry | undefined => (name.endsWith('/') ? undefined : directory.entry(name));
  let names: string[] | undefined;
  return {
    path,
    names: () => (names ??= directory.names()),
    has: directory.has,
    sizeOf: (name) => fileEntry(name)?.size,
    read(name) {
      const entry = fileEntry(name);
      return entry && readEntry(bytes, entry, { file: path, entry: name });
    },
    bytesOf(name) {
      const entry = fileEntry(name);
      if (!entry) return undefined;
      const place = { file: path, entry: name };
      if (entry.method !== STORED) return bytesInMemory(readEntry(bytes, entry, place));
      return sliceOf(bytes, entry.position + readLocalHeader(bytes, entry, 0, place).length, entry.compressedSize);
    },
  };
}

function readEntry(bytes: Bytes, entry: ZipEntry, place: Required<Pick<Place, 'file' | 'entry'>>): Buffer {
  const { method, size, compressedSize, position } = entry;
  if (method !== STORED && method !== DEFLATED) {
    throw corruptArchive(place, `uses compression method ${method}, but a JAR's entries are stored or deflated`);
  }
  checkEntrySize(place, Math.max(size, compressedSize), compressedSize);
  const header = readLocalHeader(bytes, entry, place.entry.length + USUAL_EXTRA_BYTES + compressedSize, place);
  const data =
    header.following.length >= compressedSize
      ? header.following.subarray(0, compressedSize)
      : bytes.read(position + header.length, compressedSize);
  return method === STORED ? data : inflate('raw', data, size, place);
}

/** Checks an entry's header, and gives its length and as much of what follows it as `lookAhead` covers. */
function readLocalHeader(
  bytes: Bytes,
  { position, compressedSize, encrypted }: ZipEntry,
  lookAhead: number,
  place: Place,
): { length: number; following: Buffer } {
  if (encrypted) throw corruptArchive(place, 'is encrypted');
  const available = bytes.size - position;
  if (available < LOCAL_HEADER.size) throw corruptArchive(place, 'starts beyond the end of the archive');
  const header = bytes.read(position, Math.min(available, LOCAL_HEADER.size + lookAhead));
  if (header.readUInt32LE(0) !== LOCAL_HEADER.signature) throw corruptArchive(place, 'has a damaged header');
  const length = LOCAL_HEADER.size + header.readUInt16LE(26) + header.readUInt16LE(28);
  if (length + compressedSize > available) throw corruptArchive(place, 'runs beyond the end of the archive');
  return { length, following: header.subarray(length) };
}
