/**
 * The objects that approximated code may have stored. The analysis is told that a havocked slot holds any instance of its
 * type. What remains is to add to the image heap, once each, the escaped objects that fit the type of such a slot.
 */

import type { EscapeSet, JavaObject, UnknownInstance } from '../../../hosted/values.ts';
import { ANYTHING, type Content, type HeapObject, Unknown } from '../../../jvm/constants.ts';
import type { Hierarchy } from '../../../jvm/hierarchy.ts';
import { JavaType } from '../../../jvm/types.ts';

export class EscapedObjects {
  /** The escape sets seen so far, with the size that each had then. */
  private readonly escapeSets = new Map<EscapeSet, number>();
  /** The types of the havocked slots that the analysis has read. */
  private readonly slotTypes = new Set<JavaType>();
  private readonly objects = new Set<JavaObject | JavaType>();
  private readonly instantiated = new Set<JavaType>();
  private readonly internal = new Set<JavaType>();
  private readonly takenObjects = new Set<JavaObject | JavaType>();
  private readonly takenTypes = new Set<JavaType>();

  constructor(
    private readonly hierarchy: Hierarchy,
    /** The builder refuses an object of any other class. */
    private readonly mayBeInHeap: (type: JavaType) => boolean,
  ) {}

  /** Notes that the analysis reads a havocked slot, and returns the content that it is to see. */
  open({ type, escaped }: UnknownInstance): Content {
    if (escaped) this.slotTypes.add(type);
    if (escaped && this.escapeSets.get(escaped) !== escaped.size) {
      this.escapeSets.set(escaped, escaped.size);
      for (const object of escaped.objects) this.objects.add(object);
      for (const instantiated of escaped.instantiated) this.instantiated.add(instantiated);
      for (const instantiated of escaped.internal) this.internal.add(instantiated);
    }
    return new Unknown(type);
  }

  /** What fits such a slot and was not returned before: existing objects, and one placeholder for each instantiated type. */
  take(): { objects: (JavaObject | JavaType)[]; instantiated: HeapObject[] } {
    const classType = this.hierarchy.get('java.lang.Class');
    const objects = [...this.objects].filter(
      (it) => !this.takenObjects.has(it) && this.fits(it instanceof JavaType ? classType : it.type, true),
    );
    const types = [...new Set([...this.instantiated, ...this.internal])].filter(
      (type) => !this.takenTypes.has(type) && this.fits(type, this.instantiated.has(type)),
    );
    for (const object of objects) this.takenObjects.add(object);
    for (const type of types) this.takenTypes.add(type);
    return { objects, instantiated: types.map((type) => this.placeholderOf(type)) };
  }

  private fits(type: JavaType, asPlainObject: boolean): boolean {
    const isSlotType = (slotType: JavaType): boolean =>
      this.slotTypes.has(slotType) && (asPlainObject || !!slotType.superclass);
    return type.supertypes.some(isSlotType) && this.mayBeInHeap(type);
  }

  private placeholderOf(type: JavaType): HeapObject {
    const anything = (slotType: JavaType | undefined): Content[] => {
      if (!slotType || slotType.isPrimitive) return [slotType ? ANYTHING : null];
      this.slotTypes.add(slotType);
      return [null, new Unknown(slotType)];
    };
    return {
      type,
      contentsOf: (field) => anything(this.hierarchy.findByDescriptor(field.descriptor)),
      elements: () => anything(type.component),
    };
  }
}
