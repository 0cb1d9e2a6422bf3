/** The texts that concatenation and a `StringBuilder` make. */
import { splitDescriptor } from '../../../model/descriptors.ts';
import { LIMITS } from '../../../model/limits.ts';
import { callSiteAt, concatPiecesAt } from '../../ir/call-sites.ts';
import { Op } from '../../ir/instructions.ts';
import type { Block } from '../../ir/method-ir.ts';
import type { JavaMethod } from '../../jvm/types.ts';
import type { Body, Instruction, Variable } from './body.ts';
import { bounded, combinations, type Evaluate, HOLE, joinTexts, plain, type Traced } from './value.ts';

const ANY_TEXT = [plain(HOLE)];
const BUILDER = /^java\.lang\.(StringBuilder|StringBuffer|AbstractStringBuilder)$/;
const READS = /^(toString|length|charAt|isEmpty|indexOf|lastIndexOf|substring|ensureCapacity)$/;

export function isOfBuilder(method: JavaMethod | undefined): boolean {
  return method !== undefined && BUILDER.test(method.owner.name);
}

export function concatenated({ body: { ir }, variable }: Instruction, evaluate: Evaluate): readonly Traced[] {
  const { context } = ir.code;
  const descriptors = splitDescriptor(callSiteAt(context, ir.immediate(variable)).descriptor);
  return concatPiecesAt(context, ir.immediate(variable))
    .map((piece) =>
      typeof piece === 'string' ? [plain(piece)] : printed(evaluate(ir.operand(variable, piece)), descriptors[piece]),
    )
    .reduce(joined, [plain('')]);
}

/** What a builder holds at a call of its `toString`, over all paths that lead there. */
export function built({ body, variable: end }: Instruction, evaluate: Evaluate): readonly Traced[] {
  const { ir } = body;
  let builder = ir.operand(end, 0);
  while (returnsBuilder(body, builder)) builder = ir.operand(builder, 0);
  const changes = changesTo(body, builder);

  function changed(texts: readonly Traced[], change: Variable): readonly Traced[] {
    const target = body.targetOf(change);
    // Other code that is given the builder may append to it.
    if (!target || !isOfBuilder(target)) return joined(texts, ANY_TEXT);
    if (target.name === '<init>' && (target.arity === 1 || target.parts[0] === 'I')) return texts;
    if (target.name !== '<init>' && target.name !== 'append') return ANY_TEXT;
    return joined(texts, target.arity === 2 ? printed(evaluate(ir.operand(change, 1)), target.parts[0]) : ANY_TEXT);
  }

  const first = ir.blockOf(builder);
  const last = ir.blockOf(end);
  const exits = new Map<Block, readonly Traced[]>();
  for (let block = first; block <= last; block++) {
    if (!body.isLiveBlock(block)) continue;
    const predecessors = ir.predecessors(block);
    const start = ir.op(builder) === Op.New ? [plain('')] : ANY_TEXT;
    let texts = block === first ? start : bounded(predecessors.flatMap((each) => exits.get(each) ?? []));
    const loopEnd = block > first && ir.isLoopHeader(block) ? ir.terminator(predecessors[predecessors.length - 1]) : -1;
    if (changes.some((each) => each >= ir.firstInstruction(block) && each <= loopEnd)) texts = joined(texts, ANY_TEXT);
    const stop = Math.min(end, ir.terminator(block));
    for (const change of changes)
      if (change >= ir.firstInstruction(block) && change < stop) texts = changed(texts, change);
    exits.set(block, texts);
  }
  return exits.get(last) ?? ANY_TEXT;
}

function returnsBuilder(body: Body, variable: Variable): boolean {
  const target = body.targetOf(variable);
  return target !== undefined && isOfBuilder(target) && BUILDER.test(target.signature.returns);
}

/** The calls that may change a builder, in the order of the code. */
function changesTo(body: Body, builder: Variable): Variable[] {
  const aliases = new Set([builder]);
  const changes = new Set<Variable>();
  for (const user of chained(body, aliases)) {
    const target = body.targetOf(user);
    const isReceiver = isOfBuilder(target) && aliases.has(body.ir.operand(user, 0));
    if (isReceiver && returnsBuilder(body, user)) aliases.add(user);
    if (target && (isOfBuilder(target) ? isReceiver && !READS.test(target.name) : target.name !== 'toString'))
      changes.add(user);
  }
  return [...changes].sort((a, b) => a - b);
}

/** The users of a set that may grow meanwhile. */
function* chained(body: Body, variables: ReadonlySet<Variable>): Iterable<Variable> {
  for (const variable of variables) yield* body.usersOf(variable);
}

function joined(heads: readonly Traced[], tails: readonly Traced[]): readonly Traced[] {
  const rows = combinations([heads, tails], LIMITS.tracedValues);
  return bounded(rows.map((row) => ({ ...row, value: joinTexts(row.value) })));
}

/** To the JVM a `char` and a `boolean` are numbers, which they do not print as. */
function printed(values: readonly Traced[], descriptor: string): readonly Traced[] {
  if (descriptor !== 'C' && descriptor !== 'Z') return values;
  return values.map(({ value, passages }) => ({
    value: descriptor === 'C' && typeof value === 'number' ? String.fromCharCode(value) : undefined,
    passages,
  }));
}
