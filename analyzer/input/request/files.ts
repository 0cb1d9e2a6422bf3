/** The files that arguments name: those on the disk, or the copies of them in a bundle. */
import type { PlatformPath } from 'node:path';
import type { Place } from '../../../model/place.ts';
import type { Location } from '../../../model/request.ts';
import type { Archives } from '../archive/archives.ts';
import { resolvePath } from './syntax/paths.ts';

export interface Found {
  /** Absolute, and as the arguments know it. */
  readonly path: string;
  /** Where the bytes are. */
  readonly location: Location;
  readonly kind: 'file' | 'folder';
  /** The folder of modules that it was found in. */
  readonly folder?: string;
}

export interface Files {
  resolve(directory: string, written: string): string;
  find(path: string): Found | undefined;
  /** The names directly in a folder, sorted. Empty when there is no such folder. */
  list(folder: string): string[];
}

export function filesOnDisk(archives: Archives, platform: PlatformPath): Files {
  return {
    resolve: (directory, written) =>
      resolvePath(directory, written, platform, (path) => archives.kindOf(path) !== undefined),
    find(path) {
      const kind = platform.isAbsolute(path) ? archives.kindOf(path) : undefined;
      return kind && { path, kind, location: { path } };
    },
    list: (folder) => (archives.kindOf(folder) === 'folder' ? archives.list(folder) : []),
  };
}

/** The launcher knows an entry of a path by its real path: for duplicates, exclusions, `Class-Path` and its name. */
export function withoutLinks(archives: Archives, found: Found): Found {
  if (found.location.inner !== undefined) return found;
  const path = archives.realPath(found.path);
  return { ...found, path, location: { path } };
}

/** A JAR, or with a trailing `/` a folder, within an archive or a folder. */
export function within(outer: Found, name: string, platform: PlatformPath): Found {
  const { path, inner } = outer.location;
  const kind = name.endsWith('/') ? 'folder' : 'file';
  const joined = platform.join(outer.path, name.replace(/\/$/, ''));
  if (outer.kind === 'folder' && inner === undefined) return { path: joined, kind, location: { path: joined } };
  const prefix = inner === undefined || outer.kind === 'folder' ? (inner ?? '') : `${inner}!/`;
  return { path: joined, kind, location: { path, inner: prefix + name } };
}

export function placeOfLocation({ path, inner }: Location): Place {
  return inner === undefined ? { file: path } : { file: path, entry: inner };
}

export function readBytes(archives: Archives, { path, inner }: Location): Buffer {
  if (inner === undefined) return archives.readFile(path);
  const levels = inner.split('!/');
  const name = levels.pop() ?? '';
  return archives.open({ path, inner: levels.join('!/') || undefined }).read(name) ?? Buffer.alloc(0);
}
