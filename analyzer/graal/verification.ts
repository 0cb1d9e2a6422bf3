/** Which classes the builder's JVM cannot link, because its verifier needs a class that is missing. */
import { unlessMalformed } from '../input/classfile/byte-reader.ts';
import { ClassFile } from '../input/classfile/class-file.ts';
import { Tag } from '../input/classfile/constant-pool.ts';
import type { Program } from '../input/modules/program.ts';
import { visitAssignments } from '../jvm/bytecode/verifier.ts';
import type { Hierarchy, Verify } from '../jvm/hierarchy.ts';
import type { ClassFiles } from './class-files.ts';
import { isOfTheBuilder } from './class-lists.ts';

export function createVerification(program: Program, classFiles: ClassFiles): Verify {
  return ({ name, definition }, hierarchy) => {
    if (definition.generated || (program.sourceOf(name)?.kind ?? 'jdk') === 'jdk') return undefined;
    // It is the original that is verified, and not what substitutions make of it.
    const file = definition instanceof ClassFile ? definition : classFiles.read(name);
    const unloadable =
      file &&
      unlessMalformed(() =>
        namesMissingClass(file, hierarchy, program) ? neededToVerify(file, hierarchy) : undefined,
      );
    const missing = unloadable && causeOf(unloadable, hierarchy, classFiles);
    return missing && isOfTheBuilder(missing) ? undefined : missing;
  };
}

/** A class that is on a path cannot be loaded either, if a supertype is missing. */
function causeOf(name: string, hierarchy: Hierarchy, classFiles: ClassFiles): string {
  const chain = new Set([name]);
  for (const link of chain) {
    const { superName, interfaceNames = [] } = classFiles.read(link) ?? {};
    const next = [superName ?? [], interfaceNames].flat().find((supertype) => !hierarchy.find(supertype));
    if (next === undefined) return link;
    chain.add(next);
  }
  return name;
}

/** Spares nearly all classes the pass over their code. It overlooks a class that only descriptors name. */
function namesMissingClass({ pool }: ClassFile, hierarchy: Hierarchy, program: Program): boolean {
  // A class of the JDK has all its supertypes, so it need not be loaded.
  const isMissing = (name: string): boolean => program.sourceOf(name)?.kind !== 'jdk' && !hierarchy.find(name);
  return pool.indicesOf(Tag.Class).some((index) => isMissing(pool.className(index)));
}

function neededToVerify(file: ClassFile, hierarchy: Hierarchy): string | undefined {
  let missing: string | undefined;
  visitAssignments(file, (from, to) => {
    const target = hierarchy.find(to);
    // Anything may be assigned to an interface.
    missing ??= !target ? to : target.isInterface || hierarchy.find(from) ? undefined : from;
  });
  return missing;
}
