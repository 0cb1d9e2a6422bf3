/** The classes and methods that stayed out, and what stands in the way of each. */
import { isPrimitive } from '../../../model/descriptors.ts';
import { classNameOf, packageOf } from '../../../model/names.ts';
import type { Exclusion } from '../../../model/unreachable.ts';
import type { Build } from '../../graal/build.ts';
import { classNamesOf } from '../../graal/class-lists.ts';
import type { Program, Source } from '../../input/modules/program.ts';
import { selectMethod } from '../../jvm/resolution.ts';
import type { JavaMethod, JavaType } from '../../jvm/types.ts';
import type { FixedPoint } from '../../pointsto/fixed-point.ts';

export interface Row {
  obstacle: Pick<Exclusion, 'obstacle' | 'culprit' | 'denial'>;
  /** The nearest reference. `from` is an index into `Image.methods`, or another row. */
  reference?: Pick<Exclusion, 'referrer' | 'virtual' | 'guard'> & {
    readonly from: number | Row;
    readonly line: number;
  };
}

export interface ClassRow extends Row {
  readonly name: string;
  readonly source: Source | undefined;
}

export interface MethodRow extends Row {
  readonly method: JavaMethod;
  /** An index into `Image.classes`. */
  readonly owner: number;
}

const NO_REASON = {};

export interface ClassInventory {
  readonly rows: Map<string, ClassRow>;
  /** For each source. */
  readonly shadowed: string[][];
}

export function classInventory(program: Program, reachable: ReadonlyMap<string, JavaType>): ClassInventory {
  const rows = new Map<string, ClassRow>();
  const shadowed = program.sources.map((source) => {
    const losers: string[] = [];
    for (const name of classNamesOf(source)) {
      const found = source.kind === 'jdk' && source.visible ? source : program.sourceOf(name);
      if (found && found !== source) losers.push(name);
      else if (!reachable.has(name) && !rows.has(name)) {
        rows.set(name, { name, source, obstacle: found ? NO_REASON : hiddenIn(program, source, name) });
      }
    }
    return losers.sort();
  });
  return { rows, shadowed };
}

/** The row of a class that code refers to. It is added if no source has the class. */
export function rowOfReferenced(rows: Map<string, ClassRow>, name: string): ClassRow | undefined {
  if (!rows.has(name) && !isPrimitive(name))
    rows.set(name, { name, source: undefined, obstacle: { obstacle: 'absent' } });
  return rows.get(name);
}

/** The culprit is the module that has the class's package. */
function hiddenIn(program: Program, source: Source, name: string): Row['obstacle'] {
  if (source.kind === 'jdk') return { obstacle: 'hidden' };
  const packageName = packageOf(name);
  const rival = program.sources.find(
    ({ visible, descriptor }) => visible && descriptor?.packages.includes(packageName),
  );
  return { obstacle: 'hidden', culprit: (rival ?? source).name };
}

/** Those of the reachable classes, in their order. */
export function methodRows(fixedPoint: FixedPoint, types: readonly JavaType[]): MethodRow[] {
  const { discoveries } = fixedPoint;
  return types.flatMap((type, owner) => {
    if (type.definition.generated) return [];
    const instances = discoveries.instancesOf(type);
    return type.methods
      .filter((method) => !discoveries.isReachable(method))
      .map((method) => ({ method, owner, obstacle: exclusionOf(method, instances) }));
  });
}

export function markDeleted(
  classes: ReadonlyMap<string, ClassRow>,
  methods: readonly MethodRow[],
  deletions: Build['deletions'],
): void {
  if (deletions.size === 0) return;
  const mark = (row: Row | undefined, name: string): void => {
    const entry = deletions.get(name)?.place.entry;
    if (row && entry) row.obstacle = { obstacle: 'deleted', culprit: classNameOf(entry) };
  };
  for (const name of deletions.keys()) mark(classes.get(name), name);
  for (const row of methods) mark(row, row.method.toString());
}

/** Only a class that reachable code refers to is looked at, as that means loading all that it names. */
export function markUnverifiable(classes: Iterable<ClassRow>, { hierarchy }: FixedPoint): void {
  for (const row of classes) {
    const isNear = typeof row.reference?.from === 'number' && !row.obstacle.obstacle && row.source?.kind !== 'jdk';
    const culprit = isNear ? hierarchy.find(row.name)?.missingClass : undefined;
    if (culprit) row.obstacle = { obstacle: 'unverifiable', culprit };
  }
}

/** What reachable code refers to and may not access, and the classes that cannot be loaded or verified for lack of access. */
export function markInaccessible(
  rows: Iterable<ClassRow | MethodRow>,
  { program, hierarchy }: Build,
  methods: readonly JavaMethod[],
): void {
  for (const row of rows) {
    const { from, virtual } = row.reference ?? {};
    const user = typeof from === 'number' && !virtual ? methods[from] : undefined;
    if (!user || user.definition.substituted || program.sourceOf(user.owner.name)?.kind === 'jdk') continue;
    const { obstacle, culprit } = row.obstacle;
    const name = 'method' in row ? row.method.owner.name : row.name;
    const denial =
      obstacle === 'unverifiable'
        ? hierarchy.denialOfLoading(culprit ?? name)
        : obstacle === undefined && hierarchy.denialOfLinking(user.owner.name, name);
    if (denial) row.obstacle = { obstacle: 'inaccessible', denial };
  }
}

function exclusionOf(method: JavaMethod, instances: readonly JavaType[]): Row['obstacle'] {
  if (method.isAbstract) return { obstacle: 'abstract' };
  if (method.owner.missingClass) return { obstacle: 'unverifiable', culprit: method.owner.missingClass };
  if (method.isStatic || method.name === '<init>') return NO_REASON;
  if (instances.length === 0) return { obstacle: method.owner.isConcrete ? 'no-instance' : 'no-subclass' };
  if (!method.isVirtual || instances.some((type) => selectMethod(type, method) === method)) return NO_REASON;
  return { obstacle: 'overridden', culprit: instances.map(({ name }) => name).sort()[0] };
}
