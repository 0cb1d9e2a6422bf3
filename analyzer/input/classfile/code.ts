import { Attributes, type BootstrapMethod } from './attributes.ts';
import { type ByteReader, u2 } from './byte-reader.ts';
import type { ConstantPool } from './constant-pool.ts';

export interface Handler {
  readonly start: number;
  readonly end: number;
  readonly target: number;
  /** An index into the constant pool, or 0 for any throwable. */
  readonly catchType: number;
}

/** What the code of all methods in a class file refers to. */
export interface CodeContext {
  /** Of the class. */
  readonly name: string;
  readonly pool: ConstantPool;
  readonly bootstrapMethods: readonly BootstrapMethod[];
}

/** A method's Code attribute. A position in `bytes` is called a bci, for bytecode index. */
export class Code {
  readonly maxLocals: number;
  readonly bytes: Uint8Array;
  readonly handlers: readonly Handler[];
  /** For the lifter, which keeps here what it has made of this code. */
  lifted: object | undefined = undefined;
  private readonly file: Buffer;
  private readonly attributesAt: number;
  /** Where the entries of the LineNumberTable start and end in the file, once it has been looked for. */
  private linesStart = -1;
  private linesEnd = -1;

  constructor(
    readonly context: CodeContext,
    reader: ByteReader,
  ) {
    const { bytes } = reader;
    reader.skip(2);
    this.maxLocals = reader.u2();
    const length = reader.u4();
    this.bytes = new Uint8Array(bytes.buffer, bytes.byteOffset + reader.skip(length), length);
    this.handlers = readHandlers(reader);
    this.file = bytes;
    this.attributesAt = Attributes.skip(reader, context.pool);
  }

  get attributes(): Attributes {
    return new Attributes(this.context.pool, this.file, this.attributesAt);
  }

  /** 0 when the class was compiled without line numbers. */
  lineAt(bci: number): number {
    if (this.linesStart < 0) {
      const table = this.attributes.find('LineNumberTable');
      this.linesStart = table ? table.at + 2 : 0;
      this.linesEnd = table?.end ?? 0;
    }
    let nearest = -1;
    let found = 0;
    for (let at = this.linesStart; at + 4 <= this.linesEnd; at += 4) {
      const start = u2(this.file, at);
      if (start <= bci && start > nearest) {
        nearest = start;
        found = u2(this.file, at + 2);
      }
    }
    return found;
  }
}

const NO_HANDLERS: readonly Handler[] = [];

function readHandlers(reader: ByteReader): readonly Handler[] {
  const count = reader.u2();
  if (count === 0) return NO_HANDLERS;
  return Array.from({ length: count }, () => ({
    start: reader.u2(),
    end: reader.u2(),
    target: reader.u2(),
    catchType: reader.u2(),
  }));
}
