/** Writes ZIP files with the features, and the faults, that `jar` cannot be asked for. */
import { crc32, deflateRawSync } from 'node:zlib';

export type Files = Record<string, string | Uint8Array>;

export interface ZipOptions {
  stored?: boolean;
  /** Every size and offset goes into the ZIP64 records. */
  zip64?: boolean;
  comment?: string;
  /** The length of an extra field that only the local headers have. */
  localPadding?: number;
  nameEncoding?: BufferEncoding;
  /** Declared for every entry, whatever it holds. */
  declared?: { size?: number; method?: number; flags?: number };
}

function littleEndian(bytes: number, ...values: number[]): Buffer {
  const buffer = Buffer.alloc(values.length * bytes + 8);
  for (const [index, value] of values.entries()) buffer.writeBigUInt64LE(BigInt(value), index * bytes);
  return buffer.subarray(0, values.length * bytes);
}

const u16 = (...values: number[]) => littleEndian(2, ...values);
const u32 = (...values: number[]) => littleEndian(4, ...values);
const u64 = (...values: number[]) => littleEndian(8, ...values);

export function zipOf(files: Files, options: ZipOptions = {}): Buffer {
  const { stored, zip64, comment = '', localPadding = 0, nameEncoding, declared = {} } = options;
  const narrow = (value: number) => (zip64 ? 0xffffffff : value);
  const entries: Buffer[] = [];
  const headers: Buffer[] = [];
  let position = 0;
  for (const [text, content] of Object.entries(files)) {
    const name = Buffer.from(text, nameEncoding);
    const plain = Buffer.from(content);
    const data = stored ? plain : deflateRawSync(plain);
    const { size = plain.length, method = stored ? 0 : 8, flags = 0 } = declared;
    const common = Buffer.concat([u16(45, flags, method, 0, 0x21), u32(crc32(plain))]);
    const padding = Buffer.alloc(localPadding);
    const local = [u32(0x04034b50), common, u32(data.length, size), u16(name.length, localPadding), name, padding];
    const extra = zip64 ? Buffer.concat([u16(0xcafe, 0, 1, 24), u64(size, data.length, position)]) : Buffer.alloc(0);
    const entry = Buffer.concat([...local, data]);
    entries.push(entry);
    headers.push(u32(0x02014b50), u16(45), common, u32(narrow(data.length), narrow(size)));
    headers.push(u16(name.length, extra.length, 0, 0, 0), u32(0, narrow(position)), name, extra);
    position += entry.length;
  }
  const directory = Buffer.concat(headers);
  const count = entries.length;
  const zip64End = [u32(0x06064b50), u64(44), u16(45, 45), u32(0, 0), u64(count, count, directory.length, position)];
  const zip64Locator = [u32(0x07064b50, 0), u64(position + directory.length), u32(1)];
  return Buffer.concat([
    ...entries,
    directory,
    ...(zip64 ? [...zip64End, ...zip64Locator] : []),
    u32(0x06054b50),
    u16(0, 0, count, count),
    u32(narrow(directory.length), narrow(position)),
    u16(comment.length),
    Buffer.from(comment, 'latin1'),
  ]);
}
