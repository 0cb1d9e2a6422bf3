import { memoizedById } from '../../../model/collections.ts';
import { ClassFormatError } from '../../input/classfile/byte-reader.ts';
import { irOf } from '../../ir/ir-of.ts';
import type { Hierarchy } from '../../jvm/hierarchy.ts';
import { linksOf } from '../../jvm/links.ts';
import { ALWAYS_THROWS, type SyntheticBody } from '../../jvm/synthetic.ts';
import type { JavaMethod } from '../../jvm/types.ts';
import type { Answers } from '../answers.ts';
import type { LinkedIR } from './pass.ts';

/** What there is to translate for a method. Undefined for a native one, and the fault for one whose code is damaged. */
export type Body = SyntheticBody | LinkedIR | ClassFormatError | undefined;

export function createBodies(hierarchy: Hierarchy, answers: Answers): (method: JavaMethod) => Body {
  return memoizedById((method): Body => {
    if (method.owner.missingClass !== undefined) return ALWAYS_THROWS;
    const synthetic = answers.syntheticBodyOf(method);
    if (synthetic) return synthetic;
    try {
      const ir = irOf(method);
      return ir && { ir, links: linksOf(hierarchy, ir.code.context) };
    } catch (error) {
      if (error instanceof ClassFormatError) return error;
      throw error;
    }
  });
}

export function isLinkedIR(body: Body): body is LinkedIR {
  return typeof body === 'object' && !(body instanceof ClassFormatError);
}
