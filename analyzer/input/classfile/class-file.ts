import { Attributes, type BootstrapMethod, bootstrapMethodsOf } from './attributes.ts';
import { ByteReader, ClassFormatError } from './byte-reader.ts';
import { Code, type CodeContext } from './code.ts';
import { ConstantPool, type Rename } from './constant-pool.ts';

const MAGIC = 0xcafebabe;
const VERSION_OFFSET = 44;

/** The newest Java release whose class files are known to be read in full. */
export const NEWEST_RELEASE = 25;

/**
 * A class file (JVMS 4). Its structure is checked at once, and each part is decoded on first use: an analysis looks
 * at a small share of the methods of the classes that it loads. Any part may throw a `ClassFormatError`.
 */
export class ClassFile implements CodeContext {
  /** The Java release that it was compiled for: 8, 17, 25. */
  readonly release: number;
  readonly pool: ConstantPool;
  readonly flags: number;
  readonly name: string;
  readonly superName: string | undefined;
  readonly interfaceNames: readonly string[];
  readonly fields: readonly Member[];
  readonly methods: readonly Member[];
  readonly attributes: Attributes;
  private bootstraps: readonly BootstrapMethod[] | undefined = undefined;

  /** `rename` applies to every class name in the file, those in descriptors too. */
  constructor(
    readonly bytes: Buffer,
    rename?: Rename,
  ) {
    const reader = new ByteReader(bytes);
    if (reader.u4() !== MAGIC) throw new ClassFormatError('it does not start like a class file');
    reader.skip(2);
    this.release = reader.u2() - VERSION_OFFSET;
    const pool = new ConstantPool(reader, rename);
    this.pool = pool;
    this.flags = reader.u2();
    this.name = pool.className(reader.u2());
    const superIndex = reader.u2();
    this.superName = superIndex === 0 ? undefined : pool.className(superIndex);
    this.interfaceNames = reader.list(() => pool.className(reader.u2()));
    this.fields = reader.list(() => new Member(this, reader));
    this.methods = reader.list(() => new Member(this, reader));
    this.attributes = new Attributes(pool, bytes, Attributes.skip(reader, pool));
  }

  get bootstrapMethods(): readonly BootstrapMethod[] {
    this.bootstraps ??= bootstrapMethodsOf(this.attributes);
    return this.bootstraps;
  }
}

/** A field or a method. */
export class Member {
  readonly flags: number;
  readonly nameHash: number;
  private readonly nameIndex: number;
  private readonly descriptorIndex: number;
  private readonly attributesAt: number;
  private decoded: Code | null | undefined = undefined;

  constructor(
    private readonly file: ClassFile,
    reader: ByteReader,
  ) {
    this.flags = reader.u2();
    this.nameIndex = reader.u2();
    this.nameHash = file.pool.hashOf(this.nameIndex);
    this.descriptorIndex = file.pool.checkText(reader.u2());
    this.attributesAt = Attributes.skip(reader, file.pool);
  }

  get name(): string {
    return this.file.pool.text(this.nameIndex);
  }

  get descriptor(): string {
    return this.file.pool.descriptor(this.descriptorIndex);
  }

  get attributes(): Attributes {
    return new Attributes(this.file.pool, this.file.bytes, this.attributesAt);
  }

  get code(): Code | undefined {
    if (this.decoded === undefined) {
      const reader = this.attributes.find('Code');
      this.decoded = reader ? new Code(this.file, reader) : null;
    }
    return this.decoded ?? undefined;
  }
}
