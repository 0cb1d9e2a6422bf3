/**
 * The names and descriptors of class files, each kept once. Thousands of constant pools spell `java/lang/String`. With
 * one string for all of them, nothing is decoded twice, and a `Map` finds the string without hashing it again.
 */

const FNV_OFFSET = 0x811c9dc5 | 0;
const FNV_PRIME = 0x01000193;

/** A hash table with open addressing, from bytes to the text that they stand for. */
class SymbolTable {
  /** Pairs of a hash and one more than an index into `texts`. */
  private cells = new Int32Array(1 << 16);
  private readonly texts: string[] = [];

  /** `slash` is the character that stands for `/` in the texts. */
  constructor(private readonly slash: string) {}

  intern(bytes: Buffer, start: number, end: number): string {
    let hash = FNV_OFFSET;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], FNV_PRIME);
    const { cells } = this;
    const mask = cells.length - 2;
    for (let cell = (hash >> 4) & mask; cells[cell + 1] !== 0; cell = (cell + 2) & mask) {
      if (cells[cell] !== hash) continue;
      const text = this.texts[cells[cell + 1] - 1];
      if (this.spells(text, bytes, start, end)) return text;
    }
    const decoded = decodeModifiedUtf8(bytes, start, end);
    const text = this.slash === '/' ? decoded : decoded.split('/').join(this.slash);
    // Only ASCII can be compared with bytes.
    if (text.length === end - start) this.add(hash, text);
    return text;
  }

  private spells(text: string, bytes: Buffer, start: number, end: number): boolean {
    if (text.length !== end - start) return false;
    const slash = this.slash.charCodeAt(0);
    for (let at = start; at < end; at++) {
      if (text.charCodeAt(at - start) !== (bytes[at] === SLASH ? slash : bytes[at])) return false;
    }
    return true;
  }

  private add(hash: number, text: string): void {
    const count = this.texts.push(text);
    insert(this.cells, hash, count);
    if (4 * count < this.cells.length) return;
    const old = this.cells;
    this.cells = new Int32Array(2 * old.length);
    for (let cell = 0; cell < old.length; cell += 2)
      if (old[cell + 1] !== 0) insert(this.cells, old[cell], old[cell + 1]);
  }
}

const SLASH = '/'.charCodeAt(0);

function insert(cells: Int32Array, hash: number, value: number): void {
  const mask = cells.length - 2;
  let cell = (hash >> 4) & mask;
  while (cells[cell + 1] !== 0) cell = (cell + 2) & mask;
  cells[cell] = hash;
  cells[cell + 1] = value;
}

/** Texts as they are written. */
export const SYMBOLS = new SymbolTable('/');
/** Gives the binary name for an internal name: `java.lang.String` for `java/lang/String`. */
export const CLASS_NAMES = new SymbolTable('.');

/** Unlike UTF-8, it encodes each UTF-16 unit on its own, and U+0000 in two bytes. */
export function decodeModifiedUtf8(bytes: Buffer, start: number, end: number): string {
  let at = start;
  while (at < end && bytes[at] < 0x80) at++;
  let text = bytes.toString('latin1', start, at);
  while (at < end) {
    let unit = bytes[at++];
    if (unit >= 0xe0) unit = ((unit & 0x0f) << 12) | ((bytes[at++] & 0x3f) << 6) | (bytes[at++] & 0x3f);
    else if (unit >= 0x80) unit = ((unit & 0x1f) << 6) | (bytes[at++] & 0x3f);
    text += String.fromCharCode(unit);
  }
  return text;
}
