/** What the engine needs to know of a class. A `ClassFile` is such a definition; a generated class writes its own. */
import type { ClassFact } from '../../model/image.ts';
import type { Attributes } from '../input/classfile/attributes.ts';
import type { Code } from '../input/classfile/code.ts';

export interface FieldDefinition {
  readonly name: string;
  /** `hashName` of it, where that saves decoding the name. */
  readonly nameHash?: number;
  readonly descriptor: string;
  readonly flags: number;
  readonly attributes?: Attributes;
}

/** A method without code is abstract, native or synthetic. */
export interface MethodDefinition extends FieldDefinition {
  readonly code?: Code;
  readonly substituted?: boolean;
}

export interface ClassDefinition {
  readonly name: string;
  readonly flags: number;
  readonly superName?: string;
  readonly interfaceNames: readonly string[];
  readonly fields: readonly FieldDefinition[];
  readonly methods: readonly MethodDefinition[];
  readonly attributes?: Attributes;
  readonly generated?: ClassFact['generated'];
  /** For a lambda or a proxy, the class that it belongs with. */
  readonly host?: string;
}

/** Finds a class by its binary name. A definition under another name makes the name an alias of that class. */
export type ClassSource = (name: string) => ClassDefinition | undefined;
