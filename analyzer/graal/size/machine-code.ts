/**
 * Counts what the compiler turns into machine code, for each method. The compiler inlines a trivial method at every
 * direct call, and compiles it on its own only if it is called in another way too. Stands for `AOTTrivialInline`.
 */
import { Access } from '../../input/classfile/access.ts';
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import type { JavaMethod } from '../../jvm/types.ts';
import type { FixedPoint } from '../../pointsto/fixed-point.ts';
import { Residual } from '../../pointsto/translation/residual.ts';

/** Each term, with about how many nodes it has in the compiler's graph. */
const NODES = {
  method: 0,
  directCall: 5,
  virtualCall: 5,
  interfaceCall: 5,
  argument: 0,
  calculation: 1,
  division: 4,
  fieldAccess: 1,
  writeBarrier: 0,
  arrayAccess: 7,
  arrayInitializer: 2,
  nullCheck: 6,
  cast: 7,
  initializationCheck: 6,
  allocation: 3,
  concatenation: 40,
  append: 8,
  branch: 6,
  case: 2,
  loop: 3,
  handler: 8,
  throw: 2,
  /** Code that is not followed, such as an intrinsic, a substitute, or the linking of a call site. */
  opaque: 1,
  /** A byte of a method that the profile lists, and whose code is not followed. */
  listedBytecode: 0,
};

export type CodeTerm = keyof typeof NODES;
export const CODE_TERMS = Object.keys(NODES) as CodeTerm[];

/** `Residual.Call` is missing: a call is counted once the solver has found its callees. */
const TERM_OF_WORK: Readonly<Partial<Record<Residual, CodeTerm>>> = {
  [Residual.Calculation]: 'calculation',
  [Residual.TypeTest]: 'calculation',
  [Residual.Barrier]: 'calculation',
  [Residual.Division]: 'division',
  [Residual.FieldAccess]: 'fieldAccess',
  [Residual.WriteBarrier]: 'writeBarrier',
  [Residual.CheckedArrayAccess]: 'arrayAccess',
  [Residual.UncheckedArrayAccess]: 'arrayInitializer',
  [Residual.NullCheck]: 'nullCheck',
  [Residual.Cast]: 'cast',
  [Residual.InitializationCheck]: 'initializationCheck',
  [Residual.Allocation]: 'allocation',
  [Residual.Concatenation]: 'concatenation',
  [Residual.Append]: 'append',
  [Residual.If]: 'branch',
  [Residual.Branch]: 'case',
  [Residual.Case]: 'case',
  [Residual.Loop]: 'loop',
  [Residual.Handler]: 'handler',
  [Residual.Throw]: 'throw',
  [Residual.Monitor]: 'opaque',
  [Residual.Opaque]: 'opaque',
};

/** The most nodes of a trivial method, by its number of calls. */
const TRIVIAL_NODES = [40, 20];
/** Keeps a long chain of calls from overflowing the stack. No chain of trivial methods is so long. */
const MAX_DEPTH = 500;

const WIDTH = CODE_TERMS.length;
const COLUMN = Object.fromEntries(CODE_TERMS.map((term, column) => [term, column])) as Record<CodeTerm, number>;
const NODES_BY_COLUMN = Object.values(NODES);
const COLUMN_OF_WORK = new Int8Array(Object.keys(Residual).length).fill(-1);
for (const [residual, term] of Object.entries(TERM_OF_WORK)) COLUMN_OF_WORK[Number(residual)] = COLUMN[term];

enum Inlining {
  Undecided,
  Never,
  Trivial,
}

export interface MachineCode {
  /** A row for each method, with a column for each of `CODE_TERMS`. A method that is not compiled has only zeros. */
  readonly counts: Int32Array;
  /** The builder's runtime gets a factory method for each constructor that reflection or JNI calls. */
  readonly factories: number;
  /** The methods that calls select through a table. */
  readonly dispatched: ReadonlySet<JavaMethod>;
}

/** `rows` has the position in `methods` by a method's id. */
export function machineCodeOf(
  { residualCode }: FixedPoint,
  methods: readonly JavaMethod[],
  rows: Int32Array,
): MachineCode {
  const counts = new Int32Array(methods.length * WIDTH);
  const dispatched = new Set<JavaMethod>();
  const isInlinedEarly = new Uint8Array(methods.length);
  /** The rows that each method calls directly, from `firstCallee[row]` up to that of the next row. */
  const callees: number[] = [];
  const firstCallee = new Int32Array(methods.length + 1);

  let start = 0;
  const walk = residualCode.walker({
    visitWork(residual) {
      if (COLUMN_OF_WORK[residual] >= 0) counts[start + COLUMN_OF_WORK[residual]]++;
    },
    visitCall(target, callee) {
      const indirect = target.owner.isInterface ? COLUMN.interfaceCall : COLUMN.virtualCall;
      counts[start + (callee ? COLUMN.directCall : indirect)]++;
      counts[start + COLUMN.argument] += target.arity;
      if (callee) callees.push(rows[callee.id]);
      else dispatched.add(target);
    },
    visitInlined(method) {
      isInlinedEarly[rows[method.id]] = 1;
    },
  });
  for (let row = 0; row < methods.length; row++) {
    start = row * WIDTH;
    walk(methods[row]);
    firstCallee[row + 1] = callees.length;
  }

  const inlining = new Uint8Array(methods.length);
  function decide(row: number, depth: number): Inlining {
    if (inlining[row] !== Inlining.Undecided || depth > MAX_DEPTH) return inlining[row];
    inlining[row] = Inlining.Never;
    for (let call = firstCallee[row]; call < firstCallee[row + 1]; call++) {
      const callee = callees[call];
      if (decide(callee, depth + 1) === Inlining.Trivial) inline(counts, row, callee, methods[callee].arity);
    }
    if (!(methods[row].flags & (Access.Synchronized | Access.Native)) && isTrivial(counts, row))
      inlining[row] = Inlining.Trivial;
    return inlining[row];
  }
  for (let row = 0; row < methods.length; row++) decide(row, 0);

  for (let row = 0; row < methods.length; row++) {
    const method = methods[row];
    const at = row * WIDTH;
    if (!residualCode.isTranslated(method)) {
      if (!isInlinedEarly[row])
        counts[at + COLUMN.listedBytecode] = unlessMalformed(() => method.definition.code)?.bytes.length ?? 0;
    } else if (inlining[row] === Inlining.Trivial && !residualCode.isCalledIndirectly(method)) {
      counts.fill(0, at, at + WIDTH);
    } else counts[at + COLUMN.method] = 1;
  }
  const factories = methods.filter((method) => method.name === '<init>' && residualCode.isCalledIndirectly(method));
  return { counts, factories: factories.length, dispatched };
}

function inline(counts: Int32Array, caller: number, callee: number, arity: number): void {
  for (let column = 0; column < WIDTH; column++) counts[caller * WIDTH + column] += counts[callee * WIDTH + column];
  counts[caller * WIDTH + COLUMN.directCall]--;
  counts[caller * WIDTH + COLUMN.argument] -= arity;
}

function isTrivial(counts: Int32Array, row: number): boolean {
  const at = row * WIDTH;
  const calls = counts[at + COLUMN.directCall] + counts[at + COLUMN.virtualCall] + counts[at + COLUMN.interfaceCall];
  return calls < TRIVIAL_NODES.length && weighRow(counts, row, NODES_BY_COLUMN) <= TRIVIAL_NODES[calls];
}

/** The sum of a method's counts, each times the weight of its column. */
export function weighRow(counts: Int32Array, row: number, weights: readonly number[]): number {
  let sum = 0;
  for (let column = 0; column < WIDTH; column++) sum += counts[row * WIDTH + column] * weights[column];
  return sum;
}
