/** For dead code in a reachable method, the instruction at which control stopped on its way there. */

import { describeDenial } from '../../../model/access.ts';
import { simpleNameOf } from '../../../model/names.ts';
import type { Guard } from '../../../model/unreachable.ts';
import { u2 } from '../../input/classfile/byte-reader.ts';
import type { Code } from '../../input/classfile/code.ts';
import { endsBlock as isExit } from '../../ir/basic-blocks.ts';
import { isConditional, jumpTarget, nextInstruction, readSwitch } from '../../jvm/bytecode/instructions.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import { resolveMethod } from '../../jvm/resolution.ts';
import type { JavaMethod } from '../../jvm/types.ts';
import type { FixedPoint } from '../../pointsto/fixed-point.ts';
import type { Range } from '../../pointsto/live-code.ts';
import { type ExpressionReader, expressionReader } from './expressions.ts';

/** In the order of the JVM's conditional jumps, so that flipping the lowest bit negates one. */
const OPERATORS = ['==', '!=', '<', '>=', '>', '<='] as const;

export function isLive(ranges: readonly Range[], bci: number): boolean {
  return ranges.some(({ start, end }) => start <= bci && bci < end);
}

/** Without `ranges` the method was only inlined, and what stopped control is the nearest thing before the bci that can. */
export function guardsOf(
  fixedPoint: FixedPoint,
  method: JavaMethod,
  code: Code,
  ranges: readonly Range[] | undefined,
): (bci: number) => Guard | undefined {
  const { bytes, handlers, context } = code;
  const starts = instructionsOf(bytes);
  const joins = new Set(starts.flatMap((bci) => jumpsFrom(bytes, bci)));
  const read = expressionReader(method, code, starts, joins);

  const atEdge = (from: number, to: number): Guard => {
    const line = code.lineAt(from);
    if (!isExit(bytes, from)) return { kind: 'no-return', text: describeStop(fixedPoint, code, from), line };
    return { kind: 'condition', text: describeBranch(bytes, from, to, read, starts.indexOf(from)), line };
  };
  if (!ranges) {
    return (bci) => {
      const stop = starts.findLast(
        (at) => at < bci && (successorsOf(bytes, at).length > 1 || alwaysThrows(fixedPoint, code, at)),
      );
      return stop === undefined
        ? undefined
        : atEdge(stop, Math.max(...successorsOf(bytes, stop).filter((target) => target <= bci)));
    };
  }

  // Each guard spreads from where it stops control over the dead code behind it. Of several, the last is the nearest.
  const guards = new Map<number, () => Guard>();
  const spread = (start: number, guard: () => Guard): void => {
    for (const pending = [start]; pending.length > 0; ) {
      const bci = pending.pop() ?? start;
      if (bci >= bytes.length || guards.has(bci) || isLive(ranges, bci)) continue;
      guards.set(bci, guard);
      pending.push(...successorsOf(bytes, bci));
    }
  };
  for (const from of starts.filter((bci) => isLive(ranges, bci)).reverse()) {
    for (const to of successorsOf(bytes, from)) spread(to, () => atEdge(from, to));
  }
  for (const { start, target, catchType } of handlers) {
    const thrown = catchType === 0 ? 'anything' : simpleNameOf(context.pool.className(catchType));
    const text = `its \`try\` block never throws ${thrown}`;
    spread(target, guards.get(start) ?? (() => ({ kind: 'handler', text, line: code.lineAt(target) })));
  }
  return (bci) => guards.get(bci)?.();
}

/** Is it a call into a missing class, or of a method that has no `return`? */
function alwaysThrows({ hierarchy }: FixedPoint, { bytes, context }: Code, bci: number): boolean {
  if (bytes[bci] < Opcode.invokevirtual || bytes[bci] > Opcode.invokeinterface) return false;
  const { owner, name, descriptor } = context.pool.member(u2(bytes, bci + 1));
  const type = hierarchy.find(owner);
  const body = type && resolveMethod(type, name, descriptor)?.definition.code?.bytes;
  if (!body) return !type;
  return !instructionsOf(body).some((at) => body[at] >= Opcode.ireturn && body[at] <= Opcode.return);
}

function instructionsOf(bytes: Uint8Array): number[] {
  const starts: number[] = [];
  for (let bci = 0; bci < bytes.length; bci = nextInstruction(bytes, bci)) starts.push(bci);
  return starts;
}

function jumpsFrom(bytes: Uint8Array, bci: number): number[] {
  const opcode = bytes[bci];
  if (opcode === Opcode.tableswitch || opcode === Opcode.lookupswitch) {
    const { cases, otherwise } = readSwitch(bytes, bci);
    return [...cases.map(({ target }) => target), otherwise];
  }
  return (opcode >= Opcode.ifeq && opcode <= Opcode.jsr) || opcode >= Opcode.ifnull ? [jumpTarget(bytes, bci)] : [];
}

export function successorsOf(bytes: Uint8Array, bci: number): number[] {
  const opcode = bytes[bci];
  const goesOn = !isExit(bytes, bci) || isConditional(opcode) || opcode === Opcode.jsr || opcode === Opcode.jsr_w;
  return [...(goesOn ? [nextInstruction(bytes, bci)] : []), ...jumpsFrom(bytes, bci)];
}

/** What is always so at the branch `from`, given that it never leads to `to`. `index` counts instructions. */
function describeBranch(bytes: Uint8Array, from: number, to: number, read: ExpressionReader, index: number): string {
  const opcode = bytes[from];
  const right = read(index - 1);
  if (!isConditional(opcode)) return `the switch${right ? ` on \`${right.text}\`` : ''} never takes that case`;
  const vague = 'its condition always goes the other way';
  if (!right) return vague;
  if (right.text.endsWith('.$assertionsDisabled')) return 'assertions are disabled';

  const alwaysJumps = to !== jumpTarget(bytes, from);
  const { text } = right;
  if (opcode >= Opcode.ifnull)
    return `\`${text}\` is ${(opcode === Opcode.ifnull) === alwaysJumps ? 'always' : 'never'} null`;
  if (right.isBoolean && opcode <= Opcode.ifne)
    return `\`${text}\` is always ${(opcode === Opcode.ifne) === alwaysJumps}`;
  // The comparison that would lead to the dead code.
  const operator = OPERATORS[((opcode - Opcode.ifeq) % OPERATORS.length) ^ (alwaysJumps ? 1 : 0)];
  const [a, b] = opcode <= Opcode.ifle ? (right.operands ?? [text, '0']) : [read(right.first - 1)?.text ?? '…', text];
  return `\`${a} ${operator} ${b}\` is always false`;
}

/** Why control does not get past an instruction that is no branch. */
function describeStop({ hierarchy, discoveries }: FixedPoint, { bytes, context }: Code, bci: number): string {
  const { pool } = context;
  const opcode = bytes[bci];
  const index = u2(bytes, bci + 1);
  const hasMember = opcode >= Opcode.getstatic && opcode <= Opcode.invokeinterface;
  const hasClass = [Opcode.new, Opcode.anewarray, Opcode.checkcast, Opcode.instanceof].includes(opcode);
  if (!hasMember && !hasClass) return 'an instruction before it never completes';
  const { owner, name } = hasMember ? pool.member(index) : { owner: pool.className(index), name: '' };
  const denial = hierarchy.denialOfLinking(context.name, owner);
  if (denial) return `the use of ${owner} throws: ${describeDenial(denial)}`;
  const type = hierarchy.find(owner);
  if (!type) return `${owner} is missing`;
  if (hasClass) return `no ${simpleNameOf(owner)} ever gets past the instruction before it`;

  const member = name === '<init>' ? `new ${simpleNameOf(owner)}` : `${simpleNameOf(owner)}.${name}`;
  if (opcode === Opcode.invokestatic || opcode === Opcode.invokespecial) return `\`${member}\` never returns`;
  if (opcode <= Opcode.putstatic) return `\`${member}\` never has a value`;
  if (discoveries.instancesOf(type).length === 0) return `there is never an instance for \`${member}\``;
  if (opcode <= Opcode.putfield) return `the object of \`${member}\` is always null`;
  return `\`${member}\` never returns, or is only called on null`;
}
