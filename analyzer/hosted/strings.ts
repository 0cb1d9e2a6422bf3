/** A string is a JavaScript string. The JDK's code sees it as it does on the JVM: as Latin-1 or UTF-16 bytes. */
import { instanceFieldsOf } from './layout.ts';
import { JavaObject } from './values.ts';

const LATIN1 = 0;
const UTF16 = 1;

/** The fields `coder` and `value` of a string. */
export function coderOf(text: string): number {
  return /[\u0100-\uffff]/.test(text) ? UTF16 : LATIN1;
}

export function bytesOf(text: string): number[] {
  return [...new Int8Array(Buffer.from(text, coderOf(text) === UTF16 ? 'utf16le' : 'latin1'))];
}

/** The text of a `String` that interpreted code has constructed, if all its bytes are known. */
export function textOf({ type, slots }: JavaObject): string | undefined {
  const fields = instanceFieldsOf(type);
  const [array, coder] = ['value', 'coder'].map((name) => slots[fields.findIndex((field) => field.name === name)]);
  const bytes = array instanceof JavaObject && !array.hasUnknownLength ? array.slots : undefined;
  if (typeof coder !== 'number' || !bytes?.every((byte) => typeof byte === 'number')) return undefined;
  return Buffer.from(bytes).toString(coder === UTF16 ? 'utf16le' : 'latin1');
}

export function hashOf(text: string): number {
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0;
  return hash;
}
