/** The resources on the paths, by each of the names that code or a file may give them. */
import { posix } from 'node:path';
import { append, weaklyMemoized } from '../../../model/collections.ts';
import type { Program, Source } from '../../input/modules/program.ts';

export interface Resource {
  readonly name: string;
  readonly source: Source;
}

export interface ResourceIndex {
  readonly all: readonly Resource[];
  /** The packages that have a class on the paths. */
  readonly packages: ReadonlySet<string>;
  /** Those with this full name. Several JARs may have one. */
  named(name: string): readonly Resource[];
  /** Those whose names end in this, from a slash on. The extension may be left out, and so may a locale. */
  endingIn(name: string): readonly Resource[];
  /** Those under a folder, at any depth. */
  under(folder: string): readonly Resource[];
}

/** What describes a JAR, or is for the builder. */
const PACKAGING =
  /\/$|\.(jar|java)$|^META-INF\/(native-image|maven|versions|proguard|licenses?)\/|^META-INF\/[^/]*(\.(MF|SF|RSA|DSA|EC|LIST|kotlin_module)$|LICENSE|NOTICE|DEPENDENCIES)/;
const LOCALE_SUFFIX = /_[a-z]{2}(_[A-Za-z]{2,4}){0,2}$/;

export const resourceIndexOf = weaklyMemoized(createIndex);

/** `a/b.hbm.xml` gives `a/b`. */
export function withoutExtension(name: string): string {
  return name.replace(/(?<=[^/])\.[^/]*$/, '');
}

/** Is it the part of a bundle for one locale, which comes in with that locale? */
export function isTranslation({ name }: Pick<Resource, 'name'>): boolean {
  return name.endsWith('.properties') && LOCALE_SUFFIX.test(withoutExtension(name));
}

/** A name as a class loader takes it: `classpath:/a/b/` gives `a/b`. */
export function plainName(text: string): string {
  return text.replace(/^(classpath\*?|resource):/, '').replace(/^\/+|\/+$/g, '');
}

function createIndex({ sources }: Program): ResourceIndex {
  const all: Resource[] = [];
  const classFolders = new Set<string>();
  for (const source of sources.filter(({ visible, kind }) => visible && kind !== 'jdk')) {
    for (const name of source.container.names()) {
      if (name.endsWith('.class')) classFolders.add(name.slice(0, Math.max(0, name.lastIndexOf('/'))));
      else if (!PACKAGING.test(name)) all.push({ name, source });
    }
  }
  const byName = new Map<string, Resource[]>();
  const byLastPart = new Map<string, Resource[]>();
  const byFolder = new Map<string, Resource[]>();
  for (const resource of all) {
    const { name } = resource;
    append(byName, name, resource);
    for (const form of formsOf(posix.basename(name))) append(byLastPart, form, resource);
    for (let folder = posix.dirname(name); !/^[./]*$/.test(folder); folder = posix.dirname(folder)) {
      append(byFolder, folder, resource);
    }
  }
  return {
    all,
    packages: new Set([...classFolders].map((folder) => folder.replaceAll('/', '.'))),
    named: (name) => byName.get(name) ?? [],
    endingIn(name) {
      const start = name.lastIndexOf('/') + 1;
      const candidates = byLastPart.get(name.slice(start)) ?? [];
      if (start === 0) return candidates;
      return candidates.filter((each) => `/${posix.dirname(each.name)}/`.endsWith(`/${name.slice(0, start)}`));
    },
    under: (folder) => byFolder.get(folder) ?? [],
  };
}

function formsOf(fileName: string): Set<string> {
  const stem = withoutExtension(fileName);
  const unlocalized = stem.replace(LOCALE_SUFFIX, '');
  return new Set([fileName, stem, unlocalized, unlocalized + fileName.slice(stem.length)]);
}
