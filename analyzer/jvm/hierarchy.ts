import type { Denial } from '../../model/access.ts';
import { isPrimitive, typeNameOf } from '../../model/descriptors.ts';
import { InputError } from '../../model/diagnostic.ts';
import { parseMethod } from '../../model/names.ts';
import { Access } from '../input/classfile/access.ts';
import type { ModuleAccess } from '../input/modules/access.ts';
import type { ClassDefinition, ClassSource } from './definition.ts';
import { type JavaField, type JavaMethod, JavaType, type Universe } from './types.ts';

const MAX_DIMENSIONS = 255;

/** Gives the missing class for lack of which the JVM cannot verify a class's own code, if there is one. */
export type Verify = (type: JavaType, hierarchy: Hierarchy) => string | undefined;

export interface SupertypeLink {
  readonly subtype: string;
  readonly supertype: string;
}

/** Loads types on demand. As on the JVM, a class whose supertype is missing, or inaccessible to it, is missing too. */
export class Hierarchy implements Universe {
  readonly types: JavaType[] = [];
  readonly methods: JavaMethod[] = [];
  readonly fields: JavaField[] = [];
  private readonly byName = new Map<string, JavaType | null>();
  private readonly byDescriptor = new Map<string, JavaType>();
  private readonly brokenLinks = new Map<string, SupertypeLink>();
  private readonly arrays = new Map<JavaType, JavaType>();

  constructor(
    private readonly source: ClassSource,
    private readonly verifier?: Verify,
    private readonly access?: ModuleAccess,
  ) {}

  /** By a name of `model/names.ts`: a class, an array type or a primitive type. */
  find(name: string): JavaType | undefined {
    const known = this.byName.get(name);
    if (known !== undefined) return known ?? undefined;
    if (name.endsWith('[]')) {
      const component = name.endsWith('[]'.repeat(MAX_DIMENSIONS + 1)) ? undefined : this.find(name.slice(0, -2));
      return component && this.arrayOf(component);
    }
    if (isPrimitive(name)) return this.add(memberless(name, Access.Abstract | Access.Final), undefined, []);
    return this.load(name);
  }

  /** For a class that is on a path and cannot be loaded: the link, however far up, to a missing or inaccessible class. */
  brokenLinkOf(name: string): SupertypeLink | undefined {
    return this.find(name) ? undefined : this.brokenLinks.get(name.replaceAll('[]', ''));
  }

  /** Why the module system keeps a class from being loaded. */
  denialOfLoading(name: string): Denial | undefined {
    const link = this.brokenLinkOf(name);
    return link && this.find(link.supertype) && this.denialOfLinking(link.subtype, link.supertype);
  }

  /** Why the module system keeps the code of the class `user` from linking to a class (JVMS 5.4.4). */
  denialOfLinking(user: string, name: string): Denial | undefined {
    const type = this.find(name)?.element;
    if (!type) return this.denialOfLoading(name);
    // The builder's API is open to all, even where a JAR has a copy of it.
    return type.definition.generated ? undefined : this.access?.denialOf(user, 'linking', type.name);
  }

  findByDescriptor(descriptor: string): JavaType | undefined {
    const known = this.byDescriptor.get(descriptor);
    if (known) return known;
    const type = this.find(typeNameOf(descriptor));
    if (type) this.byDescriptor.set(descriptor, type);
    return type;
  }

  /** A declared method, by `a.B#name(I)V`; without a descriptor, the first of that name. */
  findMethod(text: string): JavaMethod | undefined {
    const { owner, name, descriptor } = parseMethod(text);
    return this.find(owner)?.method(name, descriptor || undefined);
  }

  /** A declared field, by `a.B#name`. */
  findField(text: string): JavaField | undefined {
    const { owner, name } = parseMethod(text);
    return this.find(owner)?.field(name);
  }

  /** For a class that every JDK has. */
  get(name: string): JavaType {
    const type = this.find(name);
    if (!type) throw new InputError({ id: 'incomplete-jdk', message: `The JDK has no class ${name}.` });
    return type;
  }

  arrayOf(component: JavaType): JavaType {
    const known = this.arrays.get(component);
    if (known) return known;
    // From the root down, so that each finds those of its own supertypes made, and the recursion stays shallow.
    const covariants = component.supertypes
      .slice(1)
      .reverse()
      .map((supertype) => this.arrayOf(supertype));
    const interfaces = [this.get('java.lang.Cloneable'), this.get('java.io.Serializable')];
    const definition = memberless(`${component.name}[]`, Access.Public);
    const array = this.add(definition, this.get('java.lang.Object'), interfaces, component, covariants);
    this.arrays.set(component, array);
    return array;
  }

  verify(type: JavaType): string | undefined {
    return this.verifier?.(type, this);
  }

  /** Adds a generated class, unless one of that name exists. */
  define(definition: ClassDefinition): JavaType | undefined {
    return this.byName.get(definition.name) ?? this.load(definition.name, definition);
  }

  /** Supertypes first, with a stack of its own: a hierarchy can be deeper than the call stack. */
  private load(name: string, definition = this.source(name)): JavaType | undefined {
    // Until it is linked a class counts as missing, which also settles a circular hierarchy.
    this.byName.set(name, null);
    if (definition && definition.name !== name) this.byName.set(name, this.find(definition.name) ?? null);
    const waiting = definition?.name === name ? [definition] : [];
    while (waiting.length > 0) {
      const next = waiting[waiting.length - 1];
      const unknown = supertypeNamesOf(next).find((supertype) => !this.byName.has(supertype));
      if (unknown === undefined) {
        this.link(next);
        waiting.pop();
        continue;
      }
      const supertype = this.source(unknown);
      if (supertype?.name !== unknown) this.load(unknown, supertype);
      else {
        this.byName.set(unknown, null);
        waiting.push(supertype);
      }
    }
    return this.byName.get(name) ?? undefined;
  }

  private link(definition: ClassDefinition): void {
    const supertypes: JavaType[] = [];
    for (const name of supertypeNamesOf(definition)) {
      const supertype = this.byName.get(name);
      if (!supertype || this.denialOfLinking(definition.name, name)) {
        const link = this.brokenLinks.get(name) ?? { subtype: definition.name, supertype: name };
        this.brokenLinks.set(definition.name, link);
        return;
      }
      supertypes.push(supertype);
    }
    if (definition.superName === undefined) this.add(definition, undefined, supertypes);
    else this.add(definition, supertypes[0], supertypes.slice(1));
  }

  private add(
    definition: ClassDefinition,
    superclass: JavaType | undefined,
    interfaces: readonly JavaType[],
    component?: JavaType,
    covariants?: readonly JavaType[],
  ): JavaType {
    const type = new JavaType(this, definition, superclass, interfaces, component, covariants);
    this.byName.set(type.name, type);
    return type;
  }
}

function supertypeNamesOf({ superName, interfaceNames }: ClassDefinition): readonly string[] {
  return superName === undefined ? interfaceNames : [superName, ...interfaceNames];
}

function memberless(name: string, flags: number): ClassDefinition {
  return { name, flags, interfaceNames: [], fields: [], methods: [] };
}
