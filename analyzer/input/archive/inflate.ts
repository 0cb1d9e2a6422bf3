import { constants, inflateRawSync, inflateSync } from 'node:zlib';
import type { Place } from '../../../model/place.ts';
import { corruptArchive } from './faults.ts';

/** Decompresses data whose size is known, and never produces more than that. */
export function inflate(format: 'raw' | 'zlib', data: Buffer, size: number, place: Place): Buffer {
  // With one spare byte, zlib finishes in a single pass and its output is not copied.
  const options = { chunkSize: Math.max(size + 1, constants.Z_MIN_CHUNK), maxOutputLength: size + 1 };
  let inflated: Buffer;
  try {
    inflated = format === 'raw' ? inflateRawSync(data, options) : inflateSync(data, options);
  } catch (error) {
    const cause =
      error instanceof RangeError ? `it holds more than the declared ${size} bytes` : (error as Error).message;
    throw corruptArchive(place, `cannot be decompressed: ${cause}`);
  }
  if (inflated.length !== size) throw corruptArchive(place, `holds ${inflated.length} bytes, but declares ${size}`);
  return inflated;
}
