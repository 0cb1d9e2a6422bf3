/** The attribute tables of classes, members and code (JVMS 4.7), and readers for the simple attributes. */
import { ByteReader, s4, u2 } from './byte-reader.ts';
import type { ConstantPool } from './constant-pool.ts';

export class Attributes {
  constructor(
    readonly pool: ConstantPool,
    private readonly bytes: Buffer,
    private readonly start: number,
  ) {}

  /** Moves past a table, checking that it is all there. Returns its start. */
  static skip(reader: ByteReader, pool: ConstantPool): number {
    const start = reader.at;
    for (let count = reader.u2(); count > 0; count--) {
      pool.checkText(reader.u2());
      reader.skip(reader.u4());
    }
    return start;
  }

  find(name: string): ByteReader | undefined {
    const { bytes } = this;
    let at = this.start + 2;
    for (let count = u2(bytes, this.start); count > 0; count--) {
      const end = at + 6 + s4(bytes, at + 2);
      if (this.pool.textEquals(u2(bytes, at), name)) return new ByteReader(bytes, at + 6, end);
      at = end;
    }
    return undefined;
  }
}

/** SourceFile or Signature. */
export function textAttribute(attributes: Attributes | undefined, name: string): string | undefined {
  const reader = attributes?.find(name);
  return reader && attributes?.pool.text(reader.u2());
}

/** Exceptions, NestMembers or PermittedSubclasses. */
export function classListAttribute(attributes: Attributes | undefined, name: string): string[] {
  return listAttribute(attributes, name, (reader, pool) => pool.className(reader.u2()));
}

/** NestHost, or the class of EnclosingMethod. */
export function classAttribute(attributes: Attributes | undefined, name: string): string | undefined {
  const reader = attributes?.find(name);
  return reader && attributes?.pool.className(reader.u2());
}

export function constantValueOf(attributes: Attributes | undefined): number | bigint | string | undefined {
  const reader = attributes?.find('ConstantValue');
  return reader && attributes?.pool.literal(reader.u2());
}

export interface InnerClass {
  readonly name: string;
  /** Undefined for a local or anonymous class. */
  readonly outer?: string;
  readonly flags: number;
}

export function innerClassesOf(attributes: Attributes | undefined): InnerClass[] {
  return listAttribute(attributes, 'InnerClasses', (reader, pool) => {
    const name = pool.className(reader.u2());
    const outer = reader.u2();
    reader.skip(2);
    return { name, outer: outer === 0 ? undefined : pool.className(outer), flags: reader.u2() };
  });
}

export interface RecordComponent {
  readonly name: string;
  readonly descriptor: string;
  readonly attributes: Attributes;
}

export function recordComponentsOf(attributes: Attributes | undefined): RecordComponent[] {
  return listAttribute(attributes, 'Record', (reader, pool) => ({
    name: pool.text(reader.u2()),
    descriptor: pool.descriptor(reader.u2()),
    attributes: new Attributes(pool, reader.bytes, Attributes.skip(reader, pool)),
  }));
}

/** Both hold indices into the constant pool. */
export interface BootstrapMethod {
  readonly handle: number;
  readonly arguments: readonly number[];
}

export function bootstrapMethodsOf(attributes: Attributes): BootstrapMethod[] {
  return listAttribute(attributes, 'BootstrapMethods', (reader) => ({
    handle: reader.u2(),
    arguments: reader.list(() => reader.u2()),
  }));
}

export function listAttribute<T>(
  attributes: Attributes | undefined,
  name: string,
  item: (reader: ByteReader, pool: ConstantPool) => T,
): T[] {
  const reader = attributes?.find(name);
  return attributes && reader ? reader.list(() => item(reader, attributes.pool)) : [];
}
