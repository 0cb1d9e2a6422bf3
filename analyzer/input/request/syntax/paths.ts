/** Paths as users write them. Those of Windows are understood everywhere, as args files and bundles travel. */
import type { PlatformPath } from 'node:path';

export function hasDriveLetter(path: string): boolean {
  return /^[a-z]:[\\/]/i.test(path);
}

export function withSlashes(path: string): string {
  return path.replace(/\\+/g, '/');
}

/** The other system's separator may be part of a name, so what exists as written comes first. */
export function splitPathList(list: string, platform: PlatformPath, exists: (written: string) => boolean): string[] {
  const native = list.split(platform.delimiter);
  const looksLikeWindows = list.includes(';') || hasDriveLetter(list);
  const foreign = platform.sep === '/' ? looksLikeWindows : !looksLikeWindows && list.includes(':');
  return foreign && !native.every(exists) ? list.split(platform.sep === '/' ? ';' : ':') : native;
}

export function resolvePath(
  directory: string,
  written: string,
  platform: PlatformPath,
  exists: (path: string) => boolean,
): string {
  if (platform.sep === '\\') return platform.resolve(directory, written);
  if (hasDriveLetter(written)) return platform.normalize(withSlashes(written));
  if (hasDriveLetter(directory)) return platform.join(directory, withSlashes(written));
  const path = platform.resolve(directory, written);
  return written.includes('\\') && !exists(path) ? platform.resolve(directory, withSlashes(written)) : path;
}
