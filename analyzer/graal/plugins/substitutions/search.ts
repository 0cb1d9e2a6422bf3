/** Finds the classes that carry `@TargetClass`. Nothing but its content tells such a class, so all of the path's are read. */

import { descriptorOf } from '../../../../model/descriptors.ts';
import { InputError } from '../../../../model/diagnostic.ts';
import { classNameOf, compareText } from '../../../../model/names.ts';
import type { Container } from '../../../input/archive/container.ts';
import type { Program } from '../../../input/modules/program.ts';
import { TARGET_CLASS } from './annotations.ts';

const TARGET_CLASS_DESCRIPTOR = Buffer.from(descriptorOf(TARGET_CLASS));

export function findTargetClasses(program: Program): string[] {
  return program.sources
    .filter(({ kind, visible }) => kind !== 'jdk' && visible)
    .flatMap((source) =>
      source.container
        .names()
        .filter((entry) => entry.endsWith('.class') && mentionsTargetClass(source.container, entry))
        .map(classNameOf)
        .filter((name) => program.sourceOf(name) === source),
    )
    .sort(compareText);
}

/** An entry that cannot be read is reported only if the program needs it. */
function mentionsTargetClass(container: Container, entry: string): boolean {
  try {
    return container.read(entry)?.includes(TARGET_CLASS_DESCRIPTOR) === true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
