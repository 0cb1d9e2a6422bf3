/** The central directory of a ZIP file, after sections 4.3 and 4.5.3 of PKWARE's APPNOTE. */
import { LIMITS } from '../../../model/limits.ts';
import type { Bytes } from './bytes.ts';
import { corruptArchive, limitExceeded } from './faults.ts';

const END = { signature: 0x06054b50, size: 22, longestComment: 0xffff };
const ZIP64_LOCATOR = { signature: 0x07064b50, size: 20 };
const ZIP64_END = { signature: 0x06064b50, size: 56 };
const CENTRAL_HEADER = { signature: 0x02014b50, size: 46 };
const ZIP64_EXTRA_TAG = 1;
const SEE_ZIP64_EXTRA = 0xffffffff;

export interface ZipEntry {
  readonly method: number;
  readonly encrypted: boolean;
  readonly size: number;
  readonly compressedSize: number;
  /** Where its local header starts in the file. */
  readonly position: number;
}

export interface ZipDirectory {
  names(): string[];
  has(name: string): boolean;
  entry(name: string): ZipEntry | undefined;
}

interface Extent {
  readonly start: number;
  readonly size: number;
  /** The length of what precedes the archive, such as a launch script, where its offsets do not count that. */
  readonly prefix: number;
}

export function readZipDirectory(bytes: Bytes, file: string): ZipDirectory {
  const { start, size, prefix } = findDirectory(bytes, file);
  if (size > LIMITS.indexBytes) {
    throw limitExceeded({ file }, `has a directory of ${size} bytes, and the limit is ${LIMITS.indexBytes}`);
  }
  const directory = bytes.read(start, size);
  const headers = indexHeaders(directory, file);
  return {
    names: () => [...headers.keys()],
    has: (name) => headers.has(name),
    entry(name) {
      const header = headers.get(name);
      return header === undefined ? undefined : decodeEntry(directory, header, prefix);
    },
  };
}

function findDirectory(bytes: Bytes, file: string): Extent {
  // Few archives have a comment, so the short tail nearly always does.
  for (const wanted of [END.size, END.size + END.longestComment]) {
    const tailStart = Math.max(0, bytes.size - wanted);
    const tail = bytes.read(tailStart, bytes.size - tailStart);
    for (let at = tail.length - END.size; at >= 0; at--) {
      if (tail.readUInt32LE(at) !== END.signature) continue;
      const end = tailStart + at;
      const extent =
        zip64Extent(bytes, end) ?? extentBefore(end, tail.readUInt32LE(at + 12), tail.readUInt32LE(at + 16));
      const endsTheFile = end + END.size + tail.readUInt16LE(at + 20) === bytes.size;
      // An archive with bytes both before and after it is most likely a JAR stored within a truncated one.
      if (isDirectory(bytes, extent) && (endsTheFile || (extent.size > 0 && extent.prefix === 0))) return extent;
    }
  }
  throw corruptArchive({ file }, whyUnreadable(bytes));
}

function extentBefore(end: number, size: number, declaredStart: number): Extent {
  return { start: end - size, size, prefix: end - size - declaredStart };
}

function zip64Extent(bytes: Bytes, end: number): Extent | undefined {
  const locator = end - ZIP64_LOCATOR.size;
  if (!hasSignature(bytes, locator, ZIP64_LOCATOR.signature)) return undefined;
  // A prefix makes the declared position wrong; the record is then right before its locator.
  const position = [readUInt64(bytes.read(locator + 8, 8), 0), locator - ZIP64_END.size].find(
    (candidate) => candidate + ZIP64_END.size <= locator && hasSignature(bytes, candidate, ZIP64_END.signature),
  );
  if (position === undefined) return undefined;
  const record = bytes.read(position, ZIP64_END.size);
  return extentBefore(position, readUInt64(record, 40), readUInt64(record, 48));
}

function isDirectory(bytes: Bytes, { start, size, prefix }: Extent): boolean {
  return prefix >= 0 && (size === 0 || hasSignature(bytes, start, CENTRAL_HEADER.signature));
}

function hasSignature(bytes: Bytes, position: number, signature: number): boolean {
  return position >= 0 && position + 4 <= bytes.size && bytes.read(position, 4).readUInt32LE(0) === signature;
}

function whyUnreadable(bytes: Bytes): string {
  if (bytes.size === 0) return 'is empty, and so not a JAR';
  const head = bytes.read(0, Math.min(bytes.size, 64)).toString('latin1');
  if (head.startsWith('PK') || head.startsWith('JM')) return 'is truncated or damaged: its ZIP directory is missing';
  if (head.startsWith('version https://git-lfs')) return 'is a Git LFS pointer, not a JAR: run `git lfs pull`';
  if (head.trimStart().startsWith('<')) return 'is an HTML or XML document, not a JAR';
  return 'is not a JAR: it has no ZIP directory';
}

/** The position of each entry's header by its name. Of two entries with one name the last counts, as in the JDK. */
function indexHeaders(directory: Buffer, file: string): Map<string, number> {
  const headers = new Map<string, number>();
  const view = new DataView(directory.buffer, directory.byteOffset, directory.length);
  let at = 0;
  while (at + CENTRAL_HEADER.size <= directory.length && view.getUint32(at, true) === CENTRAL_HEADER.signature) {
    const nameStart = at + CENTRAL_HEADER.size;
    const nameEnd = nameStart + view.getUint16(at + 28, true);
    const name = directory.toString('utf8', nameStart, nameEnd);
    headers.set(name.includes('\ufffd') ? directory.toString('latin1', nameStart, nameEnd) : name, at);
    at = nameEnd + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
  }
  if (at !== directory.length) {
    throw corruptArchive({ file }, `has a damaged ZIP directory, after ${headers.size} entries`);
  }
  return headers;
}

function decodeEntry(directory: Buffer, header: number, prefix: number): ZipEntry {
  let wide: number[] | undefined;
  const field = (offset: number): number => {
    const value = directory.readUInt32LE(header + offset);
    if (value !== SEE_ZIP64_EXTRA) return value;
    wide ??= zip64Values(directory, header);
    return wide.shift() ?? value;
  };
  return {
    method: directory.readUInt16LE(header + 10),
    encrypted: (directory[header + 8] & 1) !== 0,
    // The order matters: it is that of the values in the ZIP64 field.
    size: field(24),
    compressedSize: field(20),
    position: prefix + field(42),
  };
}

function zip64Values(directory: Buffer, header: number): number[] {
  const start = header + CENTRAL_HEADER.size + directory.readUInt16LE(header + 28);
  const extra = directory.subarray(start, start + directory.readUInt16LE(header + 30));
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== ZIP64_EXTRA_TAG) continue;
    const values = extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
    return Array.from({ length: values.length >> 3 }, (_, index) => readUInt64(values, index * 8));
  }
  return [];
}

function readUInt64(buffer: Buffer, offset: number): number {
  return Number(buffer.readBigUInt64LE(offset));
}
