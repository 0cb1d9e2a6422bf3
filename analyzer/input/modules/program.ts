import type { Diagnostic } from '../../../model/diagnostic.ts';
import type { SourceFact } from '../../../model/image.ts';
import type { ModuleDescriptor } from '../../../model/module.ts';
import type { BuildRequest } from '../../../model/request.ts';
import type { Container } from '../archive/container.ts';
import type { Jdk } from '../archive/find-jdk.ts';

export interface Source extends SourceFact {
  /** Its position in `Program.sources`. */
  readonly index: number;
  /** For a multi-release JAR, as the JDK's version sees it. */
  readonly container: Container;
  /** Absent on the class path, where `module-info.class` has no effect. */
  readonly descriptor?: ModuleDescriptor;
  /**
   * False for a module whose classes the builder cannot load: one of the JDK that nothing resolves, or one that another
   * of its name shadows. The builder sees the resources and the `provides` clauses of all the others.
   */
  readonly visible: boolean;
  /** Set for a folder with `module-info.java`: it has a descriptor, and no classes. */
  readonly uncompiled?: true;
}

export interface ModuleSource extends Source {
  readonly descriptor: ModuleDescriptor;
}

/** The classes and resources that the builder can see. */
export interface Program {
  readonly request: BuildRequest;
  readonly jdk: Jdk;
  /** The class path in its order, the module path, then the JDK's modules. */
  readonly sources: readonly Source[];
  /** The modules of the module path and of the JDK by their names, without those that are shadowed. */
  readonly modules: ReadonlyMap<string, ModuleSource>;
  /** What cannot be predicted from these sources. */
  readonly gaps: readonly Diagnostic[];
  /** Where the builder's class loader would find a class, by its binary name. */
  sourceOf(className: string): Source | undefined;
}
