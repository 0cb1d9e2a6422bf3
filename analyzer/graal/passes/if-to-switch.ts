/**
 * A long enough chain of `x == constant` tests becomes a switch, whose arms do not wait for the value of `x`. Stands
 * for `SwitchFoldable`, which the canonicalizer runs on each `IfNode`.
 */
import { Comparison, Kind, Op } from '../../ir/instructions.ts';
import type { Block, MethodIR, Value } from '../../ir/method-ir.ts';
import type { Pass } from '../../pointsto/translation/pass.ts';

const SHORTEST_CHAIN = 4;

export function ifToSwitch(): Pass {
  /** The blocks of the current method that are in a chain. */
  const chained = new Set<Block>();
  return {
    methodEntered() {
      if (chained.size > 0) chained.clear();
    },
    removesPredicate({ ir }, block) {
      if (chained.has(block)) return true;
      const chain = chainFrom(ir, block);
      if (chain.length < SHORTEST_CHAIN) return undefined;
      for (const link of chain) chained.add(link);
      return true;
    },
  };
}

function chainFrom(ir: MethodIR, first: Block): Block[] {
  const chain: Block[] = [];
  const key = keyTestedBy(ir, first);
  for (let block = first; key !== undefined && keyTestedBy(ir, block) === key; ) {
    chain.push(block);
    const next = ir.successor(block, ir.immediate(ir.terminator(block)) === Comparison.Equal ? 0 : 1);
    // A further link holds nothing but its constant and its test.
    if (next <= block || ir.terminator(next) !== ir.firstInstruction(next) + 1) break;
    block = next;
  }
  return chain;
}

/** The int that a block ends by testing for equality with a constant. */
function keyTestedBy(ir: MethodIR, block: Block): Value | undefined {
  const test = ir.terminator(block);
  if (ir.op(test) !== Op.If || ir.immediate(test) > Comparison.NotEqual) return undefined;
  const constant = ir.operand(test, 1);
  return ir.op(constant) === Op.Number && ir.kind(constant) === Kind.Int ? ir.operand(test, 0) : undefined;
}
