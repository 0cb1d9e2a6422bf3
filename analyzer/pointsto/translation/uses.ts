import { IntList } from '../../../model/tables.ts';
import type { HeapObject } from '../../jvm/constants.ts';
import type { Unresolved } from '../../jvm/links.ts';
import type { JavaField, JavaType } from '../../jvm/types.ts';
import type { Facts } from '../listener.ts';

/** A new object of a type. */
export class Allocation {
  constructor(readonly type: JavaType) {}
}

/**
 * What translated code makes reachable even where control never comes: a type that it names or allocates, a field that
 * it reads, a constant that it holds, the facts of a folded call, or a reference that does not resolve.
 */
export type Used = JavaType | Allocation | JavaField | HeapObject | string | (() => Facts) | Unresolved;

/** Those of one method, each with the bci of the instruction that uses it. */
export class Uses {
  readonly subjects: Used[] = [];
  readonly bcis = new IntList();

  get count(): number {
    return this.bcis.length;
  }

  add(subject: Used, bci: number): void {
    this.subjects[this.bcis.push(bci)] = subject;
  }

  includes(subject: Used): boolean {
    const index = this.subjects.indexOf(subject);
    return index >= 0 && index < this.count;
  }

  truncate(count: number): void {
    this.bcis.length = count;
  }
}
