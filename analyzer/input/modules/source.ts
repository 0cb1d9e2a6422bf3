import type { SourceFact } from '../../../model/image.ts';
import type { ModuleDescriptor } from '../../../model/module.ts';
import type { Container } from '../archive/container.ts';

/** A JAR, a folder or a module of the JDK. */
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
