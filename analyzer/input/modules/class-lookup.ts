import { append, memoized } from '../../../model/collections.ts';
import { classFileOf, packageOf } from '../../../model/names.ts';
import type { Source } from './program.ts';

/**
 * Finds classes in the builder's order: the JDK, the module path, the class path. A package of the module path hides
 * that package on the class path. One of the JDK hides only the classes that it has.
 */
export function createClassLookup(sources: readonly Source[]): (className: string) => Source | undefined {
  const visible = (kind: Source['kind']): Source[] => sources.filter((each) => each.visible && each.kind === kind);
  const inJdk = modulesByPackage(visible('jdk'));
  const onModulePath = modulesByPackage(visible('module-path'));
  const onClassPath = sourcesByPackage(visible('class-path'));
  return memoized((className: string) => {
    const packageName = packageOf(className);
    const file = classFileOf(className);
    const jdkModule = inJdk.get(packageName);
    if (jdkModule?.container.has(file)) return jdkModule;
    // No other class loader may define a class under `java`.
    if (className.startsWith('java.')) return undefined;
    const module = onModulePath.get(packageName);
    if (module) return module.container.has(file) ? module : undefined;
    return onClassPath.get(packageName)?.find((source) => source.container.has(file));
  });
}

function modulesByPackage(modules: readonly Source[]): Map<string, Source> {
  return new Map(modules.flatMap((source) => source.descriptor?.packages.map((name) => [name, source] as const) ?? []));
}

function sourcesByPackage(sources: readonly Source[]): Map<string, Source[]> {
  const index = new Map<string, Source[]>();
  for (const source of sources) {
    const folders = new Set<string>();
    for (const name of source.container.names()) {
      if (name.endsWith('.class')) folders.add(name.slice(0, Math.max(0, name.lastIndexOf('/'))));
    }
    for (const folder of folders) append(index, folder.replaceAll('/', '.'), source);
  }
  return index;
}
