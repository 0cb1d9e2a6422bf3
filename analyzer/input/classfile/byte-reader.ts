/** The bytes are not a well-formed class file. Whoever read them adds the name of the file. */
export class ClassFormatError extends Error {
  override readonly name = 'ClassFormatError';
}

/** For what is only for display, or is reported by whoever needs it whole. */
export function unlessMalformed<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof ClassFormatError) return undefined;
    throw error;
  }
}

/** A big-endian cursor that never reads past its end. */
export class ByteReader {
  constructor(
    readonly bytes: Buffer,
    public at = 0,
    readonly end = bytes.length,
  ) {}

  /** Returns the position before the skip. */
  skip(length: number): number {
    const start = this.at;
    this.at += length;
    if (this.at > this.end) throw new ClassFormatError('it ends too early');
    return start;
  }

  u1(): number {
    return this.bytes[this.skip(1)];
  }

  u2(): number {
    const at = this.skip(2);
    return (this.bytes[at] << 8) | this.bytes[at + 1];
  }

  u4(): number {
    return s4(this.bytes, this.skip(4)) >>> 0;
  }

  /** A two-byte count, then that many items. */
  list<T>(item: () => T): T[] {
    const items: T[] = [];
    for (let count = this.u2(); count > 0; count--) items.push(item());
    return items;
  }
}

export function u2(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 8) | bytes[at + 1];
}

export function s2(bytes: Uint8Array, at: number): number {
  return ((bytes[at] << 24) >> 16) | bytes[at + 1];
}

export function s4(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
}
