/** A folder of sources on the module path. Its descriptor shows the layering before anything is compiled. */
import { sortedUnique } from '../../../model/collections.ts';
import type { Diagnostic } from '../../../model/diagnostic.ts';
import type { ModuleDescriptor } from '../../../model/module.ts';
import { classFileOf } from '../../../model/names.ts';
import type { Container } from '../archive/container.ts';
import { decodeText } from '../archive/text.ts';
import { parseModuleInfoSource, type TypeScope } from '../classfile/module-info-source.ts';
import { MODULE_INFO } from './descriptor.ts';
import { packagesOf } from './java-names.ts';
import type { ModuleSource } from './program.ts';

const MODULE_INFO_SOURCE = 'module-info.java';

/** Undefined for anything but a folder with a `module-info.java` that is not compiled yet. */
export function sourceModuleOf(container: Container, scope: TypeScope): ModuleDescriptor | undefined {
  const bytes =
    container.has(MODULE_INFO) || container.path.endsWith('.jar') ? undefined : container.read(MODULE_INFO_SOURCE);
  if (!bytes) return undefined;
  const declaration = parseModuleInfoSource(decodeText(bytes), scope, {
    file: container.path,
    entry: MODULE_INFO_SOURCE,
  });
  // A package that it names may be generated, or hold resources that are in another folder.
  const named = [...declaration.exports, ...declaration.opens].map((access) => access.package);
  const present = packagesOf(container.names().filter((name) => name.endsWith('.java')));
  return { ...declaration, packages: sortedUnique([...present, ...named]) };
}

export function typeScopeOf(containers: readonly Container[], jdk: readonly ModuleDescriptor[]): TypeScope {
  function exportsOf(name: string): string[] {
    const module = jdk.find((each) => each.name === name);
    const own = module?.exports.filter(({ to }) => to.length === 0).map((access) => access.package) ?? [];
    return [...own, ...(module?.requires ?? []).flatMap((clause) => (clause.transitive ? exportsOf(clause.name) : []))];
  }
  return {
    has(className) {
      const files = [classFileOf(className), `${className.replaceAll('.', '/')}.java`];
      return containers.some((container) => files.some((file) => container.has(file)));
    },
    exportsOf,
  };
}

export function uncompiledGap({ descriptor, path }: ModuleSource): Diagnostic {
  return {
    id: 'uncompiled-module',
    severity: 'warning',
    message: `Module ${descriptor.name} is not compiled, so what its code reaches is unknown. Only its \`requires\` clauses count.`,
    place: { file: path, entry: MODULE_INFO_SOURCE },
    fix: 'Put its JAR or its folder of classes on the module path instead.',
  };
}
