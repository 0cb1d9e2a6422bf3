/** The part of `layer` about modules that are on the class path, where the build plugins put them. */
import { delimiter } from 'node:path';
import type { ImageOutline, SourceFact } from '../../model/image.ts';
import { shortPath } from './diagnostic.ts';
import { bold, dim } from './style.ts';
import { indent, table, wrap } from './text.ts';

export function classPathModulesOf({ sources }: ImageOutline): SourceFact[] {
  return sources.filter(({ ignoredModule }) => ignoredModule !== undefined);
}

export function formatClassPathModules(image: ImageOutline, cwd: string, columns: number): string[] {
  const modular = classPathModulesOf(image);
  if (modular.length === 0) return [];
  const rows = modular.map(({ ignoredModule = '', name }) => [ignoredModule, dim(name)]);
  const explanation = 'Their descriptors have no effect there, and their classes are in the unnamed module.';
  return [
    bold('Modules on the class path'),
    ...indent([...table(rows), ...wrap(`${explanation} ${adviceOn(image, modular, cwd)}`, columns - 2)]),
  ];
}

function adviceOn(
  { configuration, classes, sources }: ImageOutline,
  modular: readonly SourceFact[],
  cwd: string,
): string {
  const { project, mainClass } = configuration;
  const main = sources[classes.find(({ name }) => name === mainClass?.value)?.source ?? -1];
  if (main?.ignoredModule === undefined) {
    return 'To analyse one as a module, move it from -cp to -p, and name it in --add-modules unless a module requires it.';
  }
  const entry = `-m ${main.ignoredModule}/${mainClass?.value}`;
  if (project !== undefined) return `To analyse them as modules, add ${entry}`;
  const modulePath = modular.map(({ path }) => shortPath(path, cwd)).join(delimiter);
  return `To analyse them as modules, take them off -cp and pass -p ${modulePath} ${entry}`;
}
