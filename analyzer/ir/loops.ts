import type { Block, MethodIR } from './method-ir.ts';

/**
 * Is a loop entered only through its header? All that javac writes are. Kotlin's coroutines resume in the middle of one.
 */
export function isNaturalLoop(ir: MethodIR, header: Block): boolean {
  const body = new Set(ir.predecessors(header).filter((block) => block > header));
  // A Set's iteration goes on to the items that are added meanwhile.
  for (const block of body) {
    for (const predecessor of ir.predecessors(block)) {
      if (predecessor < header) return false;
      if (predecessor > header) body.add(predecessor);
    }
  }
  return true;
}
