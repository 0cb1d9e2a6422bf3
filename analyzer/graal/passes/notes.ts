import type { HeapObject } from '../../jvm/constants.ts';
import type { Unresolved } from '../../jvm/links.ts';
import type { JavaField, JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Facts } from '../../pointsto/listener.ts';

/**
 * What decoded code brings into the image even where control never reaches it: a type that it names or allocates, a
 * field that it reads, a constant that it holds, a callee that it did not inline whole, the facts of a folded call, or a
 * reference that does not resolve.
 */
export interface Note {
  readonly subject: JavaType | JavaMethod | Allocation | JavaField | HeapObject | string | (() => Facts) | Unresolved;
  readonly bci: number;
}

export class Allocation {
  constructor(readonly type: JavaType) {}
}
