/**
 * An older builder makes a class reachable when it looks up one of its fields, which it does for all the code that it
 * parses. So an arm counts that is dropped only once its condition has been inlined. Stands for `AnalysisUniverse.lookup`.
 */
import { isFieldAccess, isInvoke, Op } from '../../ir/instructions.ts';
import type { Block, MethodIR, Value } from '../../ir/method-ir.ts';
import { JavaField, JavaType } from '../../jvm/types.ts';
import type { Emitter } from '../../pointsto/translation/emitter.ts';
import type { LinkedIR, Pass } from '../../pointsto/translation/pass.ts';

const FOLDED_BY_PARSER = new Set(['getSecurityManager', 'inImageCode', 'inImageRuntimeCode', 'inImageBuildtimeCode']);

export function parsedFields(emitter: Emitter): Pass {
  return {
    armDropped(method, block, arm) {
      const { ir } = method;
      const tested = ir.operand(ir.terminator(block), 0);
      if (!isInvoke(ir.op(tested)) || isFoldedByParser(method, tested)) return;
      const kept = blocksFrom(ir, ir.successor(block, Number(ir.successor(block, 0) === arm)));
      for (const dropped of blocksFrom(ir, arm)) {
        if (kept.has(dropped)) continue;
        for (const owner of fieldOwnersIn(method, ir.firstInstruction(dropped), ir.terminator(dropped)))
          emitter.use(owner);
      }
    },
  };
}

/** Without those that only the edges of loops lead to. */
function blocksFrom(ir: MethodIR, first: Block): Set<Block> {
  const blocks = new Set([first]);
  for (const block of blocks) for (const next of ir.successors(block)) if (next > block) blocks.add(next);
  return blocks;
}

/** The classes whose fields are looked up for the instructions from `start` up to `end`. */
export function* fieldOwnersIn(method: LinkedIR, start: Value, end: Value): Iterable<JavaType> {
  const { ir, links } = method;
  for (let value = start; value < end && !isFoldedByParser(method, value); value++) {
    const op = ir.op(value);
    const field = isFieldAccess(op) ? links.field(ir.immediate(value)) : undefined;
    if (field instanceof JavaField) yield field.owner;
    const made = op === Op.New ? links.type(ir.immediate(value)) : undefined;
    if (made instanceof JavaType) yield* made.supertypes.filter(({ fields }) => fields.some((it) => !it.isStatic));
  }
}

/** The parser knows the answer to these calls, and so never reads the code that depends on another. */
export function isFoldedByParser({ ir }: LinkedIR, value: Value): boolean {
  return ir.op(value) === Op.InvokeStatic && FOLDED_BY_PARSER.has(ir.member(value).name);
}
