/** Brings values into their stored form, numbering the objects and noting the builder's classes that they need. */
import {
  listOf,
  type ObjectEntry,
  type Step,
  type Summary,
  type Value,
  type Values,
} from '../../analyzer/graal/profile/format.ts';
import { compareText } from '../../model/names.ts';
import { hasKind, type Knowledge, ownerOf } from './knowledge.ts';
import type { MergedObject } from './merge-objects.ts';

export interface Encoder {
  values(values: Values): Values;
  steps(steps: readonly Step[]): Step[];
  summary(summary: Summary): Summary;
  /** The classes outside the JDK that have been named so far. It grows as it is gone through. */
  readonly builderClasses: Set<string>;
  /** Encodes the objects that have been named since the last call. */
  takeObjects(): ObjectEntry[];
}

/** These differ from run to run. */
const UNSTABLE_FIELD = /hash|seed|salt|timestamp|^clock$|^tid$|^eetop$/i;
/** These differ from machine to machine. */
const ABSOLUTE_PATH = /^\/\w+(\/|$)/;
const ROOT_CLASSES = /^java\.(lang\.(Object|Record|Comparable)|io\.Serializable)$/;
const MOST_TYPES = 20;

export function createEncoder(knowledge: Knowledge, merged: ReadonlyMap<Value, MergedObject>): Encoder {
  const { hierarchy, inJdk } = knowledge;
  const ids = new Map<MergedObject, number>();
  const unwritten: MergedObject[] = [];
  const builderClasses = new Set<string>();

  /** Can the JDK's code tell it from a plain object? Instances of the builder's other classes all count as one. */
  function isTelling(name: string): boolean {
    const element = hierarchy.find(name)?.element;
    if (!element) return false;
    if (element.isPrimitive || inJdk(element.name)) return true;
    return !name.endsWith('[]') && element.supertypes.some((type) => inJdk(type.name) && !ROOT_CLASSES.test(type.name));
  }

  function typeOf(name: string): string {
    if (!isTelling(name)) return name.endsWith('[]') ? 'java.lang.Object[]' : 'java.lang.Object';
    const element = name.replaceAll('[]', '');
    if (!inJdk(element) && !hierarchy.find(element)?.isPrimitive) builderClasses.add(element);
    return name;
  }

  function encode(value: Value): Value {
    if (typeof value !== 'string') return value;
    const [kind, name] = [value[0], value.slice(1)];
    if (kind === '#') return inJdk(name) || isArrayOrPrimitive(name) ? value : '=java.lang.Class';
    if (kind === '=' || kind === '<') return (isTelling(name) ? kind : '=') + typeOf(name);
    if (kind === "'" && ABSOLUTE_PATH.test(name)) return '=java.lang.String';
    if (kind === '.') noteOwner(name);
    const object = merged.get(value);
    if (!object) return value;
    if (!isTelling(object.type) && !object.type.endsWith('[]')) return '=java.lang.Object';
    if (!ids.has(object)) {
      ids.set(object, ids.size);
      unwritten.push(object);
    }
    return `@${ids.get(object)}`;
  }

  function noteOwner(member: string): void {
    if (!inJdk(ownerOf(member))) builderClasses.add(ownerOf(member));
  }

  function isArrayOrPrimitive(name: string): boolean {
    return (name.endsWith('[]') || !name.includes('.')) && isTelling(name);
  }

  function values(given: Values, keepsText = true): Values {
    const order = (value: Value): string => (merged.has(value) ? `@${merged.get(value)?.type}` : String(value));
    let list = [...new Set(listOf(given))].sort((a, b) => compareText(order(a), order(b)));
    const widen = (matches: (value: Value) => boolean, to: Value, most: number): void => {
      if (list.filter(matches).length > most) list = list.map((value) => (matches(value) ? to : value));
    };
    widen((value) => typeof value === 'number', '*', 1);
    widen((value) => hasKind(value, "'"), '=java.lang.String', keepsText && list.length === 1 ? 1 : 0);
    widen((value) => hasKind(value, '='), '*', 2 * MOST_TYPES);
    if (list.includes('*')) list = list.filter((value) => hasKind(value, '*@#'));
    const encoded = [...new Set(list.map(encode))];
    return encoded.length === 1 ? encoded[0] : encoded;
  }

  function step(given: Step): Step | undefined {
    const [kind, subject, ...operands] = given;
    if (kind === 'new') return isTelling(subject) ? [kind, typeOf(subject)] : undefined;
    if (kind === 'use') {
      const constant = encode(subject);
      return hasKind(constant, '@#') ? [kind, constant] : undefined;
    }
    noteOwner(subject);
    return [kind, subject, ...operands.map((operand) => values(operand, false))] as unknown as Step;
  }

  /** Leaves out the steps that come to nothing, and renumbers the results of the others. */
  function summary({ steps = [], returns = [] }: Summary): Summary {
    const kept = new Map<string, { step: Step; position: number }>();
    const positions: (number | undefined)[] = [];
    const renumber = (operand: Values): Value[] =>
      listOf(operand).map((value) => (hasKind(value, '%') ? `%${positions[Number(value.slice(1))]}` : value));
    for (const [index, [kind, subject, ...operands]] of steps.entries()) {
      const encoded = step([kind, subject, ...operands.map(renumber)] as unknown as Step);
      if (!encoded) continue;
      const key = JSON.stringify(encoded);
      if (!kept.has(key)) kept.set(key, { step: encoded, position: kept.size });
      positions[index] = kept.get(key)?.position;
    }
    const result = renumber(returns);
    return {
      ...(kept.size > 0 && { steps: [...kept.values()].map((entry) => entry.step) }),
      ...(result.length > 0 && { returns: values(result) }),
    };
  }

  function entryOf({ type, places, pinned, invokes }: MergedObject): ObjectEntry {
    const fields = [...places].filter(([name]) => name !== '' && !UNSTABLE_FIELD.test(name));
    const elements = places.get('')?.filter((value) => hasKind(value, '@#'));
    return {
      type: typeOf(type),
      ...(fields.length > 0 && {
        fields: Object.fromEntries(fields.map(([name, held]) => [name, values(held, pinned)])),
      }),
      ...(elements?.length && { elements: values(elements) }),
      ...(invokes.length > 0 && { invokes }),
    };
  }

  return {
    values,
    summary,
    steps: (steps) => [...(summary({ steps }).steps ?? [])],
    builderClasses,
    takeObjects() {
      const entries: ObjectEntry[] = [];
      for (let next = unwritten.shift(); next; next = unwritten.shift()) entries.push(entryOf(next));
      return entries;
    },
  };
}
