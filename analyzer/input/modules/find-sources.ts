/** Opens the class path, the module path and the JDK. A fault in one entry does not hide those in the others. */
import { basename } from 'node:path';
import { InputError, type Warn } from '../../../model/diagnostic.ts';
import type { BuildRequest, PathEntry } from '../../../model/request.ts';
import type { Archives } from '../archive/archives.ts';
import { corruptArchive } from '../archive/faults.ts';
import { type Jdk, jimagePathOf } from '../archive/find-jdk.ts';
import { multiReleaseView } from '../archive/multi-release.ts';
import type { TypeScope } from '../classfile/module-info-source.ts';
import { checkDescriptor, descriptorOf, explicitModuleOf, type Fault, MODULE_INFO } from './descriptor.ts';
import { folderWithPackage } from './near-misses.ts';
import type { ModuleSource, Source } from './program.ts';
import { sourceModuleOf, typeScopeOf } from './source-module.ts';

/** A source before resolution, which settles whether it is visible. */
export type Found<T extends Source = Source> = Omit<T, 'index' | 'visible'>;

export interface FoundSources {
  readonly classPath: readonly Found[];
  readonly modulePath: readonly Found<ModuleSource>[];
  readonly jdk: readonly Found<ModuleSource>[];
  readonly faults: readonly Fault[];
}

export function findSources(request: BuildRequest, jdk: Jdk, archives: Archives, warn: Warn): FoundSources {
  const faults: Fault[] = [];

  function mapNotingFaults<T, R>(items: readonly T[], convert: (item: T) => R): R[] {
    return items.flatMap((item) => {
      try {
        return [convert(item)];
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        faults.push(...error.faults);
        return [];
      }
    });
  }

  function open(kind: Source['kind'], entry: PathEntry): Found {
    const stored = archives.open(entry);
    const isFolder = entry.inner === undefined && archives.kindOf(entry.path) === 'folder';
    const container = isFolder ? stored : multiReleaseView(stored, jdk.feature);
    return { kind, name: basename(entry.inner ?? entry.path), path: container.path, container };
  }

  function describe(source: Found, scope: TypeScope): Found<ModuleSource> {
    const uncompiled = sourceModuleOf(source.container, scope);
    if (uncompiled) return { ...source, module: uncompiled.name, descriptor: uncompiled, uncompiled: true };
    const descriptor = descriptorOf(source.container, source.name);
    const folderWith = (name: string): string | undefined =>
      folderWithPackage(name, source.container, request, archives);
    faults.push(...checkDescriptor(descriptor, source.container, warn, folderWith));
    return { ...source, module: descriptor.name, descriptor };
  }

  const system = jdkModules(archives, jimagePathOf(jdk.home));
  const classPath = mapNotingFaults(request.classPath, (entry) => open('class-path', entry));
  const opened = mapNotingFaults(request.modulePath, (entry) => open('module-path', entry));
  const scope = typeScopeOf(
    [...opened, ...system].map(({ container }) => container),
    system.map(({ descriptor }) => descriptor),
  );
  return { classPath, modulePath: mapNotingFaults(opened, (source) => describe(source, scope)), jdk: system, faults };
}

function jdkModules(archives: Archives, jimage: string): Found<ModuleSource>[] {
  return [...archives.openJimage(jimage)].map(([name, container]) => {
    const descriptor = explicitModuleOf(container);
    if (!descriptor) throw corruptArchive({ file: jimage }, `has no ${MODULE_INFO} for ${name}`);
    return { kind: 'jdk', name, path: container.path, module: name, container, descriptor };
  });
}
