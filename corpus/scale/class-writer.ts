/** Writes just enough of a class file for generated programs, which are too large or too deep for javac. */
import { Access } from '../../analyzer/input/classfile/access.ts';
import { Tag } from '../../analyzer/input/classfile/constant-pool.ts';

/** Java 5 needs no stack map frames. */
const VERSION = 49;
const MAX_STACK = 4;
const MAX_LOCALS = 2;

export class ClassWriter {
  private readonly indices = new Map<string, number>();
  private readonly pool: number[] = [];
  private readonly fields: number[][] = [];
  private readonly methods: number[][] = [];

  constructor(
    readonly name: string,
    private readonly superName = 'java/lang/Object',
    private readonly interfaceNames: readonly string[] = [],
    private readonly flags: number = Access.Public,
  ) {}

  /** The operand bytes that name a class. */
  type(name: string): number[] {
    return this.constant(Tag.Class, this.text(name));
  }

  /** The operand bytes that name a field or a method. */
  member(tag: number, owner: string, name: string, descriptor: string): number[] {
    const nameAndType = this.constant(Tag.NameAndType, [...this.text(name), ...this.text(descriptor)]);
    return this.constant(tag, [...this.type(owner), ...nameAndType]);
  }

  addField(flags: number, name: string, descriptor: string): void {
    this.fields.push([...u2(flags), ...this.text(name), ...this.text(descriptor), ...list([])]);
  }

  addMethod(flags: number, name: string, descriptor: string, code?: readonly number[]): void {
    const body = code && [...u2(MAX_STACK), ...u2(MAX_LOCALS), ...u4(code.length), ...code, ...list([]), ...list([])];
    const attributes = body ? [[...this.text('Code'), ...u4(body.length), ...body]] : [];
    this.methods.push([...u2(flags), ...this.text(name), ...this.text(descriptor), ...list(attributes)]);
  }

  toBytes(): Buffer {
    const interfaces = list(this.interfaceNames.map((name) => this.type(name)));
    const head = [...u2(this.flags), ...this.type(this.name), ...this.type(this.superName), ...interfaces];
    const pool = [...u2(this.indices.size + 1), ...this.pool];
    return Buffer.from([
      ...u4(0xcafebabe),
      ...u4(VERSION),
      ...pool,
      ...head,
      ...list(this.fields),
      ...list(this.methods),
      ...list([]),
    ]);
  }

  private text(text: string): number[] {
    return this.constant(Tag.Utf8, [...u2(text.length), ...Buffer.from(text)]);
  }

  private constant(tag: number, contents: readonly number[]): number[] {
    const key = `${tag} ${contents}`;
    const index = this.indices.get(key) ?? this.indices.size + 1;
    if (!this.indices.has(key)) this.pool.push(tag, ...contents);
    this.indices.set(key, index);
    return u2(index);
  }
}

function u2(value: number): number[] {
  return [(value >> 8) & 0xff, value & 0xff];
}

function u4(value: number): number[] {
  return [...u2(value >>> 16), ...u2(value)];
}

function list(items: readonly (readonly number[])[]): number[] {
  return [...u2(items.length), ...items.flat()];
}
