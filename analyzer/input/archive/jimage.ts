/** A JDK's `lib/modules`. Nothing is listed, and no content is read, until someone asks for it. */
import type { Bytes } from './bytes.ts';
import type { Container } from './container.ts';
import { checkEntrySize, corruptArchive } from './faults.ts';
import { decompressResource } from './jimage-compression.ts';
import { type JimageLocation, readJimageIndex } from './jimage-index.ts';

/** A container for each module, in the order of their names. */
export type Jimage = ReadonlyMap<string, Container>;

export function openJimage(bytes: Bytes, path: string): Jimage {
  const index = readJimageIndex(bytes, path);
  let offsets: Map<string, number[]> | undefined;

  function contentOf({ module, name, position, compressedSize, size }: JimageLocation): Buffer {
    const place = { file: path, entry: module ? `${module}/${name}` : name };
    const storedSize = compressedSize || size;
    if (position + storedSize > bytes.size) throw corruptArchive(place, 'runs beyond the end of the jimage');
    checkEntrySize(place, storedSize);
    const stored = bytes.read(position, storedSize);
    return compressedSize === 0 ? stored : decompressResource(stored, index, place);
  }

  /** The content of the location `/modules` is the offsets of its children. */
  function moduleNames(): string[] {
    const root = index.find('/modules');
    if (!root) throw corruptArchive({ file: path }, 'has no list of modules');
    const children = contentOf(root);
    const view = new DataView(children.buffer, children.byteOffset, children.length);
    const nameAt = (child: number): string => index.locationAt(view.getUint32(child * 4, index.littleEndian)).name;
    return Array.from({ length: children.length >> 2 }, (_, child) => nameAt(child)).sort();
  }

  function namesIn(module: string): string[] {
    offsets ??= index.offsetsByModule();
    return (offsets.get(module) ?? []).map((offset) => index.locationAt(offset).name).sort();
  }

  function containerOf(module: string): Container {
    const find = (name: string): JimageLocation | undefined => index.find(`/${module}/${name}`);
    let names: string[] | undefined;
    return {
      path: `${path}!/${module}`,
      names: () => (names ??= namesIn(module)),
      has: (name) => find(name) !== undefined,
      sizeOf: (name) => find(name)?.size,
      read(name) {
        const location = find(name);
        return location && contentOf(location);
      },
    };
  }

  return new Map(moduleNames().map((module) => [module, containerOf(module)]));
}
