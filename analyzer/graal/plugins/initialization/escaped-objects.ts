/**
 * The objects that may lie where approximated code has written. The engine is told that such a place holds any instance
 * of its type, so all that remains is to bring in, once each, the objects that fit one of those places.
 */

import type { EscapeSet, JavaObject, UnknownInstance } from '../../../hosted/values.ts';
import { ANYTHING, type Content, type HeapObject, Unknown } from '../../../jvm/constants.ts';
import type { Hierarchy } from '../../../jvm/hierarchy.ts';
import { JavaType } from '../../../jvm/types.ts';

export class EscapedObjects {
  /** With the size that each had when it was taken in. */
  private readonly escapeSets = new Map<EscapeSet, number>();
  /** The types of the places that the engine has asked for. */
  private readonly wanted = new Set<JavaType>();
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

  /** What to tell the engine of a place. */
  open({ type, escaped }: UnknownInstance): Content {
    if (escaped) this.wanted.add(type);
    if (escaped && this.escapeSets.get(escaped) !== escaped.size) {
      this.escapeSets.set(escaped, escaped.size);
      for (const object of escaped.objects) this.objects.add(object);
      for (const instantiated of escaped.instantiated) this.instantiated.add(instantiated);
      for (const instantiated of escaped.internal) this.internal.add(instantiated);
    }
    return new Unknown(type);
  }

  /** Those that fit, and were not taken before: the objects that exist, and stand-ins for those that may have been made. */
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
    return { objects, instantiated: types.map((type) => this.standIn(type)) };
  }

  private fits(type: JavaType, asPlainObject: boolean): boolean {
    const isWanted = (place: JavaType): boolean => this.wanted.has(place) && (asPlainObject || !!place.superclass);
    return type.supertypes.some(isWanted) && this.mayBeInHeap(type);
  }

  private standIn(type: JavaType): HeapObject {
    const anything = (place: JavaType | undefined): Content[] => {
      if (!place || place.isPrimitive) return [place ? ANYTHING : null];
      this.wanted.add(place);
      return [null, new Unknown(place)];
    };
    return {
      type,
      contentsOf: (field) => anything(this.hierarchy.findByDescriptor(field.descriptor)),
      elements: () => anything(type.component),
    };
  }
}
