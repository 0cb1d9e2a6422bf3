/** Which slot of a `JavaObject` holds which field. */
import type { JavaField, JavaType } from '../jvm/types.ts';

const layouts = new WeakMap<JavaType, readonly JavaField[]>();
const slots = new WeakMap<JavaField, number>();

/** Inherited fields first. */
export function instanceFieldsOf(type: JavaType): readonly JavaField[] {
  let fields = layouts.get(type);
  if (!fields) {
    fields = type.supertypes
      .filter((supertype) => !supertype.isInterface)
      .reverse()
      .flatMap((supertype) => supertype.fields.filter((field) => !field.isStatic));
    layouts.set(type, fields);
  }
  return fields;
}

/** The object that holds a class's static fields has a slot for each declared field. */
export function slotOf(field: JavaField): number {
  let slot = slots.get(field);
  if (slot === undefined) {
    slot = (field.isStatic ? field.owner.fields : instanceFieldsOf(field.owner)).indexOf(field);
    slots.set(field, slot);
  }
  return slot;
}

const SIZES: Readonly<Record<string, number>> = { Z: 1, B: 1, C: 2, S: 2, I: 4, F: 4 };

/** The size of a field in the image, in bytes. */
export function sizeOf(descriptor: string): number {
  return SIZES[descriptor] ?? 8;
}

/** The number of slots that a value takes on the operand stack and among the locals. */
export function widthOf(descriptor: string): number {
  return descriptor === 'J' || descriptor === 'D' ? 2 : descriptor === 'V' ? 0 : 1;
}
