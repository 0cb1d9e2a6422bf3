/** Reachable bytecode as a prefix tree of names: origin, JAR or module, packages, class, method. */
import { groupBy } from '../../model/collections.ts';
import { type Image, isSynthetic, methodNameOf } from '../../model/image.ts';
import { compareText, packageOf, simpleNameOf } from '../../model/names.ts';
import { readableMethod } from '../../model/readable.ts';
import type { Subject } from '../../model/subject.ts';
import { subjectOfSource } from './subjects/resolve.ts';

export interface SizeNode {
  readonly kind: 'image' | 'origin' | 'source' | 'package' | 'class' | 'method';
  /** But for methods, it differs from those of its siblings. */
  readonly name: string;
  /** A shorter name, without a version or the packages that its siblings share. */
  readonly label?: string;
  readonly bytes: number;
  /** An index into `Image.sources`, or -1. */
  readonly source: number;
  readonly subject?: Subject;
  /** The largest first. They are made when asked for, as a view shows few of a hundred thousand methods. */
  children(): SizeNode[];
}

interface SizedClass {
  readonly name: string;
  readonly source: number;
  readonly methods: number[];
  bytes: number;
}

export function sizeTree(image: Image): SizeNode {
  const all = image.classes.map(({ name, source }): SizedClass => ({ name, source, methods: [], bytes: 0 }));
  for (const [index, { owner, bytes }] of image.methods.entries()) {
    all[owner].methods.push(index);
    all[owner].bytes += bytes;
  }
  // As in the summary, lambda and proxy classes do not count.
  const classes = all.filter(({ bytes }, index) => bytes > 0 && !isSynthetic(image.classes[index]));

  const originOf = ({ source }: SizedClass): string => {
    if (source < 0) return 'GraalVM runtime';
    return image.sources[source].kind === 'jdk' ? 'JDK' : 'Application';
  };
  const origins = (): SizeNode[] =>
    branches(classes, originOf, (name, members) => ({
      kind: 'origin',
      name,
      source: -1,
      children: () => (members[0].source < 0 ? packageNodes(image, members, '') : sourceNodes(image, members)),
    }));
  return { kind: 'image', name: 'Image', bytes: bytesOf(classes), source: -1, children: origins };
}

function bytesOf(classes: readonly SizedClass[]): number {
  return classes.reduce((sum, { bytes }) => sum + bytes, 0);
}

function largestFirst(a: SizeNode, b: SizeNode): number {
  return b.bytes - a.bytes || compareText(a.name, b.name);
}

/** One node for each group of classes with the same key. */
function branches<Key>(
  classes: readonly SizedClass[],
  keyOf: (type: SizedClass) => Key,
  nodeOf: (key: Key, members: readonly SizedClass[]) => Omit<SizeNode, 'bytes'>,
): SizeNode[] {
  const groups = groupBy(classes, keyOf);
  return [...groups].map(([key, members]) => ({ ...nodeOf(key, members), bytes: bytesOf(members) })).sort(largestFirst);
}

function sourceNodes(image: Image, classes: readonly SizedClass[]): SizeNode[] {
  return branches(
    classes,
    ({ source }) => source,
    (source, members) => {
      const subject = subjectOfSource(image, image.sources[source]);
      const label = image.sources[source].name.replace(/-\d.*\.jar$/, '');
      const children = (): SizeNode[] => packageNodes(image, members, '');
      return { kind: 'source', name: subject.name, label, source, subject, children };
    },
  );
}

/** The package that holds all these classes, with a closing dot. They are sorted, so the first and the last tell. */
function commonPrefix(classes: readonly SizedClass[]): string {
  const [first, last] = [classes[0].name, classes[classes.length - 1].name];
  let length = 0;
  while (length < first.length && first[length] === last[length]) length++;
  return first.slice(0, first.lastIndexOf('.', length - 1) + 1);
}

/** A run of packages that does not branch is one node. `shown` is the prefix that the nodes above have named. */
function packageNodes(image: Image, classes: readonly SizedClass[], shown: string): SizeNode[] {
  const start = commonPrefix(classes).length;
  const nextSegment = ({ name }: SizedClass): string => name.slice(0, name.indexOf('.', start) + 1 || undefined);
  return branches(classes, nextSegment, (segment, members) => {
    if (!segment.endsWith('.')) return classNode(image, members[0]);
    const prefix = commonPrefix(members);
    const name = prefix.slice(0, -1);
    return {
      kind: 'package',
      name: name.slice(shown.length),
      label: name.slice(start),
      source: members[0].source,
      subject: members.some((type) => packageOf(type.name) === name) ? { kind: 'package', name } : undefined,
      children: () => packageNodes(image, members, prefix),
    };
  });
}

function classNode(image: Image, { name, source, methods, bytes }: SizedClass): SizeNode {
  const methodNode = (index: number): SizeNode => {
    const method = methodNameOf(image, image.methods[index]);
    return {
      kind: 'method',
      name: readableMethod(method).slice(name.length + 1),
      bytes: image.methods[index].bytes,
      source,
      subject: { kind: 'method', name: method },
      children: () => [],
    };
  };
  const children = (): SizeNode[] => methods.map(methodNode).sort(largestFirst);
  return { kind: 'class', name: simpleNameOf(name), bytes, source, subject: { kind: 'class', name }, children };
}
