/**
 * Gives each class and method that stayed out the reference to it that is nearest to reachable code. It is a
 * breadth-first search that starts with all the instructions of the reachable methods, dead or alive, and goes on
 * through what is out. Far more is out than in, so it reads only the constant pool of a class that is out, and of the
 * JDK's unreachable code only the methods that other code leads to: no one would act on a trail through the rest.
 */
import { drain, groupBy } from '../../../model/collections.ts';
import { InputError } from '../../../model/diagnostic.ts';
import { classFileOf } from '../../../model/names.ts';
import { TARGET_CLASS } from '../../graal/plugins/substitutions/annotations.ts';
import { annotationsOf } from '../../input/classfile/annotations.ts';
import { ClassFormatError } from '../../input/classfile/byte-reader.ts';
import { ClassFile } from '../../input/classfile/class-file.ts';
import type { Code, CodeContext } from '../../input/classfile/code.ts';
import { type ConstantPool, Tag } from '../../input/classfile/constant-pool.ts';
import type { Program, Source } from '../../input/modules/program.ts';
import { irOf } from '../../ir/ir-of.ts';
import type { MethodIR, Value } from '../../ir/method-ir.ts';
import { linksOf } from '../../jvm/links.ts';
import { resolveMethod } from '../../jvm/resolution.ts';
import { JavaMethod, JavaType } from '../../jvm/types.ts';
import type { FixedPoint } from '../../pointsto/fixed-point.ts';
import { type Body, guardOf, isLive } from './guards.ts';
import { forEachReference } from './references.ts';
import { type ClassRow, type MethodRow, type Row, rowOfReferenced } from './rows.ts';

type Reference = NonNullable<Row['reference']>;
/** What an entry of a constant pool names: a class that is out, a reachable class, or a method of one. */
type Target = ClassRow | JavaType | JavaMethod | null;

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
  const { hierarchy } = fixedPoint;
  const rowOfMethod = new Map(methodRows.map((row) => [row.method, row]));
  const overriders = overridersBySignature(methodRows);
  const targets = new Map<CodeContext, Target[]>();
  const dispatched = new Set<JavaMethod>();
  const supertypes = new Map<ClassRow, readonly string[]>();
  const queue = new Set<ClassRow | MethodRow>();
  const dispatches: (() => void)[] = [];
  const ownTypes = new Set([...reachable.values()].filter(({ name }) => isOwn(program.sourceOf(name))));

  function refer(row: ClassRow | MethodRow | undefined, reference: () => Reference): void {
    if (!row || row.reference) return;
    const found = reference();
    if (found.from === row) return;
    row.reference = found;
    const isWithinJdk = typeof found.from === 'number' && !ownTypes.has(methods[found.from].owner);
    if ('method' in row ? !isWithinJdk || ownTypes.has(row.method.owner) : isOwn(row.source)) queue.add(row);
  }

  /** `known` has the targets of a constant pool by their indices, as far as they have been worked out. */
  function targetOf(context: CodeContext, known: Target[], index: number): Target {
    if (known[index] !== undefined) return known[index];
    const { pool } = context;
    const tag = pool.tagAt(index);
    if (tag === Tag.Class) {
      const name = pool.className(index);
      const element = name.endsWith('[]') ? name.slice(0, name.indexOf('[')) : name;
      const type = reachable.get(element);
      known[index] = type ? (element === name ? type : null) : (rowOfReferenced(classRows, element) ?? null);
      return known[index];
    }
    let target = targetOf(context, known, pool.memberOwner(index));
    if (target instanceof JavaType && tag !== Tag.Field) {
      // The solver has resolved most calls of the classes whose code is scanned.
      const links = targets.has(context) ? linksOf(hierarchy, context) : undefined;
      target = links?.knownCallee(index) ?? methodAt(target, pool, index);
    }
    known[index] = target;
    return target;
  }

  function referTo(target: Target, isVirtual: boolean, reference: () => Reference): void {
    if (target === null || target instanceof JavaType) return;
    if (!(target instanceof JavaMethod)) refer(target, reference);
    else if (!isVirtual || !target.isVirtual) refer(rowOfMethod.get(target), reference);
    else if (!dispatched.has(target)) referVirtually(target, () => ({ ...reference(), virtual: true }));
  }

  function referVirtually(target: JavaMethod, reference: () => Reference): void {
    dispatched.add(target);
    refer(rowOfMethod.get(target), reference);
    // A call that names a method is nearer than one that might select it, so these wait.
    dispatches.push(() => {
      for (const row of overriders.get(target.name + target.descriptor) ?? []) {
        if (row.method.owner.isSubtypeOf(target.owner)) refer(row, reference);
      }
    });
  }

  function scan(ir: MethodIR | undefined, referenceAt: (ir: MethodIR, value: Value, line: number) => Reference): void {
    if (!ir) return;
    const { code } = ir;
    const known = targets.get(code.context) ?? new Array<Target>(code.context.pool.size);
    targets.set(code.context, known);
    forEachReference(ir, (index, isVirtual, value) => {
      referTo(targetOf(code.context, known, index), isVirtual, () =>
        referenceAt(ir, value, code.lineAt(ir.bci(value))),
      );
    });
  }

  function scanReachable(method: JavaMethod, from: number): void {
    if (fixedPoint.isReplaced(method)) {
      const original = method.definition.substituted ? originalCode(program, method) : method.definition.code;
      scan(original && irOf(method, original), (_ir, _value, line) => ({
        referrer: 'replaced-code',
        from,
        line,
      }));
      if (!fixedPoint.liveRangesOf(method)) return;
    }
    let body: Body | undefined;
    scan(irOf(method), (ir, value, line) => {
      body ??= { fixedPoint, method, ir, ranges: fixedPoint.liveRangesOf(method) };
      if (body.ranges && isLive(body.ranges, ir.bci(value))) return { referrer: 'live-code', from, line };
      const guard = guardOf(body, value);
      return { referrer: guard || body.ranges ? 'dead-code' : 'live-code', from, line, ...(guard && { guard }) };
    });
  }

  function scanClass(row: ClassRow): void {
    const file = isOwn(row.source) && !row.obstacle.obstacle ? readClass(row.source, row.name) : undefined;
    if (!file) return;
    const target = substitutionTarget(file);
    if (target !== undefined) {
      row.obstacle = { obstacle: 'substitution', culprit: target };
      return;
    }
    const names = file.superName === undefined ? file.interfaceNames : [file.superName, ...file.interfaceNames];
    supertypes.set(row, names);
    const { pool } = file;
    const known = new Array<Target>(pool.size);
    const reference = (): Reference => ({ referrer: 'class', from: row, line: 0 });
    for (let index = 1; index < pool.size; index++) {
      const tag = pool.tagAt(index);
      if (tag === Tag.Class) referTo(targetOf(file, known, index), false, reference);
      if (tag !== Tag.Method && tag !== Tag.InterfaceMethod) continue;
      const owner = targetOf(file, known, pool.memberOwner(index));
      if (owner instanceof JavaType && ownTypes.has(owner)) referTo(targetOf(file, known, index), true, reference);
    }
  }

  function scanUnreachable(row: ClassRow | MethodRow): void {
    if ('method' in row)
      tolerating(() => scan(irOf(row.method), (_ir, _value, line) => ({ referrer: 'method', from: row, line })));
    else if (!tolerating(() => scanClass(row))) row.obstacle = { obstacle: 'unreadable' };
  }

  // The user's own code goes first, as a reference there means more to them.
  for (const own of [true, false]) {
    for (const [index, method] of methods.entries()) {
      if (ownTypes.has(method.owner) === own) tolerating(() => scanReachable(method, index));
    }
  }
  const scanned = new Set<Row>();
  const scanQueue = (): void => {
    dispatches.splice(0).forEach(tolerating);
    for (const row of drain(queue)) {
      if (scanned.has(row)) continue;
      scanned.add(row);
      scanUnreachable(row);
      if (dispatches.length > 0) dispatches.splice(0).forEach(tolerating);
    }
  };
  scanQueue();
  // What no trail from reachable code leads to may still refer to more that is out.
  const ownMethods = methodRows.filter(({ method }) => ownTypes.has(method.owner) && !method.isAbstract);
  for (const row of [...ownMethods, ...[...classRows.values()].filter(({ source }) => isOwn(source))]) {
    if (scanned.has(row)) continue;
    queue.add(row);
    scanQueue();
  }
  markUnlinkable(supertypes, classRows);
}

function methodAt(owner: JavaType, pool: ConstantPool, index: number): JavaMethod | null {
  const { name, descriptor } = pool.memberNameAndType(index);
  return resolveMethod(owner, name, descriptor) ?? null;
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
