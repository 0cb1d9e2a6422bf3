import { Attributes, type BootstrapMethod, bootstrapMethodsOf } from './attributes.ts';
import { ByteReader, ClassFormatError, u2 } from './byte-reader.ts';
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
  readonly attributes: Attributes;
  private readonly fieldsAt: number;
  private readonly methodsAt: number;
  private knownFields: readonly Member[] | undefined = undefined;
  private knownMethods: readonly Member[] | undefined = undefined;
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
    this.fieldsAt = skipMembers(reader, pool);
    this.methodsAt = skipMembers(reader, pool);
    this.attributes = new Attributes(pool, bytes, Attributes.skip(reader, pool));
  }

  get fields(): readonly Member[] {
    this.knownFields ??= this.membersAt(this.fieldsAt);
    return this.knownFields;
  }

  get methods(): readonly Member[] {
    this.knownMethods ??= this.membersAt(this.methodsAt);
    return this.knownMethods;
  }

  get bootstrapMethods(): readonly BootstrapMethod[] {
    this.bootstraps ??= bootstrapMethodsOf(this.attributes);
    return this.bootstraps;
  }

  private membersAt(start: number): Member[] {
    const reader = new ByteReader(this.bytes, start);
    const members = new Array<Member>(reader.u2());
    for (let i = 0; i < members.length; i++) members[i] = new Member(this, reader);
    return members;
  }
}

/** Moves past a table of fields or methods, checking that it is all there. Returns its start. */
function skipMembers(reader: ByteReader, pool: ConstantPool): number {
  const start = reader.at;
  for (let count = reader.u2(); count > 0; count--) {
    const at = reader.skip(MemberOffset.Attributes);
    pool.checkText(u2(reader.bytes, at + MemberOffset.Name));
    pool.checkText(u2(reader.bytes, at + MemberOffset.Descriptor));
    Attributes.skip(reader, pool);
  }
  return start;
}

enum MemberOffset {
  Flags = 0,
  Name = 2,
  Descriptor = 4,
  Attributes = 6,
}

/** A field or a method. */
export class Member {
  readonly nameHash: number;
  private readonly start: number;
  private decoded: Code | null | undefined = undefined;

  constructor(
    private readonly file: ClassFile,
    reader: ByteReader,
  ) {
    this.start = reader.skip(MemberOffset.Attributes);
    this.nameHash = file.pool.hashOf(this.word(MemberOffset.Name));
    Attributes.skip(reader, file.pool);
  }

  get flags(): number {
    return this.word(MemberOffset.Flags);
  }

  get name(): string {
    return this.file.pool.text(this.word(MemberOffset.Name));
  }

  get descriptor(): string {
    return this.file.pool.descriptor(this.word(MemberOffset.Descriptor));
  }

  get attributes(): Attributes {
    return new Attributes(this.file.pool, this.file.bytes, this.start + MemberOffset.Attributes);
  }

  get code(): Code | undefined {
    if (this.decoded === undefined) {
      const reader = this.attributes.find('Code');
      this.decoded = reader ? new Code(this.file, reader) : null;
    }
    return this.decoded ?? undefined;
  }

  private word(offset: MemberOffset): number {
    return u2(this.file.bytes, this.start + offset);
  }
}
