/**
 * Finds a member among its class's without decoding their names. Only those characters count that a string and
 * modified UTF-8 spell alike.
 */

const MASK = 0xffffff;

export function hashName(name: string): number {
  let hash = 0;
  for (let i = 0; i < name.length; i++) {
    const unit = name.charCodeAt(i);
    if (unit > 0 && unit < 0x80) hash = (hash * 31 + unit) & MASK;
  }
  return hash;
}

export function hashEncodedName(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) if (bytes[at] < 0x80) hash = (hash * 31 + bytes[at]) & MASK;
  return hash;
}
