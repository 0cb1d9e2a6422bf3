/** Undoes `jlink --compress`. Each round of compression puts a header before the content, and they may be stacked. */
import type { Place } from '../../../model/place.ts';
import { checkEntrySize, corruptArchive } from './faults.ts';
import { inflate } from './inflate.ts';
import type { JimageIndex } from './jimage-index.ts';

const HEADER = { magic: 0xcafefafa, size: 29, uncompressedSizeAt: 12, decompressorAt: 20 };
const MAX_ROUNDS = 4;

export function decompressResource(stored: Buffer, index: JimageIndex, place: Place): Buffer {
  let content = stored;
  for (let round = 0; round < MAX_ROUNDS && content.length >= HEADER.size; round++) {
    const header = new DataView(content.buffer, content.byteOffset, HEADER.size);
    if (header.getUint32(0, index.littleEndian) !== HEADER.magic) break;
    const size = Number(header.getBigUint64(HEADER.uncompressedSizeAt, index.littleEndian));
    const decompressor = index.stringBytesAt(header.getUint32(HEADER.decompressorAt, index.littleEndian)).toString();
    const data = content.subarray(HEADER.size);
    checkEntrySize(place, size, data.length);
    if (decompressor === 'zip') content = inflate('zlib', data, size, place);
    else if (decompressor === 'compact-cp') content = restoreSharedStrings(data, size, index, place);
    else throw corruptArchive(place, `is compressed in the unknown way "${decompressor}"`);
  }
  return content;
}

const TAG = { utf8: 1, long: 5, double: 6, sharedString: 23, sharedDescriptor: 25 };
/** The bytes that follow the tag of each constant that is kept as it is. */
const CONSTANT_SIZES: Readonly<Record<number, number | undefined>> = {
  3: 4,
  4: 4,
  5: 8,
  6: 8,
  7: 2,
  8: 2,
  9: 4,
  10: 4,
  11: 4,
  12: 4,
  15: 3,
  16: 2,
  17: 4,
  18: 4,
  19: 2,
  20: 2,
};
const POOL_START = 10;

/** Rebuilds a class file whose constant pool had its strings moved to the string table of the jimage. */
function restoreSharedStrings(data: Buffer, size: number, index: JimageIndex, place: Place): Buffer {
  const output = Buffer.alloc(size);
  let at = 0;
  let written = 0;

  function damaged(): Error {
    return corruptArchive(place, 'has a damaged constant pool of shared strings');
  }

  function take(length: number): Buffer {
    if (length < 0 || at + length > data.length) throw damaged();
    at += length;
    return data.subarray(at - length, at);
  }

  function write(bytes: Uint8Array): void {
    if (written + bytes.length > size) throw damaged();
    output.set(bytes, written);
    written += bytes.length;
  }

  /** With the top bit set, the next two give the length in bytes. Otherwise there are four. */
  function takeNumber(): number {
    const [first] = take(1);
    const [length, high] = first & 0x80 ? [(first >> 5) & 3, first & 0x1f] : [4, first];
    return take(length - 1).reduce((value, byte) => value * 256 + byte, high);
  }

  function takeString(): string {
    return index.stringBytesAt(takeNumber()).toString('latin1');
  }

  /** A descriptor is shared without its class names, which follow as a package and a simple name for each `L`. */
  function takeDescriptor(): string {
    const outline = takeString();
    const end = takeNumber() + at;
    const descriptor = outline.replaceAll('L', () => {
      const packageName = takeString();
      return `L${packageName && `${packageName}/`}${takeString()}`;
    });
    if (at !== end) throw damaged();
    return descriptor;
  }

  function writeUtf8(latin1: string): void {
    write(Uint8Array.of(TAG.utf8, latin1.length >> 8, latin1.length));
    write(Buffer.from(latin1, 'latin1'));
  }

  write(take(POOL_START));
  for (let slot = 1, count = data.readUInt16BE(POOL_START - 2); slot < count; slot++) {
    const [tag] = take(1);
    if (tag === TAG.sharedString) writeUtf8(takeString());
    else if (tag === TAG.sharedDescriptor) writeUtf8(takeDescriptor());
    else if (tag === TAG.utf8) writeUtf8(take(take(2).readUInt16BE(0)).toString('latin1'));
    else write(Uint8Array.of(tag, ...take(CONSTANT_SIZES[tag] ?? -1)));
    if (tag === TAG.long || tag === TAG.double) slot++;
  }
  write(take(data.length - at));
  return output.subarray(0, written);
}
