import { type Dirent, readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { LIMITS } from '../../../model/limits.ts';
import type { Container } from './container.ts';
import { accessing, checkEntrySize, limitExceeded } from './faults.ts';

/**
 * Names are looked up in one listing, never on the disk. So case counts on every file system, as it does in a JAR,
 * and no name leads outside the folder.
 */
export function openFolder(path: string): Container {
  const names = listTree(path);
  const known = new Set(names);
  const has = (name: string): boolean => known.has(name);
  const isFile = (name: string): boolean => !name.endsWith('/') && has(name);
  return {
    path,
    names: () => names,
    has,
    read: (name) => (isFile(name) ? readWholeFile(join(path, name)) : undefined),
    sizeOf: (name) => (isFile(name) ? sizeOfFile(join(path, name)) : undefined),
  };
}

export function readWholeFile(file: string): Buffer {
  checkEntrySize({ file }, sizeOfFile(file));
  return accessing(file, () => readFileSync(file));
}

/** Follows links. Undefined when nothing can be found there. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** A path that leads nowhere is returned as it is. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

function sizeOfFile(file: string): number {
  return accessing(file, () => statSync(file).size);
}

function listTree(root: string): string[] {
  const names: string[] = [];
  const pending = [{ prefix: '', ancestors: [accessing(root, () => realpathSync(root))] }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { prefix, ancestors } = next;
    const folder = ancestors[0];
    for (const child of prefix === '' ? accessing(root, () => childrenOf(folder)) : readableChildrenOf(folder)) {
      const linked = child.isSymbolicLink();
      const target = linked ? statOf(join(folder, child.name)) : child;
      if (target?.isFile()) names.push(prefix + child.name);
      if (!target?.isDirectory()) continue;
      const real = linked ? realpathSync(join(folder, child.name)) : join(folder, child.name);
      if (ancestors.includes(real)) continue;
      names.push(`${prefix}${child.name}/`);
      pending.push({ prefix: `${prefix}${child.name}/`, ancestors: [real, ...ancestors] });
    }
    if (names.length > LIMITS.folderEntries) {
      throw limitExceeded({ file: root }, `holds more than ${LIMITS.folderEntries} files, which is the limit`);
    }
  }
  return names.sort();
}

function childrenOf(folder: string): Dirent[] {
  return readdirSync(folder, { withFileTypes: true });
}

/** A class loader finds nothing in a folder that it may not read, and goes on. */
function readableChildrenOf(folder: string): Dirent[] {
  try {
    return childrenOf(folder);
  } catch {
    return [];
  }
}
