import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { accessing, corruptArchive } from './faults.ts';

/** Random access to a file, to a part of one, or to memory. */
export interface Bytes {
  readonly size: number;
  /** The caller keeps within `size`. */
  read(position: number, length: number): Buffer;
}

export function bytesInMemory(buffer: Buffer): Bytes {
  return { size: buffer.length, read: (position, length) => buffer.subarray(position, position + length) };
}

export function sliceOf(bytes: Bytes, start: number, size: number): Bytes {
  return { size, read: (position, length) => bytes.read(start + position, length) };
}

export interface FilePool {
  open(path: string): Bytes;
  /** Releases every descriptor. A later read still works, and holds its descriptor only while it lasts. */
  close(): void;
}

/** Well under the 256 descriptors that macOS grants a process by default. */
const MAX_OPEN_FILES = 200;

export function createFilePool(): FilePool {
  const descriptors = new Map<string, number>();
  let capacity = MAX_OPEN_FILES;

  function closeOldestBeyondCapacity(): void {
    for (const [path, descriptor] of descriptors) {
      if (descriptors.size <= capacity) return;
      descriptors.delete(path);
      closeSync(descriptor);
    }
  }

  function using<T>(path: string, action: (descriptor: number) => T): T {
    return accessing(path, () => {
      const descriptor = descriptors.get(path) ?? openSync(path, 'r');
      descriptors.set(path, descriptor);
      try {
        return action(descriptor);
      } finally {
        if (descriptors.size > capacity) closeOldestBeyondCapacity();
      }
    });
  }

  return {
    open: (path) => ({
      size: using(path, (descriptor) => fstatSync(descriptor).size),
      read: (position, length) => using(path, (descriptor) => readFully(path, descriptor, position, length)),
    }),
    close() {
      capacity = 0;
      closeOldestBeyondCapacity();
    },
  };
}

function readFully(file: string, descriptor: number, position: number, length: number): Buffer {
  const buffer = Buffer.allocUnsafe(length);
  for (let filled = 0; filled < length; ) {
    const count = readSync(descriptor, buffer, filled, length - filled, position + filled);
    if (count === 0) throw corruptArchive({ file }, 'became shorter while it was being read');
    filled += count;
  }
  return buffer;
}
