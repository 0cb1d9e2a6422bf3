/** The locals and the operand stack while a method is lifted. A slot holds the SSA value that is in it. */
import { IntList } from '../../model/tables.ts';
import { ClassFormatError } from '../input/classfile/byte-reader.ts';
import type { BasicBlock } from './basic-blocks.ts';

/** In a local that holds no value. */
export const UNSET = 0x7fffffff;

/** No compiler's output comes near this. It bounds the memory that a damaged method can ask for. */
const MAX_SAVED_SLOTS = 1 << 25;

export class Frames {
  /** The locals, then the stack, on which a long or a double takes one slot like any other value. */
  readonly slots = new Int32Array(1 << 17);
  size = 0;
  localCount = 0;
  /** Each saved frame is its size, then its slots. */
  private readonly saved = new IntList();

  reset(localCount: number): void {
    this.size = this.localCount = localCount;
    this.saved.length = 0;
    for (let local = 0; local < localCount; local++) this.slots[local] = UNSET;
  }

  load(local: number): number {
    return this.slots[this.checked(local)];
  }

  store(local: number, value: number): void {
    this.slots[this.checked(local)] = value;
  }

  push(value: number): void {
    if (this.size === this.slots.length) throw new ClassFormatError('its operand stack overflows');
    this.slots[this.size++] = value;
  }

  pop(): number {
    return this.slots[this.drop(1)];
  }

  /** Pops some values. Returns the slot of the lowest, where they stay until the next push. */
  drop(count: number): number {
    if (this.size - count < this.localCount) throw new ClassFormatError('its operand stack underflows');
    this.size -= count;
    return this.size;
  }

  /** Copies the top `count` values to below the `depth` values that are under them. */
  duplicate(count: number, depth: number): void {
    const lowest = this.drop(count + depth);
    this.size += count + depth;
    for (let i = 0; i < count; i++) this.push(UNSET);
    this.slots.copyWithin(lowest + count, lowest, this.size - count);
    this.slots.copyWithin(lowest, this.size - count, this.size);
  }

  /** Returns a handle to a copy of the current frame. */
  save(): number {
    const { saved, slots, size } = this;
    if (saved.length > MAX_SAVED_SLOTS) throw new ClassFormatError('it has too many locals for its length');
    const frame = saved.push(size);
    saved.length += size;
    const data = saved.reserve(saved.length);
    for (let slot = 0; slot < size; slot++) data[frame + 1 + slot] = slots[slot];
    return frame;
  }

  /** Makes the frame that one edge carries the current one. */
  restore(from: BasicBlock, to: BasicBlock): void {
    this.size = this.sizeOnEdge(from, to);
    const first = frameOnEdge(from, to) + 1;
    for (let slot = 0; slot < this.size; slot++) this.slots[slot] = this.saved.data[first + slot];
  }

  /** An exception empties the stack. */
  sizeOnEdge(from: BasicBlock, to: BasicBlock): number {
    return to.catchType === undefined ? this.saved.data[from.exitFrame] : this.localCount;
  }

  valueOnEdge(from: BasicBlock, to: BasicBlock, slot: number): number {
    return slot < this.sizeOnEdge(from, to) ? this.saved.data[frameOnEdge(from, to) + 1 + slot] : UNSET;
  }

  private checked(local: number): number {
    if (local >= this.localCount) throw new ClassFormatError(`it has no local ${local}`);
    return local;
  }
}

/** In a `try`, a store ends its block, so whatever throws sees the locals that the block started with. */
function frameOnEdge(from: BasicBlock, to: BasicBlock): number {
  return to.catchType === undefined ? from.exitFrame : from.entryFrame;
}
