/**
 * Finds the classes that carry `@TargetClass`. The builder loads every class on the path to find them. Inflating as many
 * would cost more than the analysis, so this looks only where a class's name or its archive suggests one.
 */

import { descriptorOf } from '../../../../model/descriptors.ts';
import { LIMITS } from '../../../../model/limits.ts';
import { classFileOf, classNameOf, compareText } from '../../../../model/names.ts';
import type { Program, Source } from '../../../input/modules/program.ts';
import { TARGET_CLASS } from './annotations.ts';

const TARGET_CLASS_DESCRIPTOR = descriptorOf(TARGET_CLASS);
const SUGGESTIVE_NAME =
  /(^|\/)(svm|graal\w*|substrate\w*|substitut\w*|native_?image)\/|Subst(?!r?ing)|(^|[/$])Target[_A-Z]|Graal|Svm|SVM/;

export function findTargetClasses(program: Program): string[] {
  return program.sources
    .filter(({ kind, visible }) => kind !== 'jdk' && visible)
    .flatMap((source) => targetClassesIn(source, program).filter((name) => program.sourceOf(name) === source))
    .sort(compareText);
}

function targetClassesIn(source: Source, program: Program): string[] {
  const { container } = source;
  const classFiles = container.names().filter((name) => name.endsWith('.class'));
  const isTargetClass = (name: string): boolean => container.read(name)?.includes(TARGET_CLASS_DESCRIPTOR) === true;
  const searchesAll = classFiles.length <= LIMITS.classesSearchedForSubstitutions && isLikely(source, program);
  let found = classFiles.filter((name) => (searchesAll || SUGGESTIVE_NAME.test(name)) && isTargetClass(name));
  if (found.length > 0 && !searchesAll) {
    const folders = new Set(found.map(folderOf));
    found = classFiles.filter((name) => folders.has(folderOf(name)) && isTargetClass(name));
  }
  return found.map(classNameOf);
}

/** The program's own classes, and libraries that know of Native Image. */
function isLikely({ path, container, descriptor, module }: Source, { request }: Program): boolean {
  return (
    !/\.(jar|zip|jmod)$/i.test(path) ||
    (request.mainClass !== undefined && container.has(classFileOf(request.mainClass.value))) ||
    (module !== undefined && module === request.mainModule?.value) ||
    descriptor?.requires.some(({ name }) => name.startsWith('org.graalvm.')) === true ||
    container.names().some((name) => name.startsWith('META-INF/native-image/'))
  );
}

function folderOf(entry: string): string {
  return entry.slice(0, entry.lastIndexOf('/') + 1);
}
