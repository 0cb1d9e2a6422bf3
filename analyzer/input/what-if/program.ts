/** A what-if sees the same JARs through a filter, so all that follows runs as it always does. */
import type { ModuleDescriptor } from '../../../model/module.ts';
import { classNameOf, packageOf } from '../../../model/names.ts';
import { type Removal, removedNames } from '../../../model/removal.ts';
import { SERVICES_FOLDER } from '../../../model/resource.ts';
import type { Container } from '../archive/container.ts';
import { decodeText } from '../archive/text.ts';
import { lookupsIn } from '../modules/open-program.ts';
import type { ModuleSource, Program, Source } from '../modules/program.ts';
import { providerOn } from '../modules/services-files.ts';
import { requestWithout } from './request.ts';

export function programWithout(program: Program, removals: readonly Removal[]): Program {
  if (removals.length === 0) return program;
  const [jars, modules, packages, classes, resources, providers] = (
    ['jar', 'module', 'package', 'class', 'resource', 'provider'] as const
  ).map((kind) => removedNames(removals, kind));
  const gone = program.sources.filter(
    ({ name, path, module = '' }) => jars.has(name) || jars.has(path) || modules.has(module),
  );
  const goneModules = new Set(gone.flatMap(({ module, visible }) => (module && visible ? module : [])));

  function keepsFile(source: Source, name: string): boolean {
    if (gone.includes(source)) return false;
    if (!name.endsWith('.class')) return !resources.has(name) && !resources.has(`${source.module}:${name}`);
    const className = classNameOf(name);
    return !classes.has(className) && !packages.has(packageOf(className));
  }

  function descriptorWithout(descriptor: ModuleDescriptor): ModuleDescriptor {
    const dropped = removedNames(
      removals.filter((removal) => removal.kind === 'requires' && removal.module === descriptor.name),
      'requires',
    );
    return {
      ...descriptor,
      requires: descriptor.requires.filter(
        ({ name }) => !dropped.has(name) && !modules.has(name) && !goneModules.has(name),
      ),
      provides: descriptor.provides
        .map(({ service, providers: all }) => ({ service, providers: all.filter((name) => !providers.has(name)) }))
        .filter((provides) => provides.providers.length > 0),
    };
  }

  const sources = program.sources.map(
    (source): Source => ({
      ...source,
      container: filtered(source.container, (name) => keepsFile(source, name), providers),
      visible: source.visible && !gone.includes(source),
      ...(source.descriptor && { descriptor: descriptorWithout(source.descriptor) }),
    }),
  );
  const request = requestWithout(program.request, removals, gone);
  const remaining = [...program.modules].filter(([, source]) => !gone.includes(source));
  return {
    ...program,
    request,
    sources,
    modules: new Map(remaining.map(([name, { index }]) => [name, sources[index] as ModuleSource])),
    ...lookupsIn(sources, request),
  };
}

/** A provider's line is left blank, so that the others keep their numbers. */
function filtered(container: Container, keeps: (name: string) => boolean, providers: ReadonlySet<string>): Container {
  let names: readonly string[] | undefined;
  return {
    ...container,
    names: () => (names ??= container.names().filter(keeps)),
    has: (name) => container.has(name) && keeps(name),
    sizeOf: (name) => (keeps(name) ? container.sizeOf(name) : undefined),
    read(name) {
      const bytes = keeps(name) ? container.read(name) : undefined;
      if (!bytes || providers.size === 0 || !name.startsWith(SERVICES_FOLDER)) return bytes;
      return Buffer.from(decodeText(bytes).replace(/^.*$/gm, (line) => (providers.has(providerOn(line)) ? '' : line)));
    },
  };
}
