export function pack(value: unknown): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(value));
}
export function unpack(bytes: Uint8Array): unknown {
  return JSON.parse(new TextDecoder().decode(bytes));
}
