import type { Diagnostic } from '../../../model/diagnostic.ts';
import type { BuildRequest } from '../../../model/request.ts';
import type { Jdk } from '../archive/find-jdk.ts';
import type { ModuleAccess } from './access.ts';
import type { ModuleSource, Source } from './source.ts';

export type { ModuleSource, Source };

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
  readonly access: ModuleAccess;
  /** Where the builder's class loader would find a class, by its binary name. */
  sourceOf(className: string): Source | undefined;
}
