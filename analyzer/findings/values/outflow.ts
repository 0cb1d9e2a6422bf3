/** Reads a method's bytecode into expressions, in one pass over its blocks. */

import { isLive } from '../../image/unreachable/guards.ts';
import type { Code } from '../../input/classfile/code.ts';
import { isConditional, jumpTarget, nextInstruction, readSwitch } from '../../jvm/bytecode/instructions.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import type { JavaMethod } from '../../jvm/types.ts';
import type { Range } from '../../pointsto/live-code.ts';
import { type Block, ControlFlow, isExit } from './blocks.ts';
import { type Expression, OPAQUE, type Outflow } from './expression.ts';
import { execute, type Slots, slotsOf } from './instructions.ts';

/** Without `live`, all of the code counts. */
export function outflowOf(method: JavaMethod, code: Code, live: readonly Range[] | undefined): Outflow {
  const { bytes, maxLocals } = code;
  const outflow: Outflow = { calls: new Map(), stores: [], results: [] };
  const flow = new ControlFlow(code);
  const entries = new Map<Block, Slots>();

  function enter(bci: number, slots: Slots): void {
    const block = flow.at(bci);
    const entry = entries.get(block);
    if (!entry) entries.set(block, block.isLoopHeader ? slots.map((slot) => choiceOf(slot)) : [...slots]);
    else for (const [i, known] of entry.entries()) entry[i] = merge(known, slots[i] ?? OPAQUE, block.isLoopHeader);
  }

  enter(0, parameterSlots(method, maxLocals));
  for (const block of flow.blocks) {
    const slots = entries.get(block)?.slice();
    if (!slots) continue;
    const enterHandlers = (): void => {
      for (const { target } of block.handlers) enter(target, [...slots.slice(0, maxLocals), OPAQUE]);
    };
    if (live && !isLive(live, block.start)) continue;
    enterHandlers();
    for (let bci = block.start; bci < block.end; bci = nextInstruction(bytes, bci)) execute(code, bci, slots, outflow);
    enterHandlers();
    for (const next of block.exit < 0 ? [block.end] : successorsOf(bytes, block.exit)) enter(next, slots);
  }
  return outflow;
}

function parameterSlots(method: JavaMethod, count: number): Slots {
  const descriptors = [...(method.isStatic ? [] : ['L']), ...method.parts.slice(0, -1)];
  const slots = descriptors.flatMap((descriptor, index) => slotsOf({ kind: 'parameter', index }, descriptor));
  while (slots.length < count) slots.push(OPAQUE);
  return slots;
}

function choiceOf(...options: Expression[]): Expression {
  return { kind: 'choice', options };
}

/** The head of a loop has been read by the time its back edge arrives, so its choices grow in place. */
function merge(known: Expression, arriving: Expression, inPlace: boolean): Expression {
  if (known === arriving || (known.kind === 'choice' && known.options.includes(arriving))) return known;
  if (!inPlace || known.kind !== 'choice') return choiceOf(known, arriving);
  known.options.push(arriving);
  return known;
}

function jumpsFrom(bytes: Uint8Array, bci: number): number[] {
  const opcode = bytes[bci];
  if (opcode === Opcode.tableswitch || opcode === Opcode.lookupswitch) {
    const { cases, otherwise } = readSwitch(bytes, bci);
    return [...cases.map(({ target }) => target), otherwise];
  }
  return (opcode >= Opcode.ifeq && opcode <= Opcode.jsr) || opcode >= Opcode.ifnull ? [jumpTarget(bytes, bci)] : [];
}

function successorsOf(bytes: Uint8Array, bci: number): number[] {
  const opcode = bytes[bci];
  const goesOn = !isExit(bytes, bci) || isConditional(opcode) || opcode === Opcode.jsr || opcode === Opcode.jsr_w;
  return [...(goesOn ? [nextInstruction(bytes, bci)] : []), ...jumpsFrom(bytes, bci)];
}
