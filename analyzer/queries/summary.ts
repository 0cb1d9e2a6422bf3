/** The figures of an Image. */
import type { Diagnostic, Severity } from '../../model/diagnostic.ts';
import type { BuildFact, ImageOutline, Initialization, SourceFact } from '../../model/image.ts';
import { isSynthetic } from '../../model/image.ts';
import type { LayerPolicy } from '../../model/module.ts';
import { compareText } from '../../model/names.ts';
import { type ExecutableSize, executableSizeOf, type SizeBasis, type Sizes } from '../../model/size.ts';
import { type LayerView, viewLayer } from '../image/layer-view.ts';

export interface Size {
  classes: number;
  methods: number;
  bytecodeBytes: number;
  resources: number;
  resourceBytes: number;
  /** Machine code, and the whole share of the executable. An Image without sizes has neither. */
  codeBytes?: number;
  fileBytes?: number;
}

export interface Summary {
  readonly build: BuildFact;
  /** Both are null for an Image without sizes. */
  readonly size: ExecutableSize | null;
  readonly sizeBasis: SizeBasis | null;
  readonly total: Size;
  /** The class path and the module path. */
  readonly application: Size;
  readonly jdk: Size;
  readonly builder: Size;
  /** The largest first. Of the JDK, only the modules that add something. */
  readonly sources: readonly (SourceFact & Size)[];
  readonly instantiated: number;
  readonly initialization: Readonly<Record<'application' | 'total', Record<Initialization, number>>>;
  readonly layer: LayerView;
  readonly findings: Readonly<Record<Severity, number>>;
  readonly gaps: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
}

export function summarize(image: ImageOutline, policy: LayerPolicy): Summary {
  const { sizes, builder } = measureSources(image);
  const sources = image.sources.map((source, index) => ({ ...source, ...sizes[index] }));
  const classes = image.classes.filter((type) => !type.generated);
  const initialization = (types: typeof classes): Record<Initialization, number> =>
    tally({ build: 0, simulated: 0, run: 0 }, types, (type) => type.initialization);
  return {
    build: image.build,
    size: image.sizes ? executableSizeOf(image.sizes) : null,
    sizeBasis: image.sizes?.basis ?? null,
    total: sumSizes([...sizes, builder]),
    application: sumSizes(sources.filter(({ kind }) => kind !== 'jdk')),
    jdk: sumSizes(sources.filter(({ kind }) => kind === 'jdk')),
    builder,
    sources: sources
      .filter((source) => source.kind !== 'jdk' || source.classes + source.resources > 0)
      .sort((a, b) => weightOf(b) - weightOf(a) || b.classes - a.classes || compareText(a.name, b.name)),
    instantiated: classes.filter((type) => type.instantiated).length,
    initialization: {
      application: initialization(classes.filter(({ source }) => source >= 0 && sources[source].kind !== 'jdk')),
      total: initialization(classes),
    },
    layer: viewLayer(image, policy),
    findings: tally({ error: 0, warning: 0, note: 0 }, image.findings, (finding) => finding.severity),
    gaps: image.gaps,
    warnings: image.warnings,
  };
}

/** The share of each of `Image.sources`, and of the builder's own runtime. Lambdas and proxies add only their bytes in the executable. */
export function measureSources(image: ImageOutline): { sizes: Size[]; builder: Size } {
  const sizes = image.sources.map(() => sumSizes([]));
  const builder = sumSizes([]);
  const shares = image.classes.map((type) => (isSynthetic(type) ? undefined : (sizes[type.source] ?? builder)));
  for (const size of shares) if (size) size.classes++;
  for (const { owner, bytes } of image.methods) {
    const size = shares[owner];
    if (!size) continue;
    size.methods++;
    size.bytecodeBytes += bytes;
  }
  for (const { source, bytes } of image.resources.flatMap(({ kind, copies }) => (kind === 'file' ? copies : []))) {
    const size = sizes[source] ?? builder;
    size.resources++;
    size.resourceBytes += bytes;
  }
  if (!image.sizes) return { sizes, builder };
  const { resourceOverhead } = image.sizes;
  const bytes = bytesBySource(image, image.sizes);
  const sized = sizes.map((size, source) => ({
    ...size,
    codeBytes: bytes.code[source],
    fileBytes: bytes.file[source] + size.resourceBytes + size.resources * resourceOverhead,
  }));
  const { codeBytes = 0, fileBytes = 0 } = sumSizes(sized);
  const rest = { codeBytes: image.sizes.codeBytes - codeBytes, fileBytes: image.sizes.fileBytes - fileBytes };
  return { sizes: sized, builder: { ...builder, ...rest } };
}

function bytesBySource({ sources, classes, methods }: ImageOutline, sizes: Sizes): { code: number[]; file: number[] } {
  const [code, file] = [sources.map(() => 0), sources.map(() => 0)];
  for (const [index, { source }] of classes.entries()) if (source >= 0) file[source] += sizes.classes[index];
  for (let index = 0; index < methods.length; index++) {
    const { source } = classes[methods[index].owner];
    if (source < 0) continue;
    code[source] += sizes.machineCode[index];
    file[source] += sizes.methods[index];
  }
  return { code, file };
}

/** Bytes of the executable, or of bytecode in an Image without sizes. */
export function weightOf({ fileBytes, bytecodeBytes }: Size): number {
  return fileBytes ?? bytecodeBytes;
}

export function sumSizes(sizes: readonly Size[]): Size {
  const sum = (measure: keyof Size): number => sizes.reduce((total, size) => total + (size[measure] ?? 0), 0);
  return {
    classes: sum('classes'),
    methods: sum('methods'),
    bytecodeBytes: sum('bytecodeBytes'),
    resources: sum('resources'),
    resourceBytes: sum('resourceBytes'),
    ...(sizes.at(0)?.fileBytes !== undefined && { codeBytes: sum('codeBytes'), fileBytes: sum('fileBytes') }),
  };
}

function tally<K extends string, T>(
  counts: Record<K, number>,
  items: readonly T[],
  keyOf: (item: T) => K,
): typeof counts {
  for (const item of items) counts[keyOf(item)]++;
  return counts;
}
