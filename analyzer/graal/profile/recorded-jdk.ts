/**
 * The state in which the builder leaves the JDK's classes, and the code that it puts in place of theirs.
 *
 * On another JDK than the recorded one, a class with a static field that the profile does not know is taken to be
 * initialized at run time: only its initializer can tell what the field holds.
 */
import type { Initialization } from '../../../model/image.ts';
import { flagOption } from '../../../model/request.ts';
import { constantValueOf } from '../../input/classfile/attributes.ts';
import { ANYTHING, type Content, soleConstant } from '../../jvm/constants.ts';
import type { JavaField, JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Fact, Listener } from '../../pointsto/listener.ts';
import type { Build } from '../build.ts';
import type { FieldHandles } from '../plugins/dynamic/field-handles.ts';
import type { ClassEntry, Summary } from './format.ts';
import { type RecordedHeap, recordedHeap } from './heap.ts';
import type { Profile } from './profile.ts';
import { bodyOfSummary } from './summaries.ts';

export interface RecordedJdk {
  readonly profile: Profile;
  readonly heap: RecordedHeap;
  /** Undefined for a class that the profile does not cover. */
  timeOf(type: JavaType): Initialization | undefined;
  /** What a static field holds when the program starts, where the profile knows. */
  initialContents(field: JavaField): readonly Content[] | undefined;
  /** Does the builder substitute it, delete it, or compile it as an intrinsic? */
  isReplaced(method: JavaMethod): boolean;
  readonly listener: Listener;
}

/** The profile has these as the builder leaves them without `-H:+AllowJRTFileSystem`: with no code. */
const JRT_CLASSES = [
  'jdk.internal.jrtfs.JrtFileSystemProvider',
  'jdk.internal.module.SystemModuleFinders$SystemImage',
  'sun.net.www.protocol.jrt.Handler',
];

export function recordedJdk(
  { hierarchy, program, request }: Build,
  profile: Profile,
  handles: FieldHandles,
): RecordedJdk {
  const sameJdk = program.jdk.feature === profile.jdk;
  const hasJrt = flagOption(request, 'AllowJRTFileSystem');
  const heap = recordedHeap(profile, hierarchy, sameJdk);
  const entries = new Map<JavaType, ClassEntry | undefined>();

  function entryOf(type: JavaType): ClassEntry | undefined {
    if (!entries.has(type)) entries.set(type, adapt(type, profile.classEntry(type.name)));
    return entries.get(type);
  }

  function adapt(type: JavaType, entry: ClassEntry | undefined): ClassEntry | undefined {
    if (!entry || entry.declaration) return entry;
    if (program.sourceOf(type.name)?.kind !== 'jdk') return undefined;
    if (hasJrt && JRT_CLASSES.includes(type.name)) return { time: entry.time };
    if (sameJdk || entry.time === 'run') return entry;
    const isKnown = (field: JavaField): boolean => !needsState(field) || own(entry.statics, field.name) !== undefined;
    return type.fields.every(isKnown) ? entry : { ...entry, time: 'run' };
  }

  function initialContents(field: JavaField): readonly Content[] | undefined {
    const entry = entryOf(field.owner);
    const values = own(entry?.statics, field.name);
    if (!entry || (values === undefined && !needsState(field))) return undefined;
    // The JVM's start-up code, which is not analysed, sets some fields after their initializer has run.
    if (!sameJdk && entry.time === 'run') return [...heap.heldBy(field, values ?? []), ANYTHING];
    return values === undefined && entry.time === 'run' ? undefined : heap.heldBy(field, values);
  }

  function summaryOf(method: JavaMethod): Summary | undefined {
    const replaced = entryOf(method.owner)?.replaced;
    return replaced && own(replaced, method.name + method.descriptor);
  }

  function exposedFields(type: JavaType): Fact[] | undefined {
    const reason = { kind: 'implied', detail: 'the JDK accesses the field by its offset' } as const;
    return entryOf(type)
      ?.exposed?.flatMap((name) => type.field(name) ?? [])
      .filter((field) => !handles.isTarget(field))
      .map((field) => ({ kind: 'stored', field, reason }));
  }

  return {
    profile,
    heap,
    timeOf: (type) => entryOf(type)?.time,
    initialContents,
    isReplaced: (method) => summaryOf(method) !== undefined,
    listener: {
      typeReachable: exposedFields,
      constantOf: (field) =>
        entryOf(field.owner)?.final?.includes(field.name) ? soleConstant(initialContents(field)) : undefined,
      accessorOf({ owner, name }, access) {
        const accessors = entryOf(owner)?.accessors;
        const accessor = accessors && own(accessors, `${access} ${name}`);
        return accessor ? hierarchy.findMethod(accessor) : undefined;
      },
      replacementOf(method) {
        const summary = method.definition.substituted ? undefined : summaryOf(method);
        return summary && bodyOfSummary(method, summary, hierarchy, heap);
      },
    },
  };
}

function needsState(field: JavaField): boolean {
  return field.isStatic && constantValueOf(field.definition.attributes) === undefined;
}

function own<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}
