/** Whole JARs and folders of classes, for the few questions that reachability does not lead to. */
import { classFileOf, classNameOf } from '../../model/names.ts';
import type { Program, Source } from '../input/modules/program.ts';
import type { JavaType } from '../jvm/types.ts';
import type { Build } from './build.ts';

/** The class path and the module path, as far as the builder can load from them. */
export function librarySources(program: Program): Source[] {
  return program.sources.filter((source) => source.kind !== 'jdk' && source.visible);
}

export function classNamesOf(source: Source): string[] {
  return source.container
    .names()
    .filter((name) => name.endsWith('.class') && !name.endsWith('-info.class') && !name.startsWith('META-INF/'))
    .map(classNameOf);
}

/** The builder has these, whether or not they are on a path. Its compiler has moved out of `org.graalvm`. */
export function isOfTheBuilder(className: string): boolean {
  return /^(org\.graalvm(?!\.compiler\.)|com\.oracle\.(svm|graal)|jdk\.graal|jdk\.vm\.ci)\./.test(className);
}

/** The classes whose bytes hold a text. A search spares the parsing of all the others. */
export function classesMentioning(
  { program, hierarchy }: Build,
  source: Source,
  text: string,
  among: (name: string) => boolean = () => true,
): JavaType[] {
  const needle = Buffer.from(text);
  return classNamesOf(source)
    .filter(among)
    .filter((name) => source.container.read(classFileOf(name))?.includes(needle) && program.sourceOf(name) === source)
    .flatMap((name) => hierarchy.find(name) ?? []);
}
