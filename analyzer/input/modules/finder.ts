import { dirname } from 'node:path';
import type { Warn } from '../../../model/diagnostic.ts';
import type { PathEntry } from '../../../model/request.ts';
import type { Fault } from './descriptor.ts';
import type { Found, FoundSources } from './find-sources.ts';
import type { ModuleSource } from './program.ts';

type Module = Found<ModuleSource>;

/**
 * The module for each name: that of the JDK, else the first on the module path. Two in one folder of modules have no
 * order, which is a fault.
 */
export function findModules(
  { jdk, modulePath }: FoundSources,
  entries: readonly PathEntry[],
  warn: Warn,
): { modules: Map<string, Module>; faults: Fault[] } {
  const modules = new Map(jdk.map((module) => [module.descriptor.name, module]));
  const faults: Fault[] = [];
  for (const module of modulePath) {
    const { name } = module.descriptor;
    const first = modules.get(name);
    const place = { file: module.path };
    if (!first) {
      modules.set(name, module);
    } else if (first.kind === 'jdk') {
      const message = `This module is ignored, because the JDK has a module ${name}.`;
      warn({ id: 'shadowed-module', severity: 'warning', message, place, fix: 'Take it off the module path.' });
    } else if (areInOneFolder(first, module, entries)) {
      const message = `The folder holds module ${name} twice: in ${first.name} and in ${module.name}.`;
      faults.push({
        id: 'duplicate-module',
        message,
        place: { file: dirname(module.path) },
        fix: 'Remove one of them.',
      });
    } else {
      const message = `This module is ignored, because module ${name} comes earlier on the module path, in ${first.path}.`;
      warn({
        id: 'shadowed-module',
        severity: 'warning',
        message,
        place,
        fix: 'Take one of them off the module path.',
      });
    }
  }
  return { modules, faults };
}

function areInOneFolder(first: Module, second: Module, entries: readonly PathEntry[]): boolean {
  const [one, other] = [first, second].map((module) => entries.find(({ path }) => path === module.path)?.folder);
  return one !== undefined && one === other;
}
