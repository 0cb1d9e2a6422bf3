/** The resources that the builder can see, by name and by pattern. */
import { partitionPoint } from '../../../model/collections.ts';
import type { ResourceFact } from '../../../model/resource.ts';
import { SERVICES_FOLDER } from '../../../model/resource.ts';
import type { Program, Source } from '../modules/program.ts';

/** An entry of a JAR, a folder or a module. A folder's name keeps its trailing slash only in a module. */
export interface Listed {
  readonly name: string;
  readonly source: Source;
}

export type Found = Pick<ResourceFact, 'kind' | 'copies'>;

export interface Catalog {
  /** The entries of the sources that `within` accepts, whose names start with a prefix and hold an infix. */
  under(prefix: string, within: (source: Source) => boolean, infix?: string): Listed[];
  /** As the builder's class loader finds a name: in one named module, or else everywhere that it may look. */
  find(name: string, module: string | undefined): Found | undefined;
}

export function createCatalog(program: Program): Catalog {
  const visible = program.sources.filter((source) => source.visible);
  const listings = new Map<Source, readonly string[]>();

  function sortedNames(source: Source): readonly string[] {
    // The builder lists a JAR on the class path as it is stored, though it reads it as a multi-release JAR.
    const { container } = source;
    const names =
      listings.get(source) ?? (source.descriptor ? container : (container.unversioned ?? container)).names().toSorted();
    listings.set(source, names);
    return names;
  }

  function under(prefix: string, within: (source: Source) => boolean, infix = ''): Listed[] {
    const listed: Listed[] = [];
    for (const source of visible) {
      if (!within(source) || (source.kind === 'jdk' && !mayHold(source, prefix))) continue;
      const names = sortedNames(source);
      const end = firstNotBefore(names, `${prefix}\uffff`);
      for (let at = firstNotBefore(names, prefix); at < end; at++) {
        if (!names[at].includes(infix)) continue;
        listed.push({ name: source.descriptor ? names[at] : withoutSlash(names[at]), source });
      }
    }
    return listed;
  }

  function isOpen(source: Source, name: string): boolean {
    return (source.kind !== 'jdk' || mayHold(source, name)) && !program.access.barrierTo(source, name);
  }

  function find(name: string, module: string | undefined): Found | undefined {
    const sources = visible.filter((source) =>
      module === undefined ? isOpen(source, name) : source.module === module,
    );
    // The builder stores a module's folder as an empty file.
    const files = sources.filter(({ container }) =>
      name.endsWith('/') ? container.has(name) : container.sizeOf(name) !== undefined,
    );
    const holders = files.length > 0 ? files : sources.filter(({ container }) => container.has(`${name}/`));
    const copies = holders.map(({ index, container }) => ({ source: index, bytes: container.sizeOf(name) ?? 0 }));
    return copies.length === 0 ? undefined : { kind: files.length > 0 ? 'file' : 'directory', copies };
  }

  return { under, find };
}

export function withoutSlash(name: string): string {
  return name.endsWith('/') ? name.slice(0, -1) : name;
}

const rootsByModule = new WeakMap<Source, readonly string[]>();

/** Listing the JDK is slow, and its modules hold next to nothing outside the trees of their packages. */
function mayHold(source: Source, prefix: string): boolean {
  const roots = rootsByModule.get(source) ?? [
    ...new Set(source.descriptor?.packages.map((name) => name.split('.', 2).join('/'))),
    'module-info.class',
    SERVICES_FOLDER,
  ];
  rootsByModule.set(source, roots);
  return roots.some((root) => root.startsWith(prefix) || prefix.startsWith(root));
}

function firstNotBefore(sorted: readonly string[], text: string): number {
  return partitionPoint(sorted, (each) => each < text);
}
