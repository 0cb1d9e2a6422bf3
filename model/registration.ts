import type { Cause } from './reason.ts';

/** Something that the program may reach dynamically at run time. */
export interface Registration {
  readonly access: 'reflection' | 'jni' | 'serialization' | 'proxy';
  /** A class; for a proxy, its interfaces in order, joined by commas. */
  readonly type: string;
  /** A field's name, or a method's name and descriptor, when it may be accessed or invoked. */
  readonly member?: string;
  readonly cause: Cause;
}
