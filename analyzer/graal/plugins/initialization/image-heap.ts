/**
 * Presents the interpreter's objects to the points-to analysis. An initializer that runs later may change an object that
 * the analysis has read, say by adding itself to a registry. The analysis then gets the new contents as well, so that it
 * ends with all that the object ever held, whatever the order of its reads.
 */

import type { BuildTimeJvm } from '../../../hosted/build-time-jvm.ts';
import { instanceFieldsOf, slotOf } from '../../../hosted/layout.ts';
import { annotationTypeOf } from '../../../hosted/models/annotations.ts';
import { textOf } from '../../../hosted/strings.ts';
import {
  type Alternative,
  alternativesOf,
  isUnknownNumber,
  JavaObject,
  type JavaValue,
  UnknownInstance,
} from '../../../hosted/values.ts';
import {
  ANYTHING,
  type Content,
  contentOfLiteral,
  type HeapObject,
  isHeapObject,
  Unknown,
} from '../../../jvm/constants.ts';
import { type JavaField, JavaType } from '../../../jvm/types.ts';
import type { Claim } from '../../../pointsto/listener.ts';
import { EscapedObjects } from './escaped-objects.ts';
import { isRecomputed, recomputedContents } from './recomputed-fields.ts';
import type { Transformations } from './transformations.ts';

/** Stands for all the elements of an array, among the slots that were seen. */
export const ELEMENTS = -1;

export interface HeapRules {
  /** The contents of a static field of the JDK, as the profile has them. */
  recorded(field: JavaField): readonly Content[] | undefined;
  /** The builder refuses an object of any other class. */
  mayBeInHeap(type: JavaType): boolean;
}

export class ImageHeap {
  /** The slots of each object that the analysis has read. */
  readonly seen = new Map<JavaObject, Set<number>>();
  private readonly views = new Map<JavaObject, HeapObject>();
  private readonly escaped: EscapedObjects;
  private readonly changes = new Map<JavaObject, Map<number, JavaField | undefined>>();
  private references: JavaObject[] = [];

  constructor(
    private readonly jvm: BuildTimeJvm,
    readonly transformations: Transformations,
    private readonly rules: HeapRules,
  ) {
    this.escaped = new EscapedObjects(jvm.hierarchy, rules.mayBeInHeap);
  }

  contentsOf(value: JavaValue, descriptor: string): Content[] {
    if (isUnknownNumber(value) || descriptor === 'F' || descriptor === 'D') return [ANYTHING];
    return [...new Set(alternativesOf(value).flatMap((alternative) => this.contentsOfAlternative(alternative)))];
  }

  /** The contents of a field of an instance, or of the object that holds a class's static fields. */
  fieldOf(object: JavaObject, field: JavaField): readonly Content[] {
    this.watch(object, slotOf(field), field.isStatic);
    const held = object.opaque ? [ANYTHING] : this.contentsOf(object.slots[slotOf(field)] ?? null, field.descriptor);
    return this.recomputed(field, held, object) ?? held;
  }

  /** What the image has in a field, after `@RecomputeFieldValue` or a transformer. */
  recomputed(
    field: JavaField,
    held: readonly Content[] | undefined,
    holder?: JavaObject,
  ): readonly Content[] | undefined {
    if (this.transformations.transforms(field)) {
      const value = this.transformations.valueOf(field, holder);
      return value === undefined ? [ANYTHING, ...(held ?? [])] : this.contentsOf(value, field.descriptor);
    }
    return (
      recomputedContents(field, held ?? [null], this.jvm, (value) => this.contentsOf(value, field.descriptor)) ?? held
    );
  }

  /** Does the image get the value that the field has in the builder? */
  keepsValueOf(field: JavaField): boolean {
    return !isRecomputed(field) && !this.transformations.transforms(field);
  }

  /** The objects that the analysis has come upon, but for those that the profile has. */
  objects(): Iterable<JavaObject> {
    return this.views.keys();
  }

  /** What has changed, since the last call, in slots that the analysis had read. */
  takeChanges(): { claim: Claim; object: JavaObject }[] {
    const changes = [...this.changes];
    this.changes.clear();
    return changes.flatMap(([object, slots]) =>
      [...slots.values()].map((field) => {
        const claim: Claim = field
          ? { kind: 'stored', field, contents: this.fieldOf(object, field) }
          : { kind: 'embedded', object: this.newView(object) };
        return { claim, object };
      }),
    );
  }

  /** The escaped objects, new since the last call, that may be in a havocked slot which the analysis has read. */
  takeEscaped(): Claim[] {
    const { objects, instantiated } = this.escaped.take();
    return [...objects.flatMap((object) => this.contentsOfAlternative(object)), ...instantiated].flatMap(
      (content): Claim[] => {
        if (content instanceof JavaType) return [{ kind: 'reachable', type: content }];
        return isHeapObject(content) ? [{ kind: 'embedded', object: content }] : [];
      },
    );
  }

  /** The methods, fields and handles that the analysis has found since the last call. */
  takeReferences(): JavaObject[] {
    const { references } = this;
    this.references = [];
    return references;
  }

  private contentsOfAlternative(alternative: Alternative): readonly Content[] {
    if (!(alternative instanceof JavaObject)) return this.contentsOfKept(alternative);
    return alternativesOf(this.transformations.replacementOf(alternative)).flatMap((kept) => this.contentsOfKept(kept));
  }

  private contentsOfKept(alternative: Alternative): readonly Content[] {
    if (alternative instanceof UnknownInstance) return [this.escaped.open(alternative)];
    if (typeof alternative === 'bigint') return [contentOfLiteral(alternative)];
    if (!(alternative instanceof JavaObject)) return [alternative];
    if (alternative.type.name === 'java.lang.String') return [textOf(alternative) ?? new Unknown(alternative.type)];
    const annotation = annotationTypeOf(alternative);
    if (annotation) return [this.escaped.open(new UnknownInstance(annotation))];
    return (alternative.origin && this.rules.recorded(alternative.origin)) ?? [this.viewOf(alternative)];
  }

  private viewOf(object: JavaObject): HeapObject {
    let view = this.views.get(object);
    if (!view) {
      view = this.newView(object);
      this.views.set(object, view);
      if (object.members) this.references.push(object);
    }
    return view;
  }

  private newView(object: JavaObject): HeapObject {
    const elements = (): Content[] => {
      if (object.type.component?.isPrimitive) return [];
      this.watch(object, ELEMENTS, false);
      return [...new Set(object.slots)].flatMap((element) => this.contentsOf(element, 'L'));
    };
    // An object of the JDK may be a copy of one that the profile has.
    const hasIdentity = !this.jvm.isJdk(object.type) || !object.type.superclass;
    return { type: object.type, hasIdentity, contentsOf: (field) => this.fieldOf(object, field), elements };
  }

  private watch(object: JavaObject, slot: number, holdsStatics: boolean): void {
    const seen = this.seen.get(object) ?? new Set<number>();
    this.seen.set(object, seen.add(slot));
    object.onChange ??= (changed) => {
      const key = object.type.component ? ELEMENTS : changed;
      if (!seen.has(key)) return;
      const fields = holdsStatics ? object.type.fields : instanceFieldsOf(object.type);
      this.changes.set(object, (this.changes.get(object) ?? new Map()).set(key, fields[key]));
    };
  }
}
