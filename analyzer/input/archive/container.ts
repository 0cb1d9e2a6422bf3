/** Bytes by name: a folder, a JAR, a jmod, or one module of a jimage. Names use `/`, and do not start with one. */
export interface Container {
  /** For messages: `/a/b.jar`, or `/a/b.jar!/lib/c.jar`. */
  readonly path: string;
  /** Every file, and with a trailing `/` every folder that has an entry of its own. A jimage has none for folders. */
  names(): readonly string[];
  has(name: string): boolean;
  /** Undefined when there is no such file. Throws an `InputError` when it is corrupt. */
  read(name: string): Buffer | undefined;
  /** The uncompressed size, without reading the file. */
  sizeOf(name: string): number | undefined;
  /** Set on the view of a multi-release JAR: the entries as they are stored. */
  readonly unversioned?: Container;
}

/** What is under a folder of a container, such as `BOOT-INF/classes/`. */
export function innerFolder(outer: Container, folder: string, path: string): Container {
  let names: string[] | undefined;
  return {
    path,
    names: () =>
      (names ??= outer
        .names()
        .filter((name) => name.length > folder.length && name.startsWith(folder))
        .map((name) => name.slice(folder.length))),
    has: (name) => outer.has(folder + name),
    read: (name) => outer.read(folder + name),
    sizeOf: (name) => outer.sizeOf(folder + name),
  };
}

/** A container with the names that start in certain ways hidden. */
export function withoutPrefixes(whole: Container, prefixes: readonly string[]): Container {
  const isShown = (name: string): boolean => !prefixes.some((prefix) => name.startsWith(prefix));
  const names = whole.names().filter(isShown);
  return {
    path: whole.path,
    names: () => names,
    has: (name) => isShown(name) && whole.has(name),
    read: (name) => (isShown(name) ? whole.read(name) : undefined),
    sizeOf: (name) => (isShown(name) ? whole.sizeOf(name) : undefined),
  };
}
