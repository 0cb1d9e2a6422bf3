import { isUtf8 } from 'node:buffer';
import type { Container } from './container.ts';

const MULTIBYTE_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/**
 * The text of a file, however it was saved: UTF-8 or UTF-16 with or without a byte-order mark, and Latin-1 where it is
 * neither. Every line ends in `\n`.
 */
export function decodeText(bytes: Buffer): string {
  return decode(bytes)
    .replace(/^\ufeff/, '')
    .replace(/\r\n?/g, '\n');
}

/** Empty when there is no such entry. */
export function textIn(container: Container, name: string): string {
  return decodeText(container.read(name) ?? Buffer.alloc(0));
}

export type Encoding = 'UTF-8' | 'UTF-8 with a byte-order mark' | 'UTF-16' | 'Latin-1';

/** Plain ASCII counts as UTF-8. */
export function encodingOf(bytes: Buffer): Encoding {
  if (utf16ByteOrder(bytes)) return 'UTF-16';
  if (bytes.toString('utf8', 0, 3) === '\ufeff') return 'UTF-8 with a byte-order mark';
  return isUtf8(bytes) ? 'UTF-8' : 'Latin-1';
}

function decode(bytes: Buffer): string {
  const order = utf16ByteOrder(bytes);
  if (order === undefined) return isUtf8(bytes) ? bytes.toString('utf8') : decodeMixed(bytes);
  const units = bytes.subarray(0, bytes.length & ~1);
  return (order === 'little' ? units : Buffer.from(units).swap16()).toString('utf16le');
}

/** One Latin-1 character that was pasted into a UTF-8 file must not spoil the others. */
function decodeMixed(bytes: Buffer): string {
  return bytes.toString('latin1').replace(MULTIBYTE_SEQUENCE, (latin1) => {
    const sequence = Buffer.from(latin1, 'latin1');
    return isUtf8(sequence) ? sequence.toString('utf8') : latin1;
  });
}

/** Undefined when the text is not UTF-16. Without a mark, the zero halves of ASCII characters give it away. */
export function utf16ByteOrder(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'little';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'big';
  const sample = bytes.subarray(0, 256);
  const zeros = [0, 0];
  for (let at = sample.indexOf(0); at >= 0; at = sample.indexOf(0, at + 1)) zeros[at & 1]++;
  if (Math.max(...zeros) * 8 <= sample.length) return undefined;
  return zeros[1] > zeros[0] ? 'little' : 'big';
}
