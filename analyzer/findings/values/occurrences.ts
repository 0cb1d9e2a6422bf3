import { memoized } from '../../../model/collections.ts';
import { IntList } from '../../../model/tables.ts';
import type { Body, Instruction, Variable } from './body.ts';

/**
 * The instructions that name each field, or each method. There are a million in a large program and few are asked for,
 * so they are kept as linked lists in a table of integers.
 */
export class Occurrences<Member extends { readonly id: number }> {
  private readonly bodies: Body[] = [];
  /** Triples of an index into `bodies`, a variable, and the position of the member's previous triple. 0 ends a list. */
  private readonly cells = new IntList([0]);
  private readonly lastById = new IntList();

  add(member: Member, body: Body, variable: Variable): void {
    if (this.bodies.at(-1) !== body) this.bodies.push(body);
    const position = this.cells.push(this.bodies.length - 1);
    this.cells.push(variable);
    this.cells.push(this.lastById.get(member.id));
    this.lastById.set(member.id, position);
  }

  /** In the order in which they were added. Call it only once all have been. */
  readonly of = memoized((member: Member): readonly Instruction[] => {
    const { data } = this.cells;
    const found: Instruction[] = [];
    for (let at = this.lastById.get(member.id); at !== 0; at = data[at + 2]) {
      found.push({ body: this.bodies[data[at]], variable: data[at + 1] });
    }
    return found.reverse();
  });
}
