import type { SourceFact } from '../../model/image.ts';
import type { ModuleDescriptor } from '../../model/module.ts';
import type { BuildRequest } from '../../model/request.ts';
import type { Container } from '../archive/container.ts';

export interface Source extends SourceFact {
  /** Its position in `Program.sources`. */
  readonly index: number;
  /** For a multi-release JAR, as the JDK's version sees it. */
  readonly container: Container;
  readonly descriptor?: ModuleDescriptor;
  /** False for a module whose classes the builder cannot load. */
  readonly visible: boolean;
}

/** The classes and resources that the builder can see. */
export interface Program {
  readonly request: BuildRequest;
  readonly jdk: { readonly home: string; readonly version: string; readonly feature: number };
  /** The class path in its order, the module path, then the JDK's modules. */
  readonly sources: readonly Source[];
  /** Where the builder's class loader would find a class, by its binary name. */
  sourceOf(className: string): Source | undefined;
}
