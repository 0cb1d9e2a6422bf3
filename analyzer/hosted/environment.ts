import type { Code } from '../input/classfile/code.ts';
import type { ModuleAccess } from '../input/modules/access.ts';
import type { JavaField, JavaMethod, JavaType } from '../jvm/types.ts';
import type { ConcreteValue } from './values.ts';

/** A file on the class path or the module path. */
export interface Resource {
  readonly url: string;
  read(): Buffer | undefined;
}

/** What the build-time JVM can find out about the program and the JDK. Everything else is unknown to it. */
export interface HostEnvironment {
  /** The JDK's feature release, such as 25. */
  readonly feature: number;
  /** The builder's system properties. Null stands for a value that differs between machines. */
  readonly properties: ReadonlyMap<string, string | null>;
  /** The names of its environment variables. */
  readonly variables: readonly string[];
  isJdk(type: JavaType): boolean;
  /** The builder's JVM runs the original code of a substituted method. */
  codeOf(method: JavaMethod): Code | undefined;
  readonly access: ModuleAccess;
  /** Undefined for a class on the class path. */
  moduleOf(type: JavaType): string | undefined;
  /** An attribute in the main section of the manifest of the JAR that a class is in. */
  manifestAttribute(type: JavaType, name: string): string | undefined;
  /** The files that `getResource` of the class `owner`, or else of a class loader, finds for the class `user`. */
  resources(name: string, owner: string | undefined, user: string): Resource[];
  providersOf(service: JavaType): readonly JavaType[];
  /** What a static field of the JDK holds, where that is recorded. An object is given by its type. */
  recorded(field: JavaField): { readonly value: ConcreteValue } | { readonly type: JavaType } | undefined;
}
