/** Opens the class path, the module path and the JDK. A fault in one entry does not hide those in the others. */
import { basename } from 'node:path';
import { InputError, type Warn } from '../../model/diagnostic.ts';
import type { BuildRequest, PathEntry } from '../../model/request.ts';
import type { Archives } from '../archive/archives.ts';
import type { Container } from '../archive/container.ts';
import { corruptArchive } from '../archive/faults.ts';
import { type Jdk, jimagePathOf } from '../archive/find-jdk.ts';
import { multiReleaseView } from '../archive/multi-release.ts';
import { checkDescriptor, descriptorOf, explicitModuleOf, type Fault, MODULE_INFO } from './descriptor.ts';
import type { ModuleSource, Source } from './program.ts';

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

  function openEach<T>(entries: readonly PathEntry[], describe: (container: Container, name: string) => T): T[] {
    return entries.flatMap((entry) => {
      try {
        const stored = archives.open(entry);
        const isFolder = entry.inner === undefined && archives.kindOf(entry.path) === 'folder';
        const container = isFolder ? stored : multiReleaseView(stored, jdk.feature);
        return [describe(container, basename(entry.inner ?? entry.path))];
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        faults.push(...error.faults);
        return [];
      }
    });
  }

  function describeModule(container: Container, name: string): Found<ModuleSource> {
    const source = { kind: 'module-path', name, path: container.path, container } as const;
    const descriptor = descriptorOf(container, name);
    faults.push(...checkDescriptor(descriptor, container, warn));
    return { ...source, module: descriptor.name, descriptor };
  }

  return {
    classPath: openEach(request.classPath, (container, name) => ({
      kind: 'class-path',
      name,
      path: container.path,
      container,
    })),
    modulePath: openEach(request.modulePath, describeModule),
    jdk: jdkModules(archives, jimagePathOf(jdk.home)),
    faults,
  };
}

function jdkModules(archives: Archives, jimage: string): Found<ModuleSource>[] {
  return [...archives.openJimage(jimage)].map(([name, container]) => {
    const descriptor = explicitModuleOf(container);
    if (!descriptor) throw corruptArchive({ file: jimage }, `has no ${MODULE_INFO} for ${name}`);
    return { kind: 'jdk', name, path: container.path, module: name, container, descriptor };
  });
}
