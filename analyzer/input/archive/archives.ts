import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../../model/diagnostic.ts';
import { LIMITS } from '../../../model/limits.ts';
import type { Location } from '../../../model/request.ts';
import { createFilePool } from './bytes.ts';
import { type Container, innerFolder, withoutPrefixes } from './container.ts';
import { accessing, limitExceeded } from './faults.ts';
import { openFolder, readWholeFile, realPathOf, statOf } from './folder.ts';
import { type Jimage, openJimage } from './jimage.ts';
import { decodeText } from './text.ts';
import { openZip, type Zip } from './zip.ts';

/** A path that a run depends on, and what of it the run saw. */
export interface Input {
  readonly path: string;
  /**
   * `kind`: only whether it is a file, a folder or absent. `target`: where its links lead. `children`: the names in a
   * folder. `tree`: all under it.
   */
  readonly seen: 'kind' | 'target' | 'children' | 'content' | 'tree';
}

/**
 * One run's access to the disk. It opens each archive once, and remembers every path that it was asked about. Paths
 * are absolute, and whatever cannot be read throws an `InputError` that names it.
 */
export interface Archives {
  /** A folder, a JAR as it is stored, the classes of a jmod, or a JAR or folder within any of these. */
  open(location: Location): Container;
  openJimage(path: string): Jimage;
  kindOf(path: string): 'file' | 'folder' | undefined;
  /** The path with every symbolic link resolved. */
  realPath(path: string): string;
  /** The names directly in a folder, sorted. */
  list(folder: string): string[];
  readFile(path: string): Buffer;
  /** See `decodeText`. */
  readText(path: string): string;
  inputs(): Input[];
  /** Releases all file descriptors. The containers stay usable, only slower. */
  close(): void;
}

export function createArchives(): Archives {
  const pool = createFilePool();
  const containers = new Map<string, Container>();
  const zips = new Map<string, Zip>();
  const jimages = new Map<string, Jimage>();
  const inputs = new Map<string, Input>();

  function noted(path: string, seen: Input['seen']): string {
    inputs.set(`${seen} ${path}`, { path, seen });
    return path;
  }

  function kindOf(path: string): 'file' | 'folder' | undefined {
    const stats = statOf(noted(path, 'kind'));
    return stats && (stats.isDirectory() ? 'folder' : 'file');
  }

  function open({ path, inner, without = [] }: Location): Container {
    const whole = openWhole(path, inner);
    if (without.length === 0) return whole;
    return cached(containers, [whole.path, ...without].join('\0'), () => withoutPrefixes(whole, without));
  }

  function openWhole(path: string, inner: string | undefined): Container {
    const levels = inner ? inner.split('!/') : [];
    return cached(containers, [path, ...levels].join('!/'), (name) => {
      if (kindOf(path) === 'folder') {
        if (levels.length === 0) return openFolder(noted(path, 'tree'));
        return openWhole(resolve(path, levels[0]), levels.slice(1).join('!/'));
      }
      const last = levels.at(-1);
      if (last?.endsWith('/')) return innerFolder(zipAt(path, levels.slice(0, -1)), last, name.slice(0, -1));
      const zip = zipAt(path, levels);
      return name.endsWith('.jmod') ? innerFolder(zip, 'classes/', name) : zip;
    });
  }

  function zipAt(path: string, levels: readonly string[]): Zip {
    if (levels.length > LIMITS.archiveNesting) {
      throw limitExceeded(
        { file: path },
        `nests archives ${levels.length} deep, and the limit is ${LIMITS.archiveNesting}`,
      );
    }
    return cached(zips, [path, ...levels].join('!/'), (name) => {
      const entry = levels.at(-1);
      if (entry === undefined) return openZip(pool.open(noted(path, 'content')), name);
      const outer = zipAt(path, levels.slice(0, -1));
      const bytes = outer.bytesOf(entry);
      if (bytes) return openZip(bytes, name);
      throw new InputError({
        id: 'missing-file',
        message: `The archive has no entry ${entry}.`,
        place: { file: outer.path },
      });
    });
  }

  return {
    open,
    openJimage: (path) => cached(jimages, path, () => openJimage(pool.open(noted(path, 'content')), path)),
    kindOf,
    realPath: (path) => realPathOf(noted(path, 'target')),
    list: (folder) => accessing(folder, () => readdirSync(noted(folder, 'children'))).sort(),
    readFile: (path) => readWholeFile(noted(path, 'content')),
    readText: (path) => decodeText(readWholeFile(noted(path, 'content'))),
    inputs: () => [...inputs.values()],
    close: pool.close,
  };
}

function cached<T>(cache: Map<string, T>, key: string, make: (key: string) => T): T {
  const value = cache.get(key) ?? make(key);
  cache.set(key, value);
  return value;
}
