/** Turns the profile's values into the engine's, on the classes of the JDK at hand. */
import { ANYTHING, type Content, type HeapObject, Unknown } from '../../flow/constants.ts';
import type { Hierarchy } from '../../flow/hierarchy/hierarchy.ts';
import type { JavaType } from '../../flow/hierarchy/types.ts';
import { listOf, type ObjectEntry, type Value, type Values } from './format.ts';
import type { Profile } from './profile.ts';

export interface RecordedHeap {
  /** A value whose class this JDK does not have can be anything. */
  contentsOf(values: Values): Content[];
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
      contentsOf({ name }) {
        if (unseen) invocable.push(...unseen.map((method) => ({ method, holder: type })));
        unseen = undefined;
        return Object.hasOwn(fields, name) ? contentsOf(fields[name]) : [ANYTHING];
      },
      elements: () => contentsOf(elements),
    };
  }

  return { contentsOf, takeInvocable: () => invocable.splice(0) };
}
