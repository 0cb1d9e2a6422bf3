/**
 * The executable as a prefix tree of names: origin, JAR or module, packages, class, method. An Image without sizes gives
 * a tree of its bytecode.
 */
import { groupBy } from '../../model/collections.ts';
import { type Image, isSynthetic, methodNameOf } from '../../model/image.ts';
import { compareText, packageOf, simpleNameOf } from '../../model/names.ts';
import { readableMethod } from '../../model/readable.ts';
import { inModule } from '../../model/resource.ts';
import type { Subject } from '../../model/subject.ts';
import { subjectOfSource } from './subjects/resolve.ts';
import { measureSources, weightOf } from './summary.ts';

export interface SizeNode {
  /** `data` is what belongs to its parent, and to none of its siblings. */
  readonly kind: 'image' | 'origin' | 'source' | 'package' | 'class' | 'method' | 'resources' | 'resource' | 'data';
  /** But for leaves, it differs from those of its siblings. */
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

export function isLeaf({ kind }: SizeNode): boolean {
  return kind === 'method' || kind === 'resource' || kind === 'data';
}

export function sizeTree(image: Image): SizeNode {
  const classes = groupBy(sizedClasses(image), ({ source }) => source);
  const { sizes, builder } = measureSources(image);
  const contentsOf = (source: number, bytes: number, rest: string) => (): SizeNode[] =>
    withRest(
      [...packageNodes(image, classes.get(source) ?? [], ''), resourcesNode(image, source)],
      rest,
      bytes,
      source,
    );

  const sources = image.sources.map((fact, source): SizeNode => {
    const subject = subjectOfSource(image, fact);
    const label = fact.name.replace(/-\d.*\.jar$/, '');
    const bytes = weightOf(sizes[source]);
    const children = contentsOf(source, bytes, 'lambdas and proxies');
    return { kind: 'source', name: subject.name, label, bytes, source, subject, children };
  });
  const isInJdk = ({ source }: SizeNode): boolean => image.sources[source].kind === 'jdk';
  const runtime = weightOf(builder);
  return parent('image', 'Image', -1, [
    parent(
      'origin',
      'Application',
      -1,
      sources.filter((node) => !isInJdk(node)),
    ),
    parent('origin', 'JDK', -1, sources.filter(isInJdk)),
    {
      kind: 'origin',
      name: 'GraalVM runtime',
      bytes: runtime,
      source: -1,
      children: contentsOf(-1, runtime, 'collector, threads and tables'),
    },
  ]);
}

/** As in the summary, lambda and proxy classes are not listed. */
function sizedClasses({ classes, methods, sizes }: Image): SizedClass[] {
  const all = classes.map(
    ({ name, source }, index): SizedClass => ({ name, source, methods: [], bytes: sizes?.classes[index] ?? 0 }),
  );
  for (const [index, { owner, bytes }] of methods.entries()) {
    all[owner].methods.push(index);
    all[owner].bytes += sizes?.methods[index] ?? bytes;
  }
  return all.filter(({ bytes }, index) => bytes > 0 && !isSynthetic(classes[index]));
}

function bytesOf(parts: readonly { readonly bytes: number }[]): number {
  return parts.reduce((sum, { bytes }) => sum + bytes, 0);
}

/** A method is listed even if it is inlined everywhere, and so has no bytes of its own. */
function largestFirst(nodes: readonly SizeNode[]): SizeNode[] {
  return nodes
    .filter(({ kind, bytes }) => bytes > 0 || kind === 'method')
    .sort((a, b) => b.bytes - a.bytes || compareText(a.name, b.name));
}

function parent(kind: SizeNode['kind'], name: string, source: number, nodes: readonly SizeNode[]): SizeNode {
  return { kind, name, bytes: bytesOf(nodes), source, children: () => largestFirst(nodes) };
}

/** Adds a node for what the others leave of `whole`. */
function withRest(nodes: readonly SizeNode[], name: string, whole: number, source: number): SizeNode[] {
  return largestFirst([...nodes, { kind: 'data', name, bytes: whole - bytesOf(nodes), source, children: () => [] }]);
}

function resourcesNode({ resources, sizes }: Image, source: number): SizeNode {
  const nodes = resources.flatMap(({ kind, name, module, copies }): SizeNode[] => {
    const copy = copies.find((each) => each.source === source);
    if (!sizes || !copy || kind !== 'file') return [];
    const subject = { kind: 'resource', name: inModule(module, name) } as const;
    const label = name.slice(name.lastIndexOf('/') + 1);
    const bytes = copy.bytes + sizes.resourceOverhead;
    return [{ kind: 'resource', name, label, bytes, source, subject, children: () => [] }];
  });
  return parent('resources', 'embedded resources', source, nodes);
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
  if (classes.length === 0) return [];
  const start = commonPrefix(classes).length;
  const nextSegment = ({ name }: SizedClass): string => name.slice(0, name.indexOf('.', start) + 1 || undefined);
  const nodes = [...groupBy(classes, nextSegment)].map(([segment, members]): SizeNode => {
    if (!segment.endsWith('.')) return classNode(image, members[0]);
    const prefix = commonPrefix(members);
    const name = prefix.slice(0, -1);
    return {
      kind: 'package',
      name: name.slice(shown.length),
      label: name.slice(start),
      bytes: bytesOf(members),
      source: members[0].source,
      subject: members.some((type) => packageOf(type.name) === name) ? { kind: 'package', name } : undefined,
      children: () => packageNodes(image, members, prefix),
    };
  });
  return largestFirst(nodes);
}

function classNode(image: Image, { name, source, methods, bytes }: SizedClass): SizeNode {
  const methodNode = (index: number): SizeNode => {
    const method = methodNameOf(image, image.methods[index]);
    return {
      kind: 'method',
      name: readableMethod(method).slice(name.length + 1),
      bytes: image.sizes?.methods[index] ?? image.methods[index].bytes,
      source,
      subject: { kind: 'method', name: method },
      children: () => [],
    };
  };
  const children = (): SizeNode[] => withRest(methods.map(methodNode), 'class metadata and objects', bytes, source);
  return { kind: 'class', name: simpleNameOf(name), bytes, source, subject: { kind: 'class', name }, children };
}
