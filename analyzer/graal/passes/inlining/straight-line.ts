import { Op } from '../../../ir/instructions.ts';
import type { Block } from '../../../ir/method-ir.ts';
import { type AbstractValue, numberValue } from '../../../pointsto/translation/abstract-value.ts';
import { assume } from '../../../pointsto/translation/conditions.ts';
import type { Emitter } from '../../../pointsto/translation/emitter.ts';
import { Evaluator } from '../../../pointsto/translation/evaluator.ts';
import type { LinkedIR } from '../../../pointsto/translation/pass.ts';
import { Residual } from '../../../pointsto/translation/residual.ts';
import { isNegation, numberYieldedBy } from '../conditional-move.ts';

/** Translates a callee in place as long as every branch folds and the emitter is not halted. Returns its result. */
export function followStraightLine(
  emitter: Emitter,
  callee: LinkedIR,
  args: readonly AbstractValue[],
): AbstractValue | undefined {
  const { ir } = callee;
  const evaluator = new Evaluator(emitter, callee, args);
  for (let block = 0; ; ) {
    const terminator = ir.terminator(block);
    for (let instruction = ir.firstInstruction(block); instruction < terminator; instruction++) {
      evaluator.evaluate(instruction);
      if (emitter.halted) return undefined;
    }
    if (ir.op(terminator) === Op.Return) return evaluator.resultOf(block);
    const next = leave(emitter, evaluator, block);
    if (next === undefined || emitter.halted) return undefined;
    block = next;
  }
}

/** The next block, with its phis defined. Undefined if only the solver could tell which it is, or it closes a loop. */
function leave(emitter: Emitter, evaluator: Evaluator, block: Block): Block | undefined {
  const { ir } = evaluator;
  switch (ir.op(ir.terminator(block))) {
    case Op.Goto:
      return jump(evaluator, block, ir.successor(block, 0));
    case Op.Switch:
      return jump(evaluator, block, evaluator.foldSwitch(block));
    case Op.If: {
      const folded = emitter.passes.foldCondition(evaluator.conditionOf(block));
      if (folded === undefined) return materializeBoolean(emitter, evaluator, block);
      return jump(evaluator, block, ir.successor(block, Number(folded)));
    }
    default:
      return undefined;
  }
}

function jump(evaluator: Evaluator, from: Block, to: Block | undefined): Block | undefined {
  if (to === undefined || to <= from) return undefined;
  const { ir } = evaluator;
  for (let phi = ir.firstPhi(to); phi < ir.firstPhi(to + 1); phi++) {
    evaluator.define(phi, evaluator.operand(phi, ir.predecessorIndex(to, from)));
  }
  return to;
}

/** A test whose arms only yield 0 or 1 and meet again is one calculation, as in `return value != null`. */
function materializeBoolean(emitter: Emitter, evaluator: Evaluator, block: Block): Block | undefined {
  const { ir } = evaluator;
  const arms = ir.successors(block);
  const bits = arms.map((arm) => (ir.op(ir.terminator(arm)) === Op.Goto ? numberYieldedBy(ir, arm) : undefined));
  if (!bits.every(isBit) || ir.successor(arms[0], 0) !== ir.successor(arms[1], 0)) return undefined;
  const meeting = ir.successor(arms[0], 0);
  if (ir.firstPhi(meeting + 1) !== ir.firstPhi(meeting) + 1) return undefined;
  const condition = evaluator.conditionOf(block);
  const isPredicated = !isNegation(ir, block, condition);
  const outcomes = bits.map((bit, side) => (): AbstractValue => {
    if (isPredicated) assume(emitter, condition, side === 1);
    return numberValue(bit);
  });
  emitter.emit(Residual.Calculation);
  evaluator.define(ir.firstPhi(meeting), emitter.choose(outcomes));
  return meeting > block ? meeting : undefined;
}

function isBit(number: number | undefined): number is 0 | 1 {
  return number === 0 || number === 1;
}
