/**
 * Searches the build-time heap for objects that the builder does not allow in an image. It follows only the fields that
 * the program reads. Where a slot may hold one of several objects, each known one must lead to a disallowed one.
 */

import { packageOf } from '../../../model/names.ts';
import { ELEMENTS } from '../../graal/plugins/initialization/image-heap.ts';
import type { BuildTimeState } from '../../graal/plugins/initialization/initialization.ts';
import { instanceFieldsOf, slotOf } from '../../hosted/layout.ts';
import { type Alternative, JavaObject, type JavaValue, UnknownInstance, ValueSet } from '../../hosted/values.ts';
import { isAssumedNonNull } from '../../ir/null-checks.ts';
import type { JavaField, JavaType } from '../../jvm/types.ts';
import type { Discoveries } from '../../pointsto/listener.ts';

export interface DisallowedObject {
  readonly type: JavaType;
  /** Absent where approximated code has made it. */
  readonly object?: JavaObject;
  /** What it is, if no option can allow it. Absent if its fault is that its class is initialized at run time. */
  readonly kind?: string;
  /** False if a slot on the way to it may be null, or may have been overwritten by approximated code. */
  readonly isCertain: boolean;
}

/** The content of a field, or without one an element of an array. */
interface Slot {
  readonly field?: JavaField;
  readonly value: JavaValue;
}

/** By a supertype. The first that matches decides, and undefined allows the object. */
const NEVER_ALLOWED: ReadonlyMap<string, string | undefined> = new Map([
  ['java.util.concurrent.ThreadLocalRandom', undefined],
  ['java.util.Random', 'a random number generator with its seed'],
  ['java.util.SplittableRandom', 'a random number generator with its seed'],
  ['java.util.zip.ZipFile', 'a ZIP file'],
  ['java.lang.ref.Cleaner', 'a cleaner with its thread'],
  ['javax.management.MBeanServerConnection', 'an MBean server'],
]);

/** How many slots of uncertain content in a row the search looks through. */
const MAX_UNCERTAIN_SLOTS = 4;

export class DisallowedObjectSearch {
  private readonly visited = new Set<JavaObject>();
  private readonly firstBehind = new Map<JavaObject, DisallowedObject | undefined>();

  constructor(
    private readonly state: BuildTimeState,
    private readonly discoveries: Discoveries,
  ) {}

  /** The disallowed objects that are reachable from a static field, without those that an earlier call has found. */
  from(field: JavaField): DisallowedObject[] {
    return [...this.search({ field, value: this.state.jvm.getStatic(field) }, this.visited, 0)];
  }

  private *search(root: Slot, visited: Set<JavaObject>, depth: number): Iterable<DisallowedObject> {
    const queue = [root];
    for (const { field, value: held } of queue) {
      const value = held instanceof JavaObject ? this.state.heap.transformations.replacementOf(held) : held;
      const found = value instanceof ValueSet ? this.behindEach(value, field, depth) : undefined;
      if (found) yield found;
      if (!(value instanceof JavaObject) || visited.has(value) || this.state.jvm.isConstant(value)) continue;
      visited.add(value);
      const itself = this.check(value);
      if (itself) yield itself;
      else for (const slot of this.slotsInImage(value)) queue.push(slot);
    }
  }

  private behindEach(
    { alternatives }: ValueSet,
    field: JavaField | undefined,
    depth: number,
  ): DisallowedObject | undefined {
    if (depth >= MAX_UNCERTAIN_SLOTS) return undefined;
    const found: DisallowedObject[] = [];
    let isCertain = true;
    for (const alternative of alternatives.filter((it) => it !== null)) {
      const first = this.firstBehindAlternative(alternative, depth + 1);
      if (first) found.push(first);
      else if (!(alternative instanceof UnknownInstance)) return undefined;
      isCertain &&= first?.isCertain === true;
    }
    const example = found.find(({ object }) => object) ?? (isCertain ? found.at(0) : undefined);
    if (!example) return undefined;
    // Approximated code may always have given null, which says nothing about what the real code gives.
    const isApproximated = alternatives.some((it) => it instanceof UnknownInstance);
    const mayBeNull = alternatives.includes(null) && !(isApproximated && field && isAssumedNonNull(field));
    return { ...example, isCertain: isCertain && !mayBeNull };
  }

  private firstBehindAlternative(alternative: Alternative, depth: number): DisallowedObject | undefined {
    if (alternative instanceof UnknownInstance) return this.checkUnknown(alternative);
    if (!(alternative instanceof JavaObject)) return undefined;
    if (!this.firstBehind.has(alternative)) {
      // The entry ends a cycle that leads back to the object.
      this.firstBehind.set(alternative, undefined);
      const [first] = this.search({ value: alternative }, new Set(), depth);
      this.firstBehind.set(alternative, first);
    }
    return this.firstBehind.get(alternative);
  }

  private check(object: JavaObject): DisallowedObject | undefined {
    const { type } = object;
    if (!this.discoveries.isInstantiated(type)) return undefined;
    const kind = this.stateOf(object) ?? kindOf(type);
    const isAllowed = kind === undefined && (object.opaque || this.state.policy.isBuildTime(type));
    return isAllowed ? undefined : { type, object, kind, isCertain: true };
  }

  /** The state that keeps an object of an otherwise harmless class out of the image. */
  private stateOf(object: JavaObject): string | undefined {
    const { jvm, observations } = this.state;
    const live = observations.live.get(object);
    if (live) return live === 'thread' ? 'a started thread' : 'an open file';
    const capacity = object.type.name === 'java.nio.DirectByteBuffer' ? jvm.get(object, 'capacity') : 0;
    return capacity === 0 ? undefined : 'a direct buffer';
  }

  /** A subclass is initialized no earlier than its superclass. Of an interface, the escaped implementations tell. */
  private checkUnknown({ type, escaped }: UnknownInstance): DisallowedObject | undefined {
    const { jvm, policy } = this.state;
    const kind = kindOf(type);
    if (kind) return { type, kind, isCertain: true };
    if (jvm.isJdk(type) || type.component) return undefined;
    if (!type.isInterface) return policy.isBuildTime(type) ? undefined : { type, isCertain: true };
    const objects = [...(escaped?.objects ?? [])].flatMap((it) => (it instanceof JavaObject ? it.type : []));
    const classes = [...objects, ...(escaped?.instantiated ?? [])].filter((it) => it.isSubtypeOf(type));
    if (classes.length === 0 || classes.some(policy.isBuildTime)) return undefined;
    // The implementations that come with an interface are mostly fallbacks.
    const example = classes.find(({ name }) => !name.startsWith(packageOf(type.name))) ?? classes[0];
    return { type: example, isCertain: true };
  }

  private slotsInImage(object: JavaObject): Slot[] {
    const seen = this.state.heap.seen.get(object);
    if (seen?.has(ELEMENTS)) return object.slots.map((value) => ({ value }));
    return instanceFieldsOf(object.type)
      .filter((field) => seen?.has(slotOf(field)) && (field.isFinal || this.discoveries.isRead(field)))
      .filter((field) => this.state.heap.keepsValueOf(field))
      .map((field) => ({ field, value: object.slots[slotOf(field)] }));
  }
}

function kindOf({ supertypes }: JavaType): string | undefined {
  const listed = supertypes.find(({ name }) => NEVER_ALLOWED.has(name));
  return listed && NEVER_ALLOWED.get(listed.name);
}
