import { Access } from '../../input/classfile/access.ts';
import { ClassFormatError } from '../../input/classfile/byte-reader.ts';
import type { Code, CodeContext } from '../../input/classfile/code.ts';
import { nextInstruction } from '../../jvm/bytecode/instructions.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import type { Hierarchy } from '../../jvm/hierarchy.ts';
import { Links } from '../../jvm/links.ts';
import { ALWAYS_THROWS, type SyntheticBody } from '../../jvm/synthetic.ts';
import type { JavaMethod } from '../../jvm/types.ts';
import { type Answers, once } from '../../pointsto/answers.ts';
import { isExit } from './blocks.ts';
import { type Intrinsic, intrinsicOf } from './intrinsics.ts';

export interface LinkedCode {
  readonly code: Code;
  readonly links: Links;
}

/** What there is to decode for a method. */
export interface Plan {
  /** Undefined for a native method, and the fault for one whose code cannot be read. */
  readonly body: SyntheticBody | LinkedCode | ClassFormatError | undefined;
  readonly intrinsic?: Intrinsic;
  /** False when no arguments can shrink it enough, which spares most attempts. */
  readonly mayInline: boolean;
  /** The shapes of the arguments with which it has proved too large. */
  readonly failures: number[];
}

export type PlanOf = (method: JavaMethod) => Plan;

export function createPlans(hierarchy: Hierarchy, answers: Answers): PlanOf {
  const linksByContext = new Map<CodeContext, Links>();

  function planOf(method: JavaMethod): Plan {
    const isOpen = (method.flags & Access.Synchronized) === 0;
    const script = method.owner.missingClass === undefined ? answers.syntheticBodyOf(method) : ALWAYS_THROWS;
    const code = script ? undefined : method.definition.code;
    const intrinsic = intrinsicOf(method.owner.name, method.name, method.descriptor);
    if (!code) return { body: script, intrinsic, mayInline: isOpen && script !== undefined, failures: [] };
    const links = linksByContext.get(code.context) ?? new Links(code.context, hierarchy);
    linksByContext.set(code.context, links);
    return { body: { code, links }, intrinsic, mayInline: isOpen && startsSmall(code.bytes), failures: [] };
  }

  return once((method) => {
    try {
      return planOf(method);
    } catch (error) {
      if (error instanceof ClassFormatError) return { body: error, mayInline: false, failures: [] };
      throw error;
    }
  });
}

/** Is the first block free of all that never folds: an allocation, a throw, a lock, two stores? */
function startsSmall(bytes: Uint8Array): boolean {
  let stores = 0;
  for (let bci = 0; bci < bytes.length; bci = nextInstruction(bytes, bci)) {
    const opcode = bytes[bci];
    if (opcode >= Opcode.new && opcode <= Opcode.athrow && opcode !== Opcode.arraylength) return false;
    if (opcode === Opcode.monitorenter) return false;
    if ((opcode === Opcode.putfield || opcode === Opcode.putstatic) && ++stores > 1) return false;
    if (isExit(bytes, bci)) break;
  }
  return true;
}
