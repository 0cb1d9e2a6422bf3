/**
 * The undo log of one initializer, kept so that both arms of a branch on an unknown value can be run and their effects
 * joined. Versions of the heap form a tree, and the heap moves between them by undoing and redoing writes. Nothing is
 * recorded until the first version is asked for.
 */
import type { JavaType } from '../jvm/types.ts';
import { type Allocator, type JavaObject, type JavaValue, join } from './values.ts';

interface Write {
  readonly object: JavaObject;
  readonly slot: number;
  readonly before: JavaValue;
  readonly after: JavaValue;
}

export interface Version {
  readonly parent?: Version;
  readonly depth: number;
  readonly epoch: number;
  readonly write?: Write;
}

export class Journal implements Allocator {
  epoch = 0;
  objects = 0;
  private head: Version = { depth: 0, epoch: 0 };

  constructor(readonly initializer?: JavaType) {}

  write(object: JavaObject, slot: number, value: JavaValue): void {
    if (this.epoch > 0 && !this.isAllocatedSince(object, this.epoch)) {
      this.append({ object, slot, before: object.slots[slot], after: value });
    }
    object.slots[slot] = value;
    object.onChange?.(slot);
  }

  /** The heap as it is now. */
  version(): Version {
    this.epoch++;
    this.append(undefined);
    return this.head;
  }

  restore(version: Version): void {
    const { ours, theirs } = divergence(this.head, version);
    for (const { object, slot, before } of ours) object.slots[slot] = before;
    for (const { object, slot, after } of theirs.reverse()) object.slots[slot] = after;
    this.head = version;
    this.epoch++;
  }

  /** Makes each slot hold what it holds now, or what it holds in another version. */
  absorb(other: Version): void {
    const { ours, theirs, epoch } = divergence(this.head, other);
    const elsewhere = new Map<JavaObject, Map<number, JavaValue>>();
    const note = (object: JavaObject, slot: number, value: JavaValue): void => {
      elsewhere.set(object, (elsewhere.get(object) ?? new Map<number, JavaValue>()).set(slot, value));
    };
    // An object that was allocated after the fork exists on one side only, so there is nothing to join.
    for (const { object, slot, before } of ours) if (!this.isAllocatedSince(object, epoch)) note(object, slot, before);
    const written = new Set(ours.map(({ object }) => object));
    for (const { object, slot, after } of theirs.reverse()) note(object, slot, after);
    this.epoch++;
    for (const [object, slots] of elsewhere) {
      const onlyTheirs = this.isAllocatedSince(object, epoch) && !written.has(object);
      for (const [slot, value] of slots) {
        const joined = onlyTheirs ? value : join(object.slots[slot], value);
        if (joined !== object.slots[slot]) this.write(object, slot, joined);
      }
    }
  }

  /** Drops the log, which the objects that it allocated would otherwise keep alive. */
  close(): void {
    this.head = { depth: 0, epoch: this.epoch };
  }

  private isAllocatedSince(object: JavaObject, epoch: number): boolean {
    return object.allocator === this && object.allocatedAt >= epoch;
  }

  private append(write: Write | undefined): void {
    this.head = { parent: this.head, depth: this.head.depth + 1, epoch: this.epoch, write };
  }
}

/** The writes on each side since the last version that both descend from, latest first. */
function divergence(first: Version, second: Version): { ours: Write[]; theirs: Write[]; epoch: number } {
  const ours: Write[] = [];
  const theirs: Write[] = [];
  let [a, b] = [first, second];
  while (a !== b) {
    const onOurSide = a.depth >= b.depth;
    const { write, parent = a } = onOurSide ? a : b;
    if (write) (onOurSide ? ours : theirs).push(write);
    if (onOurSide) a = parent;
    else b = parent;
  }
  return { ours, theirs, epoch: a.epoch };
}
