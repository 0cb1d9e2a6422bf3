/** Turns the profile's values into the engine's, on the classes of the JDK at hand. */

import { ANYTHING, type Content, type HeapObject, isHeapObject, Unknown } from '../../jvm/constants.ts';
import type { Hierarchy } from '../../jvm/hierarchy.ts';
import type { JavaField, JavaType } from '../../jvm/types.ts';
import { listOf, type ObjectEntry, type Value, type Values } from './format.ts';
import type { Profile } from './profile.ts';

export interface RecordedHeap {
  /** A value whose class this JDK does not have can be anything. */
  contentsOf(values: Values): Content[];
  /** As `contentsOf`, with what else the field may hold if the JDK is not the recorded one. */
  heldBy(field: JavaField, values: Values | undefined): Content[];
  /** Takes the methods that have become invocable since it was last called, each with the object that names it. */
  takeInvocable(): { readonly method: string; readonly holder: JavaType }[];
}

/** With `exact` off, the numbers and strings are not trusted: they were recorded on another JDK. */
export function recordedHeap(profile: Profile, hierarchy: Hierarchy, exact: boolean): RecordedHeap {
  const objects = new Map<string, Content>();
  const invocable: ReturnType<RecordedHeap['takeInvocable']> = [];

  function contentsOf(values: Values): Content[] {
    return listOf(values).map(contentOf);
  }

  function heldBy(field: JavaField, values: Values | undefined): Content[] {
    const contents = values === undefined ? [ANYTHING] : contentsOf(values);
    const declared = exact ? undefined : hierarchy.findByDescriptor(field.descriptor);
    if (!declared || declared.isPrimitive) return contents;
    const fitting = contents.filter((content) => !isHeapObject(content) || content.type.isSubtypeOf(declared));
    if (fitting.length === contents.length && !contents.includes(ANYTHING)) return contents;
    const recorded = listOf(values ?? []).flatMap((value) =>
      typeof value === 'string' && value[0] === '@' ? value.slice(1) : [],
    );
    const siblings = recorded.flatMap((id) => siblingsOf(profile.objectEntry(Number(id)).type));
    const candidates = [declared, ...siblings].filter((type) => type.isConcrete && type.isSubtypeOf(declared));
    return [...fitting, ...candidates.map(standInFor), ANYTHING];
  }

  /** The numbers of anonymous classes shift from one JDK to the next. */
  function siblingsOf(className: string): JavaType[] {
    const [, outer] = /^(.*\$)\d+$/.exec(className) ?? [];
    const siblings: JavaType[] = [];
    for (let next = outer && hierarchy.find(`${outer}1`); next; next = hierarchy.find(outer + (siblings.length + 1))) {
      siblings.push(next);
    }
    return siblings;
  }

  function standInFor(type: JavaType): Content {
    const object = objects.get(type.name) ?? objectOf(type, { type: type.name });
    objects.set(type.name, object);
    return object;
  }

  function contentOf(value: Value): Content {
    if (typeof value !== 'string') return value === null || exact ? value : ANYTHING;
    const rest = value.slice(1);
    switch (value[0]) {
      case '@':
        return objects.get(rest) ?? addObject(rest);
      case "'":
        return exact ? rest : instanceOf('java.lang.String', true);
      case '#':
        return hierarchy.find(rest) ?? instanceOf('java.lang.Class', true);
      case '*':
        return ANYTHING;
      default:
        return instanceOf(rest, value[0] === '=');
    }
  }

  function instanceOf(name: string, isExact: boolean): Content {
    const type = hierarchy.find(name);
    return type ? new Unknown(type, isExact) : ANYTHING;
  }

  function addObject(id: string): Content {
    const entry = profile.objectEntry(Number(id));
    const type = hierarchy.find(entry.type);
    const object = type?.isConcrete ? objectOf(type, entry) : ANYTHING;
    objects.set(id, object);
    return object;
  }

  function objectOf(type: JavaType, { fields = {}, elements = [], invokes }: ObjectEntry): HeapObject {
    let unseen = invokes;
    return {
      type,
      hasIdentity: exact,
      contentsOf(field) {
        if (unseen) invocable.push(...unseen.map((method) => ({ method, holder: type })));
        unseen = undefined;
        return heldBy(field, Object.hasOwn(fields, field.name) ? fields[field.name] : undefined);
      },
      elements: () => contentsOf(elements),
    };
  }

  return { contentsOf, heldBy, takeInvocable: () => invocable.splice(0) };
}
