import { isConditional, jumpTarget, nextInstruction, readSwitch, switchTarget } from '../../classfile/instructions.ts';
import { Opcode } from '../../classfile/opcodes.ts';
import type { JavaMethod } from '../hierarchy/types.ts';
import { isExit } from './blocks.ts';
import { popCondition } from './conditions.ts';
import { Frame } from './frame.ts';
import type { Invocations } from './invocations.ts';
import type { LinkedCode } from './plans.ts';
import { popResult, Steps } from './steps.ts';
import type { Term } from './term.ts';

/** Decodes a method in place as long as every jump folds and the budget lasts. Returns its result if it gets there. */
export function followStraightLine(
  invocations: Invocations,
  method: JavaMethod,
  { code, links }: LinkedCode,
  args: readonly Term[],
): Term | undefined {
  const { emitter } = invocations;
  const { bytes } = code;
  const frame = Frame.atEntry(method, code.maxLocals, args);
  const steps = new Steps(invocations, code, links);
  const costBefore = emitter.cost;
  for (let bci = 0; !emitter.isOverBudget; ) {
    const opcode = bytes[bci];
    let next: number | undefined = nextInstruction(bytes, bci);
    if (opcode >= Opcode.ireturn && opcode <= Opcode.return) {
      const mayThrow = emitter.cost > costBefore;
      return mayThrow && code.handlers.length > 0 ? undefined : popResult(opcode, frame);
    }
    if (isExit(bytes, bci)) {
      next = foldedTarget(bytes, bci, next, frame);
      // The arm that is folded away has been parsed all the same.
      emitter.note(method);
    } else steps.take(bci, frame);
    if (next === undefined || next <= bci) return undefined;
    bci = next;
  }
  return undefined;
}

/** Where an instruction that ends a block leads, if that does not depend on the solver. */
function foldedTarget(bytes: Uint8Array, bci: number, next: number, frame: Frame): number | undefined {
  const opcode = bytes[bci];
  if (opcode === Opcode.goto) return jumpTarget(bytes, bci);
  if (isConditional(opcode)) {
    const condition = popCondition(opcode, frame);
    if (typeof condition === 'boolean') return condition ? jumpTarget(bytes, bci) : next;
  } else if (opcode === Opcode.tableswitch || opcode === Opcode.lookupswitch) {
    const { constant } = frame.pop();
    if (typeof constant === 'number') return switchTarget(readSwitch(bytes, bci), constant);
  }
  return undefined;
}
