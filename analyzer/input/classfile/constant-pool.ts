import { typeNameOf } from '../../../model/descriptors.ts';
import { type ByteReader, ClassFormatError, s4, u2 } from './byte-reader.ts';
import { hashEncodedName } from './name-hash.ts';
import { CLASS_NAMES, decodeModifiedUtf8, SYMBOLS } from './symbols.ts';

export const Tag = {
  Utf8: 1,
  Integer: 3,
  Float: 4,
  Long: 5,
  Double: 6,
  Class: 7,
  String: 8,
  Field: 9,
  Method: 10,
  InterfaceMethod: 11,
  NameAndType: 12,
  MethodHandle: 15,
  MethodType: 16,
  Dynamic: 17,
  InvokeDynamic: 18,
  Module: 19,
  Package: 20,
} as const;

/** The bytes that follow each tag. A Utf8 entry states its own length. */
const ENTRY_SIZES: readonly number[] = [0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2];

const TAG_BITS = 5;
const TAG_MASK = (1 << TAG_BITS) - 1;

export const HandleKind = {
  GetField: 1,
  GetStatic: 2,
  PutField: 3,
  PutStatic: 4,
  InvokeVirtual: 5,
  InvokeStatic: 6,
  InvokeSpecial: 7,
  NewInvokeSpecial: 8,
  InvokeInterface: 9,
} as const;

export interface NameAndType {
  readonly name: string;
  readonly descriptor: string;
}

export interface MemberReference extends NameAndType {
  readonly owner: string;
}

/** Maps a binary class name to the name under which the class is to be known. */
export type Rename = (className: string) => string;

const SLAB_LENGTH = 1 << 16;
let slab = new Int32Array(0);
let slabUsed = 0;

/** The constant pool (JVMS 4.4). Reading it only finds the entries; each is decoded when it is asked for. */
export class ConstantPool {
  readonly size: number;
  private readonly bytes: Buffer;
  /** For each entry, where its contents start, and its tag in the low bits. */
  private readonly entries: Int32Array;
  /** Where they start in that array, which many pools share. */
  private readonly first: number;

  constructor(
    reader: ByteReader,
    readonly rename?: Rename,
  ) {
    const { bytes } = reader;
    this.bytes = bytes;
    this.size = reader.u2();
    if (slabUsed + this.size > slab.length) {
      slab = new Int32Array(SLAB_LENGTH);
      slabUsed = 0;
    }
    this.entries = slab;
    this.first = slabUsed;
    slabUsed += this.size;
    let at = reader.at;
    for (let index = 1; index < this.size && at <= reader.end; index++) {
      const tag = bytes[at];
      const size =
        tag === Tag.Utf8 ? 2 + ((bytes[at + 1] << 8) | bytes[at + 2]) : at === reader.end ? 1 : ENTRY_SIZES[tag];
      if (!size) throw new ClassFormatError(`constant ${index} has the unknown tag ${tag}`);
      this.entries[this.first + index] = ((at + 1) << TAG_BITS) | tag;
      at += 1 + size;
      if (tag === Tag.Long || tag === Tag.Double) index++;
    }
    reader.skip(at - reader.at);
  }

  /** 0 for an index that has no entry. */
  tagAt(index: number): number {
    return this.entryAt(index) & TAG_MASK;
  }

  text(index: number): string {
    const at = this.offsetOf(index, Tag.Utf8);
    return SYMBOLS.intern(this.bytes, at + 2, at + 2 + u2(this.bytes, at));
  }

  /** `hashName` of a text. */
  hashOf(index: number): number {
    const at = this.offsetOf(index, Tag.Utf8);
    return hashEncodedName(this.bytes, at + 2, at + 2 + u2(this.bytes, at));
  }

  /** Returns the index, once it is sure that `text` will accept it. */
  checkText(index: number): number {
    this.offsetOf(index, Tag.Utf8);
    return index;
  }

  /** Compares without decoding. The text must be ASCII. */
  textEquals(index: number, ascii: string): boolean {
    const at = this.offsetOf(index, Tag.Utf8);
    if (u2(this.bytes, at) !== ascii.length) return false;
    for (let i = 0; i < ascii.length; i++) if (this.bytes[at + 2 + i] !== ascii.charCodeAt(i)) return false;
    return true;
  }

  descriptor(index: number): string {
    const { rename } = this;
    const text = this.text(index);
    if (!rename) return text;
    return text.replace(/L([^;]+);/g, (_, name: string) => `L${rename(dotted(name)).replaceAll('.', '/')};`);
  }

  /** A binary name, or an array type's name. */
  className(index: number): string {
    const { bytes, rename } = this;
    const nameIndex = u2(bytes, this.offsetOf(index, Tag.Class));
    const at = this.offsetOf(nameIndex, Tag.Utf8);
    if (bytes[at + 2] === ARRAY) return typeNameOf(this.descriptor(nameIndex));
    const name = CLASS_NAMES.intern(bytes, at + 2, at + 2 + u2(bytes, at));
    return rename ? rename(name) : name;
  }

  /** The text of a String, Module or Package entry. */
  textOf(index: number, tag: number): string {
    return this.text(u2(this.bytes, this.offsetOf(index, tag)));
  }

  string(index: number): string {
    const at = this.offsetOf(u2(this.bytes, this.offsetOf(index, Tag.String)), Tag.Utf8);
    return decodeModifiedUtf8(this.bytes, at + 2, at + 2 + u2(this.bytes, at));
  }

  methodType(index: number): string {
    return this.descriptor(u2(this.bytes, this.offsetOf(index, Tag.MethodType)));
  }

  /** The value of an Integer, Float, Long, Double or String entry. */
  literal(index: number): number | bigint | string {
    const at = this.entryAt(index) >>> TAG_BITS;
    switch (this.tagAt(index)) {
      case Tag.Integer:
        return s4(this.bytes, at);
      case Tag.Float:
        return this.bytes.readFloatBE(at);
      case Tag.Long:
        return this.bytes.readBigInt64BE(at);
      case Tag.Double:
        return this.bytes.readDoubleBE(at);
      default:
        return this.string(index);
    }
  }

  nameAndType(index: number): NameAndType {
    const at = this.offsetOf(index, Tag.NameAndType);
    return { name: this.text(u2(this.bytes, at)), descriptor: this.descriptor(u2(this.bytes, at + 2)) };
  }

  /** A Field, Method or InterfaceMethod entry. */
  member(index: number): MemberReference {
    const { name, descriptor } = this.memberNameAndType(index);
    return { owner: this.className(this.memberOwner(index)), name, descriptor };
  }

  /** The index of a member's Class entry. */
  memberOwner(index: number): number {
    return u2(this.bytes, this.memberOffset(index));
  }

  memberNameAndType(index: number): NameAndType {
    return this.nameAndType(u2(this.bytes, this.memberOffset(index) + 2));
  }

  /** The first letter of the type of a field or a dynamic constant, or of the result of a method or a call site. */
  typeLetterOf(index: number): number {
    const { bytes } = this;
    let at = this.descriptorOffset(index);
    if (bytes[at] !== OPENING) return bytes[at];
    for (at++; at < bytes.length && bytes[at] !== CLOSING; ) at = endOfType(bytes, at);
    return bytes[at + 1];
  }

  /** Of a method or a call site, without the receiver. Like `typeLetterOf`, it decodes no text. */
  parameterCountOf(index: number): number {
    const { bytes } = this;
    let count = 0;
    for (let at = this.descriptorOffset(index) + 1; at < bytes.length && bytes[at] !== CLOSING; count++) {
      at = endOfType(bytes, at);
    }
    return count;
  }

  /** `member` is the index of a Field, Method or InterfaceMethod entry. */
  methodHandle(index: number): { kind: number; member: number } {
    const at = this.offsetOf(index, Tag.MethodHandle);
    return { kind: this.bytes[at], member: u2(this.bytes, at + 1) };
  }

  /** A Dynamic or InvokeDynamic entry. `bootstrap` indexes the BootstrapMethods attribute. */
  dynamic(index: number): NameAndType & { bootstrap: number } {
    const at = this.offsetOf(index, this.tagAt(index) === Tag.Dynamic ? Tag.Dynamic : Tag.InvokeDynamic);
    const { name, descriptor } = this.nameAndType(u2(this.bytes, at + 2));
    return { bootstrap: u2(this.bytes, at), name, descriptor };
  }

  /** The indices of all entries with a tag. */
  indicesOf(tag: number): number[] {
    const indices: number[] = [];
    for (let index = 1; index < this.size; index++) if (this.tagAt(index) === tag) indices.push(index);
    return indices;
  }

  private descriptorOffset(index: number): number {
    const { bytes } = this;
    const tag = this.tagAt(index);
    const at = tag === Tag.Dynamic || tag === Tag.InvokeDynamic ? this.offsetOf(index, tag) : this.memberOffset(index);
    const nameAndType = this.offsetOf(u2(bytes, at + 2), Tag.NameAndType);
    return this.offsetOf(u2(bytes, nameAndType + 2), Tag.Utf8) + 2;
  }

  private memberOffset(index: number): number {
    const tag = this.tagAt(index);
    return this.offsetOf(index, tag === Tag.Field || tag === Tag.InterfaceMethod ? tag : Tag.Method);
  }

  private entryAt(index: number): number {
    return index < this.size ? this.entries[this.first + index] : 0;
  }

  private offsetOf(index: number, tag: number): number {
    const entry = this.entryAt(index);
    if ((entry & TAG_MASK) !== tag)
      throw new ClassFormatError(`constant ${index} is not of the kind that its use needs`);
    return entry >>> TAG_BITS;
  }
}

const [OPENING, CLOSING, ARRAY, CLASS, SEMICOLON] = Buffer.from('()[L;');

/** Where the field descriptor that starts at an offset ends. */
function endOfType(bytes: Buffer, start: number): number {
  let at = start;
  while (bytes[at] === ARRAY) at++;
  if (bytes[at] === CLASS) while (at < bytes.length && bytes[at] !== SEMICOLON) at++;
  return at + 1;
}

function dotted(internalName: string): string {
  return internalName.replaceAll('/', '.');
}
