/** A string is a JavaScript string. The JDK's code sees it as it does on the JVM: as Latin-1 or UTF-16 bytes. */
import type { JavaField } from '../jvm/types.ts';
import { instanceFieldsOf } from './layout.ts';
import type { Machine } from './machine.ts';
import { JavaObject, type JavaValue, someInstance } from './values.ts';

const LATIN1 = 0;
const UTF16 = 1;

export function someString(machine: Machine): JavaValue {
  return someInstance(machine.type('java.lang.String'));
}

export function stringField(machine: Machine, text: string, { name }: JavaField): JavaValue {
  const coder = /[\u0100-\uffff]/.test(text) ? UTF16 : LATIN1;
  if (name === 'coder') return coder;
  if (name !== 'value') {
    // The cached hash, which may or may not have been worked out.
    machine.useUnknown();
    return 0;
  }
  return machine.canonical(`"${text}`, () => {
    const bytes = new Int8Array(Buffer.from(text, coder === UTF16 ? 'utf16le' : 'latin1'));
    const array = machine.makeArray('byte', [...bytes], machine.sharedJournal);
    array.stable = true;
    return array;
  });
}

/** Of a `String` that code has made, where all its bytes are known. */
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
