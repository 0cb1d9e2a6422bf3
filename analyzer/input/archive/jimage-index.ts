/**
 * The index of a jimage: a header, a perfect hash table in two arrays, the attributes of each location, and strings.
 * A location is named `/module/parent/base.extension`.
 */
import { append } from '../../../model/collections.ts';
import { LIMITS } from '../../../model/limits.ts';
import type { Bytes } from './bytes.ts';
import { corruptArchive, limitExceeded } from './faults.ts';

const MAGIC = 0xcafedada;
const MAJOR_VERSION = 1;
const HEADER_SIZE = 28;
const FNV_PRIME = 0x01000193;
const ATTRIBUTE = { end: 0, module: 1, parent: 2, base: 3, extension: 4, offset: 5, compressed: 6, size: 7 };

export interface JimageLocation {
  readonly module: string;
  /** Within the module. */
  readonly name: string;
  /** Where its content starts in the file. */
  readonly position: number;
  /** Zero when it is stored as it is. */
  readonly compressedSize: number;
  readonly size: number;
}

export interface JimageIndex {
  /** A jimage has the byte order of the machine that it is for. */
  readonly littleEndian: boolean;
  find(fullName: string): JimageLocation | undefined;
  locationAt(offset: number): JimageLocation;
  /** The offsets of all locations by their module. Unlike `find`, it visits the whole index. */
  offsetsByModule(): Map<string, number[]>;
  /** In modified UTF-8, as in a class file. */
  stringBytesAt(offset: number): Buffer;
}

export function readJimageIndex(bytes: Bytes, file: string): JimageIndex {
  const { littleEndian, slots, locationsSize, indexSize } = readHeader(bytes, file);
  const index = bytes.read(0, indexSize);
  const table = new DataView(index.buffer, index.byteOffset + HEADER_SIZE, slots * 8);
  const redirectAt = (slot: number): number => table.getInt32(slot * 4, littleEndian);
  const offsetAt = (slot: number): number => table.getUint32((slots + slot) * 4, littleEndian);
  const locations = index.subarray(HEADER_SIZE + slots * 8, HEADER_SIZE + slots * 8 + locationsSize);
  const strings = index.subarray(HEADER_SIZE + slots * 8 + locationsSize);
  const decoded = new Map<number, string>();

  function stringBytesAt(offset: number): Buffer {
    return strings.subarray(offset, Math.max(offset, strings.indexOf(0, offset)));
  }

  function stringAt(offset: number): string {
    let text = decoded.get(offset);
    if (text === undefined) {
      text = stringBytesAt(offset).toString();
      decoded.set(offset, text);
    }
    return text;
  }

  /** Each attribute is a byte with its kind and length, then a big-endian value. */
  function attributesAt(offset: number): number[] {
    const attributes = [0, 0, 0, 0, 0, 0, 0, 0];
    for (let at = offset; at < locations.length && locations[at] >> 3 !== ATTRIBUTE.end; ) {
      const kind = locations[at] >> 3;
      const end = Math.min(at + 2 + (locations[at] & 7), locations.length);
      let value = 0;
      for (at++; at < end; at++) value = value * 256 + locations[at];
      if (kind < attributes.length) attributes[kind] = value;
    }
    return attributes;
  }

  function locationAt(offset: number): JimageLocation {
    const attributes = attributesAt(offset);
    const parent = stringAt(attributes[ATTRIBUTE.parent]);
    const extension = stringAt(attributes[ATTRIBUTE.extension]);
    return {
      module: stringAt(attributes[ATTRIBUTE.module]),
      name: `${parent && `${parent}/`}${stringAt(attributes[ATTRIBUTE.base])}${extension && `.${extension}`}`,
      position: indexSize + attributes[ATTRIBUTE.offset],
      compressedSize: attributes[ATTRIBUTE.compressed],
      size: attributes[ATTRIBUTE.size],
    };
  }

  function find(fullName: string): JimageLocation | undefined {
    const redirect = slots === 0 ? 0 : redirectAt(hash(fullName, FNV_PRIME) % slots);
    const slot = redirect < 0 ? -1 - redirect : hash(fullName, redirect) % slots;
    if (redirect === 0 || slot >= slots) return undefined;
    // The table is perfect only for the names that it holds: any other name lands on a stranger.
    const location = locationAt(offsetAt(slot));
    return fullName === `${location.module && `/${location.module}/`}${location.name}` ? location : undefined;
  }

  function offsetsByModule(): Map<string, number[]> {
    const groups = new Map<string, number[]>();
    for (let slot = 0; slot < slots; slot++) {
      const module = stringAt(attributesAt(offsetAt(slot))[ATTRIBUTE.module]);
      append(groups, module, offsetAt(slot));
    }
    return groups;
  }

  return { littleEndian, find, locationAt, offsetsByModule, stringBytesAt };
}

interface Header {
  readonly littleEndian: boolean;
  readonly slots: number;
  readonly locationsSize: number;
  readonly indexSize: number;
}

function readHeader(bytes: Bytes, file: string): Header {
  if (bytes.size < HEADER_SIZE) throw corruptArchive({ file }, 'is too short to be a jimage');
  const header = bytes.read(0, HEADER_SIZE);
  const littleEndian = header.readUInt32LE(0) === MAGIC;
  const word = (at: number): number => (littleEndian ? header.readUInt32LE(at * 4) : header.readUInt32BE(at * 4));
  if (word(0) !== MAGIC) throw corruptArchive({ file }, 'is not a jimage');
  const major = word(1) >>> 16;
  if (major !== MAJOR_VERSION) {
    throw corruptArchive({ file }, `is a jimage of version ${major}, and only version ${MAJOR_VERSION} is known`);
  }
  const [slots, locationsSize, stringsSize] = [word(4), word(5), word(6)];
  const indexSize = HEADER_SIZE + slots * 8 + locationsSize + stringsSize;
  if (indexSize > bytes.size) throw corruptArchive({ file }, 'is truncated: its index is incomplete');
  if (indexSize > LIMITS.indexBytes) {
    throw limitExceeded({ file }, `has an index of ${indexSize} bytes, and the limit is ${LIMITS.indexBytes}`);
  }
  return { littleEndian, slots, locationsSize, indexSize };
}

/** 32-bit FNV-1 over the name in modified UTF-8, without the sign bit. */
function hash(name: string, seed: number): number {
  let value = seed;
  for (let at = 0; at < name.length; at++) {
    const unit = name.charCodeAt(at);
    if (unit > 0 && unit < 0x80) value = Math.imul(value, FNV_PRIME) ^ unit;
    else for (const byte of encodeWideUnit(unit)) value = Math.imul(value, FNV_PRIME) ^ byte;
  }
  return value & 0x7fffffff;
}

function encodeWideUnit(unit: number): number[] {
  const last = 0x80 | (unit & 0x3f);
  return unit < 0x800 ? [0xc0 | (unit >> 6), last] : [0xe0 | (unit >> 12), 0x80 | ((unit >> 6) & 0x3f), last];
}
