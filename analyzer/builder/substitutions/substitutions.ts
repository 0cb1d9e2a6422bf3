import type { Warn } from '../../../model/diagnostic.ts';
import type { ClassFile } from '../../classfile/class-file.ts';
import type { Rename } from '../../classfile/constant-pool.ts';
import type { ClassSource } from '../../flow/hierarchy/definition.ts';
import type { Program } from '../../modules/program.ts';

export interface ClassReader {
  read(name: string, rename?: Rename): ClassFile | undefined;
}

export interface Substitutions {
  /** The classes as the builder sees them. */
  readonly source: ClassSource;
}

export function createSubstitutions(_program: Program, files: ClassReader, _warn: Warn): Substitutions {
  return { source: (name) => files.read(name) };
}
