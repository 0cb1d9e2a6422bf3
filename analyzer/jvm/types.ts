/** Loaded types and their members. Ids are dense, and index the engine's tables. */
import { memoized } from '../../model/collections.ts';
import { descriptorOf, parseSignature, type Signature, splitDescriptor } from '../../model/descriptors.ts';
import { Access } from '../input/classfile/access.ts';
import { hashName } from '../input/classfile/name-hash.ts';
import type { ClassDefinition, FieldDefinition, MethodDefinition } from './definition.ts';
import { MemberTable } from './member-table.ts';

/** Many methods have the same descriptor. */
const splitShared = memoized<string, readonly string[]>(splitDescriptor);

/** Everything that was given an id, by its id. */
export interface Universe {
  readonly types: JavaType[];
  readonly methods: JavaMethod[];
  readonly fields: JavaField[];
  verify(type: JavaType): string | undefined;
}

/** A class, an interface, an array type or a primitive type. */
export class JavaType {
  readonly id: number;
  readonly name: string;
  readonly flags: number;
  /** Itself first, then all that it can be assigned to. */
  readonly supertypes: readonly JavaType[];
  private knownMethods: MemberTable<MethodDefinition, JavaMethod> | undefined = undefined;
  private knownFields: MemberTable<FieldDefinition, JavaField> | undefined = undefined;
  private knownDescriptor: string | undefined = undefined;
  /** Null once it is known to link. */
  private knownMissingClass: string | null | undefined = undefined;
  private addedMethods: Map<string, JavaMethod> | undefined = undefined;

  constructor(
    private readonly universe: Universe,
    readonly definition: ClassDefinition,
    readonly superclass: JavaType | undefined,
    readonly interfaces: readonly JavaType[],
    /** Set for an array type. */
    readonly component?: JavaType,
    covariants: readonly JavaType[] = [],
  ) {
    this.id = universe.types.push(this) - 1;
    this.name = definition.name;
    this.flags = definition.flags;
    const supertypes = [this, ...(superclass?.supertypes ?? []), ...covariants];
    for (const { supertypes: inherited } of interfaces) {
      for (const type of inherited) if (!supertypes.includes(type)) supertypes.push(type);
    }
    this.supertypes = supertypes;
  }

  private get methodTable(): MemberTable<MethodDefinition, JavaMethod> {
    this.knownMethods ??= new MemberTable(this.definition.methods, (it) => new JavaMethod(this.universe, this, it));
    return this.knownMethods;
  }

  private get fieldTable(): MemberTable<FieldDefinition, JavaField> {
    this.knownFields ??= new MemberTable(this.definition.fields, (it) => new JavaField(this.universe, this, it));
    return this.knownFields;
  }

  get isInterface(): boolean {
    return (this.flags & Access.Interface) !== 0;
  }

  /** Can it have instances of its own? */
  get isConcrete(): boolean {
    return (this.flags & Access.Abstract) === 0;
  }

  get isPrimitive(): boolean {
    return !this.superclass && !this.isConcrete;
  }

  /** What remains of an array type without its dimensions; any other type is its own element. */
  get element(): JavaType {
    return this.component ? this.component.element : this;
  }

  get descriptor(): string {
    this.knownDescriptor ??= descriptorOf(this.name);
    return this.knownDescriptor;
  }

  /** Those that it declares. */
  get methods(): JavaMethod[] {
    return this.methodTable.all();
  }

  /** Those that it declares. */
  get fields(): readonly JavaField[] {
    return this.fieldTable.all();
  }

  /** The missing class that keeps the JVM from linking it or a supertype. None of its code can then run. */
  get missingClass(): string | undefined {
    if (this.knownMissingClass === undefined) {
      // From the root down, so that a deep hierarchy needs no deep recursion.
      for (const type of this.supertypes.toSorted((a, b) => a.id - b.id)) {
        if (type.knownMissingClass !== undefined) continue;
        const inherited =
          type.superclass?.knownMissingClass ?? type.interfaces.find((it) => it.knownMissingClass)?.knownMissingClass;
        type.knownMissingClass = inherited ?? this.universe.verify(type) ?? null;
      }
    }
    return this.knownMissingClass ?? undefined;
  }

  /** A method of this type that its class file does not declare. It is made once for each name and descriptor. */
  addMethod(definition: MethodDefinition): JavaMethod {
    const key = definition.name + definition.descriptor;
    this.addedMethods ??= new Map();
    const method = this.addedMethods.get(key) ?? new JavaMethod(this.universe, this, definition);
    this.addedMethods.set(key, method);
    return method;
  }

  isSubtypeOf(other: JavaType): boolean {
    return this.supertypes.includes(other);
  }

  /** A method that it declares; without a descriptor, the first of that name. */
  method(name: string, descriptor?: string, nameHash = hashName(name)): JavaMethod | undefined {
    return this.methodTable.find(name, descriptor, nameHash);
  }

  /** A field that it declares. */
  field(name: string, descriptor?: string): JavaField | undefined {
    return this.fieldTable.find(name, descriptor, hashName(name));
  }
}

export class JavaMethod {
  readonly id: number;
  readonly name: string;
  readonly descriptor: string;
  readonly nameHash: number;
  readonly flags: number;
  readonly isStatic: boolean;
  private split: readonly string[] | undefined = undefined;

  constructor(
    universe: Universe,
    readonly owner: JavaType,
    readonly definition: MethodDefinition,
  ) {
    this.id = universe.methods.push(this) - 1;
    this.name = definition.name;
    this.descriptor = definition.descriptor;
    this.nameHash = definition.nameHash ?? hashName(this.name);
    this.flags = definition.flags;
    this.isStatic = (this.flags & Access.Static) !== 0;
  }

  get isAbstract(): boolean {
    return (this.flags & Access.Abstract) !== 0;
  }

  /** Can a subclass override it? */
  get isVirtual(): boolean {
    const closed = (this.flags & (Access.Static | Access.Private | Access.Final)) | (this.owner.flags & Access.Final);
    return closed === 0 && this.name !== '<init>';
  }

  /** The descriptors of the parameters, then that of the result. */
  get parts(): readonly string[] {
    this.split ??= splitShared(this.descriptor);
    return this.split;
  }

  /** The descriptors of the receiver, if it has one, and of the parameters. */
  get argumentTypes(): string[] {
    const parameters = this.parts.slice(0, -1);
    return this.isStatic ? parameters : [this.owner.descriptor, ...parameters];
  }

  /** As a descriptor. */
  get returnType(): string {
    return this.parts[this.parts.length - 1];
  }

  /** The number of arguments of a call, with the receiver. */
  get arity(): number {
    return this.parts.length - (this.isStatic ? 1 : 0);
  }

  get signature(): Signature {
    return parseSignature(this.descriptor);
  }

  toString(): string {
    return `${this.owner.name}#${this.name}${this.descriptor}`;
  }
}

export class JavaField {
  readonly id: number;
  readonly name: string;
  readonly descriptor: string;
  readonly flags: number;
  readonly isStatic: boolean;

  constructor(
    universe: Universe,
    readonly owner: JavaType,
    readonly definition: FieldDefinition,
  ) {
    this.id = universe.fields.push(this) - 1;
    this.name = definition.name;
    this.descriptor = definition.descriptor;
    this.flags = definition.flags;
    this.isStatic = (this.flags & Access.Static) !== 0;
  }

  get isFinal(): boolean {
    return (this.flags & Access.Final) !== 0;
  }

  get isPrimitive(): boolean {
    return this.descriptor.length === 1;
  }

  toString(): string {
    return `${this.owner.name}#${this.name}`;
  }
}
