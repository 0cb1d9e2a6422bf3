import {
  isConditional,
  jumpTarget,
  nextInstruction,
  readSwitch,
  switchTarget,
} from '../../jvm/bytecode/instructions.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import type { JavaMethod } from '../../jvm/types.ts';
import { isExit } from './blocks.ts';
import { assume, isNegation, OPAQUE, popCondition } from './conditions.ts';
import type { Emitter } from './emitter.ts';
import { Frame } from './frame.ts';
import type { Invocations } from './invocations.ts';
import type { LinkedCode } from './plans.ts';
import { popResult, Steps } from './steps.ts';
import { numberTerm, type Term } from './term.ts';
import { choose } from './type-tests.ts';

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
      next = foldedTarget(emitter, bytes, bci, next, frame);
      // The arm that is folded away has been parsed all the same.
      emitter.note(method);
    } else steps.take(bci, frame);
    if (next === undefined || next <= bci) return undefined;
    bci = next;
  }
  return undefined;
}

/** Where an instruction that ends a block leads, if that does not depend on the solver. */
function foldedTarget(
  emitter: Emitter,
  bytes: Uint8Array,
  bci: number,
  next: number,
  frame: Frame,
): number | undefined {
  const opcode = bytes[bci];
  if (opcode === Opcode.goto) return jumpTarget(bytes, bci);
  if (isConditional(opcode)) {
    const condition = popCondition(opcode, frame);
    const target = jumpTarget(bytes, bci);
    if (typeof condition === 'boolean') return condition ? target : next;
    if (!yieldsBoolean(bytes, target, next)) return undefined;
    const tested = isNegation(condition, bytes, target, next) ? OPAQUE : condition;
    const arms = [target, next].map((arm) => (): Term => {
      assume(tested, arm === target, frame.copy(), emitter);
      return numberTerm(bytes[arm] - Opcode.iconst_0);
    });
    emitter.cost++;
    frame.push(choose(emitter, arms));
    return target + 1;
  } else if (opcode === Opcode.tableswitch || opcode === Opcode.lookupswitch) {
    const { constant } = frame.pop();
    if (typeof constant === 'number') return switchTarget(readSwitch(bytes, bci), constant);
  }
  return undefined;
}

/** Do the arms only push 0 or 1, and meet again? Such a test is one calculation, as in `return value != null`. */
function yieldsBoolean(bytes: Uint8Array, target: number, next: number): boolean {
  const isBit = (bci: number): boolean => bytes[bci] === Opcode.iconst_0 || bytes[bci] === Opcode.iconst_1;
  return isBit(next) && isBit(target) && bytes[next + 1] === Opcode.goto && jumpTarget(bytes, next + 1) === target + 1;
}
