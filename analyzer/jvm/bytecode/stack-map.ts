/** The StackMapTable attribute (JVMS 4.7.4): the types of the locals and of the stack where control flow joins. */
import { type ByteReader, ClassFormatError, u2 } from '../../input/classfile/byte-reader.ts';
import type { Code } from '../../input/classfile/code.ts';

/** The name of a class or an array type, or `OTHER`. */
export type SlotType = string;

/** A primitive, null, or a slot that may not be used. */
export const OTHER: SlotType = '';

/** The first tag of each form of a frame. */
enum Form {
  Same = 0,
  OneOnStack = 64,
  Reserved = 128,
  FarOneOnStack = 247,
  Chop = 248,
  FarSame = 251,
  Full = 255,
}

enum Item {
  Double = 3,
  Long = 4,
  UninitializedThis = 6,
  Object = 7,
  Uninitialized = 8,
}

/** A value's slots: two for a long or a double. */
export type Slots = readonly SlotType[];

/** By bci: the locals, padded to `maxLocals`, then the stack. `parameters` start with the receiver. */
export function stackMapOf(code: Code, owner: string, parameters: readonly Slots[]): Map<number, Slots> {
  const { pool } = code.context;
  const frames = new Map<number, Slots>();

  function value(reader: ByteReader): Slots {
    const item: Item = reader.u1();
    if (item === Item.Object) return [pool.className(reader.u2())];
    if (item === Item.Uninitialized) return [pool.className(u2(code.bytes, reader.u2() + 1))];
    if (item === Item.UninitializedThis) return [owner];
    return item === Item.Long || item === Item.Double ? [OTHER, OTHER] : [OTHER];
  }

  const table = code.attributes.find('StackMapTable');
  let locals = [...parameters];
  let bci = -1;
  table?.list(() => {
    const tag = table.u1();
    if (tag >= Form.Reserved && tag < Form.FarOneOnStack) throw new ClassFormatError(`it has a frame of kind ${tag}`);
    bci += 1 + (tag < Form.Reserved ? tag % Form.OneOnStack : table.u2());
    let stack = tag >= Form.OneOnStack && tag <= Form.FarOneOnStack ? [value(table)] : [];
    if (tag === Form.Full) {
      locals = table.list(() => value(table));
      stack = table.list(() => value(table));
    } else if (tag >= Form.Chop && tag < Form.FarSame) locals.splice(tag - Form.FarSame);
    else for (let added = tag - Form.FarSame; added > 0; added--) locals.push(value(table));
    frames.set(bci, frameOf(code, locals, stack));
  });
  return frames;
}

export function frameOf({ maxLocals }: Code, locals: readonly Slots[], stack: readonly Slots[] = []): SlotType[] {
  const slots: SlotType[] = [];
  for (const value of locals) slots.push(...value);
  while (slots.length < maxLocals) slots.push(OTHER);
  for (const value of stack) slots.push(...value);
  return slots;
}
