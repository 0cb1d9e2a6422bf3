/** What instructions do to a frame, whatever stands for its values: the locals, then the operand stack, slot for slot. */
import { ClassFormatError, u2 } from '../../input/classfile/byte-reader.ts';
import { Opcode } from './opcodes.ts';

/** From an opcode on, the number of slots that each pops and pushes. */
const EFFECTS = new Map(
  (
    [
      [Opcode.aconst_null, `${'01 '.repeat(8)}02 02 01 01 01 02 02 01 01 01 01 02`],
      [Opcode.iaload, '21 22 21 22 21 21 21 21'],
      [Opcode.iastore, '30 40 30 40 30 30 30 30 10 20'],
      [Opcode.iadd, `${'21 42 '.repeat(10)}11 22 11 22 ${'21 32 '.repeat(3)}21 42 21 42 21 42`],
      [Opcode.i2l, '12 11 12 21 21 22 11 12 12 21 22 21 11 11 11 41 21 21 41 41'],
      [Opcode.ifeq, `${'10 '.repeat(6)}${'20 '.repeat(8)}00 01 00 10 10`],
      [Opcode.new, '01 11 11 11 10 00 11 10 10'],
      [Opcode.ifnull, '10 10 00 01'],
    ] as const
  ).flatMap(([first, effects]) =>
    effects.split(' ').map(([pops, pushes], i) => [first + i, [Number(pops), Number(pushes)]] as const),
  ),
);

export function isWide(descriptor: string): boolean {
  return descriptor === 'J' || descriptor === 'D';
}

/**
 * Runs an instruction whose effect does not depend on the constant pool. Values are moved and copied as they are, and
 * each new one is `unknown`.
 */
export function moveSlots<T>(bytes: Uint8Array, bci: number, slots: T[], unknown: T): void {
  const opcode: Opcode = bytes[bci];
  if (opcode >= Opcode.iload_0 && opcode <= Opcode.aload_3)
    useLocal(Opcode.iload + ((opcode - Opcode.iload_0) >> 2), (opcode - Opcode.iload_0) & 3, slots, unknown);
  else if (opcode >= Opcode.istore_0 && opcode <= Opcode.astore_3)
    useLocal(Opcode.istore + ((opcode - Opcode.istore_0) >> 2), (opcode - Opcode.istore_0) & 3, slots, unknown);
  else if (namesLocal(opcode)) useLocal(opcode, bytes[bci + 1], slots, unknown);
  else if (opcode === Opcode.wide) useLocal(bytes[bci + 1], u2(bytes, bci + 2), slots, unknown);
  else if (opcode >= Opcode.dup && opcode <= Opcode.swap) shuffle(opcode, slots);
  else {
    const [pops, pushes] = opcode === Opcode.multianewarray ? [bytes[bci + 3], 1] : (EFFECTS.get(opcode) ?? [0, 0]);
    for (let i = 0; i < pops; i++) slots.pop();
    for (let i = 0; i < pushes; i++) slots.push(unknown);
  }
}

function namesLocal(opcode: Opcode): boolean {
  const loads = opcode >= Opcode.iload && opcode <= Opcode.aload;
  return loads || (opcode >= Opcode.istore && opcode <= Opcode.astore) || opcode === Opcode.iinc;
}

function useLocal<T>(opcode: Opcode, index: number, slots: T[], unknown: T): void {
  if (opcode <= Opcode.aload) {
    slots.push(slots[index] ?? unknown);
    if (opcode === Opcode.lload || opcode === Opcode.dload) slots.push(unknown);
    return;
  }
  if (opcode === Opcode.lstore || opcode === Opcode.dstore) slots.pop();
  const value = opcode <= Opcode.astore ? slots.pop() : undefined;
  if (index >= slots.length) throw new ClassFormatError(`it has no local ${index}`);
  slots[index] = value ?? unknown;
}

function shuffle<T>(opcode: Opcode, slots: T[]): void {
  if (opcode === Opcode.swap) return void slots.push(...slots.splice(-2).reverse());
  const count = opcode < Opcode.dup2 ? 1 : 2;
  const depth = opcode - (count === 1 ? Opcode.dup : Opcode.dup2);
  slots.splice(slots.length - count - depth, 0, ...slots.slice(-count));
}
