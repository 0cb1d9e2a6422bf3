import { isUtf8 } from 'node:buffer';

/**
 * The text of a file, however it was saved: UTF-8 or UTF-16 with or without a byte-order mark, and Latin-1 when it is
 * neither. Every line ends in `\n`.
 */
export function decodeText(bytes: Buffer): string {
  return decode(bytes)
    .replace(/^\ufeff/, '')
    .replace(/\r\n?/g, '\n');
}

function decode(bytes: Buffer): string {
  const order = utf16ByteOrder(bytes);
  if (order === undefined) return isUtf8(bytes) ? bytes.toString('utf8') : withoutUtf8Mark(bytes.toString('latin1'));
  const units = bytes.subarray(0, bytes.length & ~1);
  return (order === 'little' ? units : Buffer.from(units).swap16()).toString('utf16le');
}

function withoutUtf8Mark(latin1: string): string {
  return latin1.replace(/^\xef\xbb\xbf/, '');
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
