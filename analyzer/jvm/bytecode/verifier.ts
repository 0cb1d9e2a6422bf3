/**
 * The assignments that the JVM's verifier checks before it links a class (JVMS 4.10). It loads classes to check them,
 * so one in a method that never runs can make the whole class unusable. Whether the types really fit is not checked.
 */
import { splitDescriptor, typeNameOf } from '../../../model/descriptors.ts';
import { Access } from '../../input/classfile/access.ts';
import { u2 } from '../../input/classfile/byte-reader.ts';
import type { ClassFile, Member } from '../../input/classfile/class-file.ts';
import type { Code } from '../../input/classfile/code.ts';
import { Tag } from '../../input/classfile/constant-pool.ts';
import { isConditional, jumpTarget, nextInstruction, readSwitch } from './instructions.ts';
import { Opcode } from './opcodes.ts';
import { isWide, moveSlots } from './slots.ts';
import { frameOf, OTHER, type Slots, type SlotType, stackMapOf } from './stack-map.ts';

/** Gets the names of two different classes. */
export type OnAssignment = (from: string, to: string) => void;

const THROWABLE = 'java.lang.Throwable';

export function visitAssignments(file: ClassFile, onAssignment: OnAssignment): void {
  for (const method of file.methods) if (method.code) new MethodVerifier(file, method, method.code, onAssignment).run();
}

class MethodVerifier {
  private readonly frames: Map<number, Slots>;
  private readonly result: SlotType;
  private slots: SlotType[];

  constructor(
    file: ClassFile,
    method: Member,
    private readonly code: Code,
    private readonly onAssignment: OnAssignment,
  ) {
    const parameters = splitDescriptor(method.descriptor).map(slotsOf);
    this.result = parameters.pop()?.[0] ?? OTHER;
    if (!(method.flags & Access.Static)) parameters.unshift([file.name]);
    this.frames = stackMapOf(code, file.name, parameters);
    this.slots = frameOf(code, parameters);
  }

  /** One pass will do, as each join declares its frame. Old code declares none, and gets that of its first edge. */
  run(): void {
    const { bytes, handlers, context, maxLocals } = this.code;
    const caught = handlers.map(({ catchType }) => (catchType === 0 ? THROWABLE : context.pool.className(catchType)));
    for (const type of caught) this.assign(type, THROWABLE);
    let continues = true;
    for (let bci = 0; bci < bytes.length; bci = nextInstruction(bytes, bci)) {
      const frame = this.frames.get(bci);
      if (frame && continues) this.jump(bci, this.slots);
      if (frame) this.slots = [...frame];
      else if (!continues) continue;
      for (const [i, { start, end, target }] of handlers.entries()) {
        if (start <= bci && bci < end) this.jump(target, [...this.slots.slice(0, maxLocals), caught[i]]);
      }
      continues = this.step(bci);
    }
  }

  /** Returns whether control can pass to the next instruction. */
  private step(bci: number): boolean {
    const { slots } = this;
    const { bytes } = this.code;
    const opcode: Opcode = bytes[bci];
    if (opcode === Opcode.areturn) this.take(this.result);
    else if (opcode === Opcode.athrow) this.take(THROWABLE);
    else if (opcode >= Opcode.getstatic && opcode <= Opcode.invokedynamic) this.useMember(opcode, u2(bytes, bci + 1));
    else {
      const made = this.typeMadeAt(bci);
      moveSlots(bytes, bci, slots, OTHER);
      if (made !== undefined) slots[slots.length - 1] = made;
    }
    if (opcode === Opcode.tableswitch || opcode === Opcode.lookupswitch) {
      const { cases, otherwise } = readSwitch(bytes, bci);
      for (const target of [otherwise, ...cases.map((it) => it.target)]) this.jump(target, slots);
    } else if (isConditional(opcode) || opcode === Opcode.goto || opcode === Opcode.goto_w) {
      this.jump(jumpTarget(bytes, bci), slots);
    }
    const ends = (opcode >= Opcode.goto && opcode <= Opcode.return) || opcode === Opcode.athrow;
    return !ends && opcode < Opcode.goto_w;
  }

  private typeMadeAt(bci: number): SlotType | undefined {
    const { bytes, context } = this.code;
    const { pool } = context;
    const index = bytes[bci] === Opcode.ldc ? bytes[bci + 1] : u2(bytes, bci + 1);
    switch (bytes[bci]) {
      case Opcode.new:
      case Opcode.checkcast:
      case Opcode.multianewarray:
        return pool.className(index);
      case Opcode.anewarray:
        return `${pool.className(index)}[]`;
      case Opcode.aaload:
        return this.slots.at(-2)?.slice(0, -2);
      case Opcode.ldc:
      case Opcode.ldc_w:
        return pool.tagAt(index) === Tag.String ? 'java.lang.String' : OTHER;
      default:
        return undefined;
    }
  }

  private useMember(opcode: Opcode, index: number): void {
    const { pool } = this.code.context;
    const { descriptor } = opcode === Opcode.invokedynamic ? pool.dynamic(index) : pool.memberNameAndType(index);
    const stores = opcode === Opcode.putstatic || opcode === Opcode.putfield;
    const parts = opcode > Opcode.putfield ? splitDescriptor(descriptor) : stores ? [descriptor, 'V'] : [descriptor];
    for (let i = parts.length - 2; i >= 0; i--) for (const type of slotsOf(parts[i])) this.take(type);
    if (opcode >= Opcode.getfield && opcode !== Opcode.invokestatic && opcode !== Opcode.invokedynamic) {
      this.take(pool.className(pool.memberOwner(index)));
    }
    this.slots.push(...slotsOf(parts[parts.length - 1]));
  }

  private jump(target: number, slots: Slots): void {
    const frame = this.frames.get(target);
    if (!frame) this.frames.set(target, [...slots]);
    else for (let i = 0; i < frame.length; i++) this.assign(slots[i] ?? OTHER, frame[i]);
  }

  private take(type: SlotType): void {
    this.assign(this.slots.pop() ?? OTHER, type);
  }

  private assign(from: SlotType, to: SlotType): void {
    if (from === to || from === OTHER || to === OTHER || to === 'java.lang.Object') return;
    const arrays = Number(from.endsWith('[]')) + Number(to.endsWith('[]'));
    if (arrays === 2) this.assign(from.slice(0, -2), to.slice(0, -2));
    else if (arrays === 0) this.onAssignment(from, to);
  }
}

function slotsOf(descriptor: string): Slots {
  if (descriptor.length > 1) return [typeNameOf(descriptor)];
  return descriptor === 'V' ? [] : isWide(descriptor) ? [OTHER, OTHER] : [OTHER];
}
