import { weaklyMemoized } from '../../model/collections.ts';
import type { Finding } from '../../model/finding.ts';
import type { ImageContents } from '../../model/image.ts';
import { isIncluded } from '../../model/resource.ts';
import type { Members, Scope } from '../graal/plugins/dynamic/members.ts';
import type { Analysis } from '../image/analysis.ts';
import { unlessMalformed } from '../input/classfile/byte-reader.ts';
import { type Catalog, createCatalog } from '../input/resources/catalog.ts';
import type { JavaType } from '../jvm/types.ts';
import { createOwnership, type Ownership } from './ownership.ts';
import { type CodeIndex, createCodeIndex } from './values/code-index.ts';
import { createNamePatterns, type NamePatterns } from './values/name-patterns.ts';
import { createTracer, type Tracer } from './values/tracer.ts';

/** What every rule is given. */
export interface Inspection extends Analysis {
  readonly image: ImageContents;
  readonly reachable: ReadonlyMap<string, JavaType>;
  /** The reachable classes of the user's own code, sorted. */
  readonly ownClasses: readonly JavaType[];
  /** The names of the resources that the image holds. */
  readonly included: ReadonlySet<string>;
  /** The builder's lists. One with a corrupt member in it fails, like one that names a missing class. */
  readonly members: Members;
  readonly catalog: Catalog;
  readonly ownership: Ownership;
  readonly code: CodeIndex;
  readonly patterns: NamePatterns;
  readonly tracer: Tracer;
}

/** Of several findings with one id and subject, the most severe is kept, and of those the first. */
export type Rule = (inspection: Inspection) => Finding[];

export function inspect(analysis: Analysis, image: ImageContents): Inspection {
  const { program } = analysis.build;
  const ownership = createOwnership(program, image);
  const reachable = new Map(analysis.fixedPoint.classes.map((type) => [type.name, type]));
  const { methods, constructors, fields, classes } = analysis.builder.registries.members;
  const guarded =
    <T>(list: (type: JavaType, scope: Scope) => T) =>
    (type: JavaType, scope: Scope): T | undefined =>
      unlessMalformed(() => list(type, scope));
  const members = { methods: guarded(methods), constructors: guarded(constructors), fields, classes: guarded(classes) };
  const code = createCodeIndex(analysis, ownership);
  const patterns = createNamePatterns(analysis.build, ownership);
  return {
    ...analysis,
    members,
    image,
    reachable,
    ownClasses: image.classes
      .filter(({ source, generated }) => !generated && ownership.ofSource(source) === 'own')
      .flatMap(({ name }) => reachable.get(name) ?? []),
    included: new Set(image.resources.filter(isIncluded).map(({ name }) => name)),
    catalog: createCatalog(program),
    ownership,
    code,
    patterns,
    tracer: createTracer(analysis, ownership, members, code, patterns),
  };
}

/** For what several rules need: it is worked out once. */
export function perInspection<T>(compute: (inspection: Inspection) => T): (inspection: Inspection) => T {
  return weaklyMemoized(compute);
}
