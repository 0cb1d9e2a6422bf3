/**
 * Tests that only choose between two numbers become one calculation, as in `return mode != null && mode != OFF` or
 * `!flag`. The analysis does no arithmetic, so either number may result. Stands for the rules of `IfNode` that make a
 * `ConditionalNode`.
 */
import { Comparison, isArithmetic, isConstant, Op } from '../../ir/instructions.ts';
import type { Block, MethodIR, Value } from '../../ir/method-ir.ts';
import { JavaField } from '../../jvm/types.ts';
import type { Condition, LinkedIR, Pass } from '../../pointsto/translation/pass.ts';

/** All the returns of a method count as one destination. */
const RETURNED = -1;

export function conditionalMove(): Pass {
  /** The blocks of the current method whose tests are part of a calculation. */
  const absorbed = new Set<Block>();
  return {
    methodEntered() {
      if (absorbed.size > 0) absorbed.clear();
    },
    removesPredicate(method, block, condition) {
      if (absorbed.has(block) || isNegation(method.ir, block, condition)) return true;
      const tests = shortCircuitFrom(method, block);
      if (!tests) return undefined;
      for (const test of tests) absorbed.add(test);
      return true;
    },
  };
}

/** The number of a block that does nothing but hand one on. */
export function numberYieldedBy(ir: MethodIR, block: Block): number | undefined {
  const first = ir.firstInstruction(block);
  if (ir.op(first) !== Op.Number || ir.terminator(block) !== first + 1) return undefined;
  return ir.op(first + 1) === Op.Goto || ir.op(first + 1) === Op.Return ? ir.immediate(first) : undefined;
}

function destinationOf(ir: MethodIR, block: Block): Block {
  if (ir.op(ir.terminator(block)) === Op.Return) return RETURNED;
  const next = ir.successor(block, 0);
  return ir.op(ir.firstInstruction(next)) === Op.Return ? RETURNED : next;
}

/** javac compiles `!flag` to a branch. */
export function isNegation(ir: MethodIR, block: Block, condition: Condition): boolean {
  if (condition.kind !== 'compare' || condition.comparison > Comparison.NotEqual) return false;
  if (condition.right.constant !== 0 || condition.left.origin?.kind !== 'boolean') return false;
  const whenSet = ir.successor(block, condition.comparison === Comparison.NotEqual ? 1 : 0);
  const whenClear = ir.successor(block, condition.comparison === Comparison.NotEqual ? 0 : 1);
  if (numberYieldedBy(ir, whenSet) !== 0 || numberYieldedBy(ir, whenClear) !== 1) return false;
  return destinationOf(ir, whenSet) === destinationOf(ir, whenClear);
}

/** The blocks of two or more tests, from `first` on, that lead to two numbers and nowhere else. */
function shortCircuitFrom(method: LinkedIR, first: Block): Block[] | undefined {
  const { ir } = method;
  const tests = [first];
  const numbers: number[] = [];
  let destination: Block | undefined;
  for (const test of tests) {
    for (let side = 0; side < 2; side++) {
      const arm = ir.successor(test, side);
      if (arm <= test) return undefined;
      const number = numberYieldedBy(ir, arm);
      if (number === undefined) {
        if (!isPureTest(method, arm)) return undefined;
        if (!tests.includes(arm)) tests.push(arm);
      } else {
        destination ??= destinationOf(ir, arm);
        if (destination !== destinationOf(ir, arm)) return undefined;
        if (!numbers.includes(number)) numbers.push(number);
      }
    }
  }
  return tests.length > 1 && numbers.length === 2 ? tests : undefined;
}

function isPureTest(method: LinkedIR, block: Block): boolean {
  const { ir } = method;
  const test = ir.terminator(block);
  if (ir.op(test) !== Op.If) return false;
  for (let value = ir.firstInstruction(block); value < test; value++) if (!isFloating(method, value)) return false;
  return true;
}

/** Is it free of effects, of reads from memory and of exceptions, so that it has no place in the flow of control? */
function isFloating({ ir, links }: LinkedIR, value: Value): boolean {
  const op = ir.op(value);
  if (op === Op.GetStatic) {
    const field = links.field(ir.immediate(value));
    return field instanceof JavaField && field.isFinal;
  }
  return isConstant(op) || op === Op.InstanceOf || (isArithmetic(op) && op !== Op.Divide && op !== Op.Remainder);
}
