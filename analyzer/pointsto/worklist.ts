import { IntList } from '../../model/tables.ts';

/** Gives numbers in [0, 1). */
export type Random = () => number;

/** First in, first out. With `random` the order is arbitrary, which must not change the fixed point. */
export class Worklist {
  private readonly items = new IntList();
  private head = 0;

  constructor(private readonly random?: Random) {}

  get isEmpty(): boolean {
    return this.head === this.items.length;
  }

  add(item: number): void {
    this.items.push(item);
  }

  take(): number {
    const { items, head, random } = this;
    const index = random ? head + Math.floor(random() * (items.length - head)) : head;
    const item = items.data[index];
    items.data[index] = items.data[head];
    if (++this.head === items.length) this.head = items.length = 0;
    return item;
  }
}
