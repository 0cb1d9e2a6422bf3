/**
 * JSON, rearranged so that it gzips to less and is read faster:
 *
 * - A long list of objects becomes one list for each key, which puts like next to like.
 * - A long list of integers is taken out and stored as four planes, one for each byte, as the high bytes hardly vary.
 *   Where the differences of its numbers are smaller than they are, as in a list that is mostly sorted, it holds those.
 *
 * The layout is the length of the JSON in four bytes, the JSON, and then the planes.
 */

type Row = Record<string, unknown>;

/** Stands in the JSON for a list of objects. A row that lacks a key has null there. */
interface Table {
  readonly length: number;
  readonly columns: Readonly<Record<string, readonly unknown[]>>;
}

/** Stands in the JSON for a list of integers. */
interface Integers {
  readonly start: number;
  readonly length: number;
  readonly differences: boolean;
}

const HEADER = 4;
const PLANES = 4;
const SHORTEST_LIST = 256;
/** The difference of two such numbers still fits four bytes. */
const LIMIT = 2 ** 30;

/** Small numbers of either sign become small unsigned ones. */
const zigzag = (value: number): number => (value << 1) ^ (value >> 31);
const unzigzag = (value: number): number => (value >>> 1) ^ -(value & 1);

function isObject(value: unknown): value is Row {
  return typeof value === 'object' && value !== null;
}

function isRow(value: unknown): value is Row {
  return isObject(value) && !Array.isArray(value) && !Object.values(value).includes(null);
}

function isSmallInteger(value: unknown): value is number {
  return Number.isInteger(value) && Math.abs(value as number) < LIMIT;
}

export function pack(value: unknown): Uint8Array[] {
  const planes: Uint8Array[] = [];
  let start = 0;
  const takeOut = (values: readonly number[]): Integers => {
    const steps = values.map((each, index) => each - (values[index - 1] ?? 0));
    const integers = { start, length: values.length, differences: bitsIn(steps) < bitsIn(values) };
    planes.push(planesOf(integers.differences ? steps : values));
    start += PLANES * values.length;
    return integers;
  };
  const json = JSON.stringify(value, (_, item: unknown) => {
    if (!Array.isArray(item) || item.length < SHORTEST_LIST) return item;
    if (item.every(isSmallInteger)) return { $integers: takeOut(item) };
    return item.every(isRow) ? { $table: tableOf(item) } : item;
  });
  const text = new TextEncoder().encode(json);
  const header = new DataView(new ArrayBuffer(HEADER));
  header.setUint32(0, text.length);
  return [new Uint8Array(header.buffer), text, ...planes];
}

function tableOf(rows: readonly Row[]): Table {
  const keys = [...new Set(rows.flatMap(Object.keys))];
  return { length: rows.length, columns: Object.fromEntries(keys.map((key) => [key, rows.map((row) => row[key])])) };
}

function bitsIn(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + 32 - Math.clz32(zigzag(value)), 0);
}

function planesOf(values: readonly number[]): Uint8Array {
  const planes = new Uint8Array(PLANES * values.length);
  for (let plane = 0, at = 0; plane < PLANES; plane++) {
    for (const value of values) planes[at++] = zigzag(value) >>> (8 * plane);
  }
  return planes;
}

export function unpack(bytes: Uint8Array): unknown {
  const end = HEADER + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0);
  // A reviver would be called for every string, and take several times as long.
  const restore = (value: Row): unknown => {
    if (isObject(value.$integers)) return readIntegers(bytes.subarray(end), value.$integers as Row & Integers);
    for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      const child = value[key];
      if (isObject(child)) value[key] = restore(child);
    }
    return isObject(value.$table) ? rowsOf(value.$table as Row & Table) : value;
  };
  return restore(JSON.parse(new TextDecoder().decode(bytes.subarray(HEADER, end))));
}

function rowsOf({ length, columns }: Table): Row[] {
  const rows = Array.from({ length }, (): Row => ({}));
  for (const [key, values] of Object.entries(columns)) {
    for (let index = 0; index < length; index++) if (values[index] !== null) rows[index][key] = values[index];
  }
  return rows;
}

function readIntegers(planes: Uint8Array, { start, length, differences }: Integers): number[] {
  const values: number[] = [];
  for (let at = start, previous = 0; at < start + length; at++) {
    let stored = 0;
    for (let plane = 0; plane < PLANES; plane++) stored |= planes[at + plane * length] << (8 * plane);
    previous = unzigzag(stored) + (differences ? previous : 0);
    values.push(previous);
  }
  return values;
}
