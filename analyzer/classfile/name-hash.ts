/**
 * Finds a member among its class's without decoding their names. Only printable ASCII counts, which a string and
 * modified UTF-8 spell alike.
 */

export function hashName(name: string): number {
  let hash = 0;
  for (let i = 0; i < name.length; i++) hash = mix(hash, name.charCodeAt(i));
  return hash;
}

export function hashEncodedName(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = mix(hash, bytes[at]);
  return hash;
}

function mix(hash: number, unit: number): number {
  return unit > 0 && unit < 0x80 ? (Math.imul(hash, 31) + unit) & 0x3fffffff : hash;
}
