/** For dead code in a reachable method, the instruction at which control stopped on its way there. */
import { describeDenial } from '../../../model/access.ts';
import { simpleNameOf } from '../../../model/names.ts';
import type { Guard } from '../../../model/unreachable.ts';
import {
  COMPARISON_OPERATORS,
  Comparison,
  isAllocation,
  isConstant,
  isFieldAccess,
  isInvoke,
  negate,
  Op,
} from '../../ir/instructions.ts';
import { irOf } from '../../ir/ir-of.ts';
import { ELLIPSIS, printAsJava } from '../../ir/java-printer.ts';
import type { Block, MethodIR, Value } from '../../ir/method-ir.ts';
import { resolveMethod } from '../../jvm/resolution.ts';
import type { JavaMethod } from '../../jvm/types.ts';
import type { FixedPoint } from '../../pointsto/fixed-point.ts';
import type { Range } from '../../pointsto/live-code.ts';

/** A reachable method. It has no live ranges if it was only inlined. */
export interface Body {
  readonly fixedPoint: FixedPoint;
  readonly method: JavaMethod;
  readonly ir: MethodIR;
  readonly ranges: readonly Range[] | undefined;
}

export function isLive(ranges: readonly Range[], bci: number): boolean {
  return ranges.some(({ start, end }) => start <= bci && bci < end);
}

/** Searches backwards from a dead instruction to the live blocks. Of several, the last in the source is the nearest. */
export function guardOf(body: Body, value: Value): Guard | undefined {
  const { ir, ranges } = body;
  if (!ranges) return nearestPossibleGuard(body, value);
  const isEntered = (block: Block): boolean =>
    ir.startBci(block) < ir.endBci(block) && isLive(ranges, ir.startBci(block));
  const own = ir.blockOf(value);
  if (isEntered(own)) return guardAt(body, lastLive(ir, ranges, own), own);

  let edge: { from: Block; to: Block } | undefined;
  let handler: Value | undefined;
  // A Set's iteration goes on to the items that are added meanwhile.
  const dead = new Set([own]);
  for (const to of dead) {
    for (const from of ir.predecessors(to)) {
      if (!isEntered(from)) dead.add(from);
      else if (ir.op(ir.firstInstruction(to)) === Op.Catch) handler ??= ir.firstInstruction(to);
      else if (!edge || ir.startBci(from) > ir.startBci(edge.from)) edge = { from, to };
    }
  }
  if (edge) return guardAt(body, lastLive(ir, ranges, edge.from), edge.to);
  if (handler === undefined) return undefined;
  const thrown = ir.immediate(handler) === 0 ? 'anything' : simpleNameOf(ir.typeName(handler));
  return { kind: 'handler', text: `its \`try\` block never throws ${thrown}`, line: ir.code.lineAt(ir.bci(handler)) };
}

function lastLive(ir: MethodIR, ranges: readonly Range[], block: Block): Value {
  let value = ir.terminator(block);
  while (value > ir.firstInstruction(block) && (ir.op(value) === Op.Goto || !isLive(ranges, ir.bci(value)))) value--;
  return value;
}

/** Where nothing records what was live, it is the last instruction before this one that can stop control. */
function nearestPossibleGuard(body: Body, value: Value): Guard | undefined {
  const { ir } = body;
  const bci = ir.bci(value);
  const [stop] = instructionsOf(ir)
    .filter((each) => ir.bci(each) < bci && (isBranch(ir.op(each)) || alwaysThrows(body, each)))
    .sort((a, b) => ir.bci(b) - ir.bci(a));
  if (stop === undefined) return undefined;
  const [to] = ir
    .successors(ir.blockOf(stop))
    .filter((block) => ir.startBci(block) <= bci)
    .sort((a, b) => ir.startBci(b) - ir.startBci(a));
  return guardAt(body, stop, to);
}

function instructionsOf(ir: MethodIR): Value[] {
  return Array.from({ length: ir.firstInstruction(ir.blockCount) }, (_, value) => value);
}

function isBranch(op: Op): boolean {
  return op === Op.If || op === Op.Switch;
}

/** Is it a call into a missing class, or of a method that has no `return`? */
function alwaysThrows({ fixedPoint, ir }: Body, value: Value): boolean {
  if (!isInvoke(ir.op(value))) return false;
  const { owner, name, descriptor } = ir.member(value);
  const type = fixedPoint.hierarchy.find(owner);
  const callee = type && resolveMethod(type, name, descriptor);
  const code = callee && irOf(callee);
  return code ? !instructionsOf(code).some((each) => code.op(each) === Op.Return) : !type;
}

/** Control gets to `stop`, and not on to the block `to`. */
function guardAt(body: Body, stop: Value, to: Block): Guard {
  const line = body.ir.code.lineAt(body.ir.bci(stop));
  if (isBranch(body.ir.op(stop))) return { kind: 'condition', text: describeBranch(body, stop, to), line };
  return { kind: 'no-return', text: describeStop(body, stop), line };
}

/** What is always so at a branch, given that it never leads to `to`. */
function describeBranch({ method, ir }: Body, branch: Value, to: Block): string {
  // Longs and floats are compared in two instructions.
  const compared = ir.op(ir.operand(branch, 0)) === Op.Compare ? ir.operand(branch, 0) : branch;
  const operands = ir.operands(compared);
  const [left, right] = operands.map((operand) => printAsJava(method, ir, operand, ir.bci(branch)));
  const isUnnamed =
    left.text === ELLIPSIS || (isConstant(ir.op(operands[0])) && left.text === `${ir.literal(operands[0])}`);
  if (ir.op(branch) === Op.Switch) return `the switch${isUnnamed ? '' : ` on \`${left.text}\``} never takes that case`;
  if (isUnnamed && (right.text === ELLIPSIS || isConstant(ir.op(operands[1]))))
    return 'its condition always goes the other way';
  if (left.text.endsWith('.$assertionsDisabled')) return 'assertions are disabled';

  const comparison: Comparison = ir.immediate(branch);
  const neverHolds = to === ir.successor(ir.blockOf(branch), 1) ? comparison : negate(comparison);
  const isAlwaysEqual = neverHolds === Comparison.NotEqual;
  if (right.text === 'null') return `\`${left.text}\` is ${isAlwaysEqual ? 'always' : 'never'} null`;
  if (left.isBoolean && right.text === '0') return `\`${left.text}\` is always ${!isAlwaysEqual}`;
  return `\`${left.text} ${COMPARISON_OPERATORS[neverHolds]} ${right.text}\` is always false`;
}

/** Why control does not get past an instruction that is no branch. */
function describeStop({ fixedPoint: { hierarchy, discoveries }, ir }: Body, stop: Value): string {
  const op = ir.op(stop);
  const hasClass = isAllocation(op) || op === Op.Cast || op === Op.InstanceOf || op === Op.Class;
  if (!hasClass && !isFieldAccess(op) && !isInvoke(op)) return 'an instruction before it never completes';
  const { owner, name } = hasClass ? { owner: ir.typeName(stop).replaceAll('[]', ''), name: '' } : ir.member(stop);
  const denial = hierarchy.denialOfLinking(ir.code.context.name, owner);
  if (denial) return `the use of ${owner} throws: ${describeDenial(denial)}`;
  const type = hierarchy.find(owner);
  if (!type) return `${owner} is missing`;
  if (hasClass) return `no ${simpleNameOf(owner)} ever gets past the instruction before it`;

  const member = name === '<init>' ? `new ${simpleNameOf(owner)}` : `${simpleNameOf(owner)}.${name}`;
  if (op === Op.InvokeStatic || op === Op.InvokeSpecial) return `\`${member}\` never returns`;
  if (op === Op.GetStatic || op === Op.PutStatic) return `\`${member}\` never has a value`;
  if (discoveries.instancesOf(type).length === 0) return `there is never an instance for \`${member}\``;
  if (isFieldAccess(op)) return `the object of \`${member}\` is always null`;
  return `\`${member}\` never returns, or is only called on null`;
}
