import { u2 } from '../../input/classfile/byte-reader.ts';
import type { Code } from '../../input/classfile/code.ts';
import { nextInstruction } from '../../jvm/bytecode/instructions.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import { CallLink, type Links } from '../../jvm/links.ts';
import type { Emitter } from './emitter.ts';

/** Does a listener leave out the constructor call that belongs to the `new` at a bci? Such pairs nest like brackets. */
export function isOmittedAllocation(emitter: Emitter, { bytes }: Code, links: Links, start: number): boolean {
  let open = 0;
  for (let bci = start; bci < bytes.length; bci = nextInstruction(bytes, bci)) {
    const index = u2(bytes, bci + 1);
    if (bytes[bci] === Opcode.new) open++;
    else if (
      bytes[bci] === Opcode.invokespecial &&
      links.context.pool.member(index).name === '<init>' &&
      --open === 0
    ) {
      const link = links.call(index);
      return link instanceof CallLink && emitter.answers.omits?.(emitter.method, link.method) === true;
    }
  }
  return false;
}
