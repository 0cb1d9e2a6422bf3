import { splitDescriptor } from '../../model/descriptors.ts';
import { Access } from '../input/classfile/access.ts';
import type { CodeContext } from '../input/classfile/code.ts';
import type { Hierarchy } from './hierarchy.ts';
import { isSignaturePolymorphic, resolveField, resolveMethod } from './resolution.ts';
import { JavaField, type JavaMethod, JavaType } from './types.ts';

/** A reference that does not resolve, by the name of the class, field or method that is missing. */
export class Missing {
  constructor(
    readonly name: string,
    /** The class exists, and the module system refuses it: the JVM throws `IllegalAccessError`. */
    readonly isInaccessible = false,
  ) {}
}

/** Where code names what is missing. With inlining, that may be in another method than the one being translated. */
export class Unresolved {
  constructor(
    readonly name: string,
    readonly method: JavaMethod,
    readonly bci: number,
  ) {}
}

export class CallLink {
  constructor(
    readonly method: JavaMethod,
    /** Can no receiver select another method? */
    readonly isBound: boolean,
    /** The call's own parameters and result. They differ from the method's if it is signature polymorphic. */
    readonly parts: readonly string[],
  ) {}
}

/** Resolves the references of one constant pool, each once. */
export class Links {
  private readonly entries: (JavaType | JavaField | CallLink | Missing | undefined)[];

  constructor(
    readonly context: CodeContext,
    readonly hierarchy: Hierarchy,
  ) {
    this.entries = new Array(context.pool.size);
  }

  type(index: number): JavaType | Missing {
    const known = this.entries[index];
    if (known instanceof JavaType) return known;
    return this.keep(index, this.typeNamed(this.context.pool.className(index)));
  }

  /** A class as this code sees it. That of a substitution names its target, which it may always use. */
  typeNamed(name: string): JavaType | Missing {
    const { hierarchy, context } = this;
    const isInaccessible = !context.pool.rename && hierarchy.denialOfLinking(context.name, name) !== undefined;
    return (!isInaccessible && hierarchy.find(name)) || new Missing(name.replaceAll('[]', ''), isInaccessible);
  }

  field(index: number): JavaField | Missing {
    const known = this.entries[index];
    if (known instanceof JavaField) return known;
    const type = this.type(this.context.pool.memberOwner(index));
    if (type instanceof Missing) return type;
    const { name, descriptor } = this.context.pool.memberNameAndType(index);
    return this.keep(index, resolveField(type, name, descriptor) ?? new Missing(`${type.name}#${name}`));
  }

  call(index: number): CallLink | Missing {
    const known = this.entries[index];
    if (known instanceof CallLink) return known;
    const type = this.type(this.context.pool.memberOwner(index));
    if (type instanceof Missing) return type;
    const { name, descriptor } = this.context.pool.memberNameAndType(index);
    const method = resolveMethod(type, name, descriptor);
    if (!method) return new Missing(`${type.name}#${name}${descriptor}`);
    if (method.owner.missingClass !== undefined) return new Missing(method.owner.missingClass);
    const isFinal = type.component !== undefined || (type.flags & Access.Final) !== 0;
    const parts = isSignaturePolymorphic(method) ? splitDescriptor(descriptor) : method.parts;
    return this.keep(index, new CallLink(method, !method.isVirtual || (isFinal && !method.isAbstract), parts));
  }

  /** The method that a call has been resolved to so far. It loads no class. */
  knownCallee(index: number): JavaMethod | undefined {
    const known = this.entries[index];
    return known instanceof CallLink ? known.method : undefined;
  }

  private keep<T extends JavaType | JavaField | CallLink | Missing>(index: number, entry: T): T {
    this.entries[index] = entry;
    return entry;
  }
}

const linksByHierarchy = new WeakMap<Hierarchy, Map<CodeContext, Links>>();

/** The links of a class file. All who read its code share them. */
export function linksOf(hierarchy: Hierarchy, context: CodeContext): Links {
  let byContext = linksByHierarchy.get(hierarchy);
  if (!byContext) {
    byContext = new Map();
    linksByHierarchy.set(hierarchy, byContext);
  }
  let links = byContext.get(context);
  if (!links) {
    links = new Links(context, hierarchy);
    byContext.set(context, links);
  }
  return links;
}
