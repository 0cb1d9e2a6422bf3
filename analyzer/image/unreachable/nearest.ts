/**
 * Gives each class and method that stayed out the reference to it that is nearest to reachable code. It is a
 * breadth-first search that starts with all the bytecode of the reachable methods, dead or alive, and goes on through
 * what is out. It does not open the JDK's classes that are out: no one would act on a trail through those.
 */
import { groupBy } from '../../../model/collections.ts';
import { InputError } from '../../../model/diagnostic.ts';
import { classFileOf } from '../../../model/names.ts';
import { TARGET_CLASS } from '../../graal/plugins/substitutions/annotations.ts';
import { annotationsOf } from '../../input/classfile/annotations.ts';
import { ClassFormatError } from '../../input/classfile/byte-reader.ts';
import { ClassFile } from '../../input/classfile/class-file.ts';
import type { Code, CodeContext } from '../../input/classfile/code.ts';
import type { Program, Source } from '../../input/modules/program.ts';
import { resolveMethod } from '../../jvm/resolution.ts';
import { JavaMethod, type JavaType } from '../../jvm/types.ts';
import type { FixedPoint } from '../../pointsto/fixed-point.ts';
import { guardsOf, isLive } from './guards.ts';
import { forEachReference, referenceAt } from './references.ts';
import { type ClassRow, type MethodRow, type Row, rowOfReferenced } from './rows.ts';

type Reference = NonNullable<Row['reference']>;
/** What a constant names: a class that is out, or a method of a reachable class. */
type Target = ClassRow | JavaMethod | null;

export interface Search {
  readonly program: Program;
  readonly fixedPoint: FixedPoint;
  readonly reachable: ReadonlyMap<string, JavaType>;
  /** In the Image's order. */
  readonly methods: readonly JavaMethod[];
  readonly classRows: Map<string, ClassRow>;
  readonly methodRows: readonly MethodRow[];
}

export function findNearestReferences({
  program,
  fixedPoint,
  reachable,
  methods,
  classRows,
  methodRows,
}: Search): void {
  const rowOfMethod = new Map(methodRows.map((row) => [row.method, row]));
  const overriders = overridersBySignature(methodRows);
  const targets = new WeakMap<CodeContext, Target[]>();
  const dispatched = new Set<JavaMethod>();
  const supertypes = new Map<ClassRow, readonly string[]>();
  const queue = new Set<ClassRow | MethodRow>();
  let dispatches: (() => void)[] = [];
  const ownTypes = new Set([...reachable.values()].filter(({ name }) => isOwn(program.sourceOf(name))));

  function refer(row: ClassRow | MethodRow | undefined, reference: () => Reference): void {
    if (!row || row.reference) return;
    const found = reference();
    if (found.from === row) return;
    row.reference = found;
    queue.add(row);
  }

  function targetOf(context: CodeContext, index: number): Target {
    const reference = referenceAt(context, index);
    if (!reference) return null;
    const { owner, method } = reference;
    const type = reachable.get(owner);
    if (!type) return rowOfReferenced(classRows, owner) ?? null;
    return (method && resolveMethod(type, method.name, method.descriptor)) ?? null;
  }

  function scan(code: Code, referenceFrom: (bci: number) => Reference): void {
    const known = targets.get(code.context) ?? [];
    targets.set(code.context, known);
    forEachReference(code, (index, isVirtual, bci) => {
      if (known[index] === undefined) known[index] = targetOf(code.context, index);
      const target = known[index];
      if (!(target instanceof JavaMethod)) return refer(target ?? undefined, () => referenceFrom(bci));
      if (!isVirtual || !target.isVirtual) return refer(rowOfMethod.get(target), () => referenceFrom(bci));
      refer(rowOfMethod.get(target), () => ({ ...referenceFrom(bci), virtual: true }));
      if (dispatched.has(target)) return;
      dispatched.add(target);
      // A call that names a method is nearer than one that might select it, so these wait.
      dispatches.push(() => {
        for (const row of overriders.get(target.name + target.descriptor) ?? []) {
          if (row.method.owner.isSubtypeOf(target.owner)) refer(row, () => ({ ...referenceFrom(bci), virtual: true }));
        }
      });
    });
  }

  function scanReachable(method: JavaMethod, from: number): void {
    const { code, substituted } = method.definition;
    const ranges = fixedPoint.liveRangesOf(method);
    if (fixedPoint.isReplaced(method)) {
      const original = substituted ? originalCode(program, method) : code;
      if (original) scan(original, (bci) => ({ referrer: 'replaced-code', from, line: original.lineAt(bci) }));
      if (!ranges) return;
    }
    if (!code) return;
    let guardAt: ReturnType<typeof guardsOf> | undefined;
    scan(code, (bci) => {
      const line = code.lineAt(bci);
      if (ranges && isLive(ranges, bci)) return { referrer: 'live-code', from, line };
      guardAt ??= guardsOf(fixedPoint, method, code, ranges);
      const guard = guardAt(bci);
      return { referrer: guard || ranges ? 'dead-code' : 'live-code', from, line, ...(guard && { guard }) };
    });
  }

  function scanUnreachable(row: ClassRow | MethodRow): void {
    if ('method' in row) {
      const { code } = row.method.definition;
      if (code) scan(code, (bci) => ({ referrer: 'method', from: row, line: code.lineAt(bci) }));
      return;
    }
    const file = isOwn(row.source) && !row.obstacle.obstacle ? readClass(row.source, row.name) : undefined;
    if (!file) return;
    const target = substitutionTarget(file);
    if (target !== undefined) {
      row.obstacle = { obstacle: 'substitution', culprit: target };
      return;
    }
    const reference = (): Reference => ({ referrer: 'class', from: row, line: 0 });
    const names = [file.superName ?? [], file.interfaceNames].flat().filter((name) => !reachable.has(name));
    supertypes.set(row, names);
    for (const name of names) refer(rowOfReferenced(classRows, name), reference);
    for (const { code } of file.methods) if (code) scan(code, reference);
  }

  function flushDispatches(): void {
    const waiting = dispatches;
    dispatches = [];
    for (const dispatch of waiting) tolerating(dispatch);
  }

  // The user's own code goes first, as a reference there means more to them.
  for (const own of [true, false]) {
    for (const [index, method] of methods.entries()) {
      if (ownTypes.has(method.owner) === own) tolerating(() => scanReachable(method, index));
    }
  }
  flushDispatches();
  const scanned = new Set<Row>();
  const seeds = [...methodRows.filter(({ method }) => ownTypes.has(method.owner)), ...classRows.values()];
  for (const seed of [undefined, ...seeds]) {
    if (seed) queue.add(seed);
    // A Set's iteration goes on to the items that are added meanwhile.
    for (const row of queue) {
      queue.delete(row);
      if (scanned.has(row)) continue;
      scanned.add(row);
      if (!tolerating(() => scanUnreachable(row)) && 'name' in row) row.obstacle = { obstacle: 'unreadable' };
      flushDispatches();
    }
  }
  markUnlinkable(supertypes, classRows);
}

function isOwn(source: Source | undefined): source is Source {
  return source !== undefined && source.kind !== 'jdk';
}

function overridersBySignature(rows: readonly MethodRow[]): Map<string, MethodRow[]> {
  const overriders = rows.filter(({ method }) => !method.isStatic && method.name !== '<init>');
  return groupBy(overriders, ({ method }) => method.name + method.descriptor);
}

function readClass({ container }: Source, name: string): ClassFile | undefined {
  const bytes = container.read(classFileOf(name));
  return bytes && new ClassFile(bytes);
}

function originalCode(program: Program, { owner, name, descriptor }: JavaMethod): Code | undefined {
  const source = program.sourceOf(owner.name);
  const file = source && readClass(source, owner.name);
  return file?.methods.find((method) => method.name === name && method.descriptor === descriptor)?.code;
}

function substitutionTarget(file: ClassFile): string | undefined {
  const elements = annotationsOf(file.attributes).find(({ type }) => type === TARGET_CLASS)?.elements;
  if (!elements) return undefined;
  const named = elements.get('value') ?? elements.get('className');
  return named?.kind === 'class' ? named.type : named?.kind === 'literal' ? String(named.value) : 'another class';
}

/** A class cannot be loaded when a supertype, however far up, is missing. */
function markUnlinkable(
  supertypes: ReadonlyMap<ClassRow, readonly string[]>,
  rows: ReadonlyMap<string, ClassRow>,
): void {
  const culpritOf = (name: string): string | undefined => {
    const { obstacle, culprit } = rows.get(name)?.obstacle ?? {};
    if (obstacle === 'unlinkable') return culprit;
    return obstacle === 'absent' || obstacle === 'hidden' || obstacle === 'unreadable' ? name : undefined;
  };
  for (let changed = true; changed; ) {
    changed = false;
    for (const [row, names] of supertypes) {
      const culprit = row.obstacle.obstacle ? undefined : names.map(culpritOf).find((name) => name !== undefined);
      if (culprit === undefined) continue;
      row.obstacle = { obstacle: 'unlinkable', culprit };
      changed = true;
    }
  }
}

/** A corrupt class that the analysis never needed must not keep the Image from being saved. False if there was one. */
function tolerating(read: () => void): boolean {
  try {
    read();
    return true;
  } catch (error) {
    if (error instanceof ClassFormatError || error instanceof InputError) return false;
    throw error;
  }
}
