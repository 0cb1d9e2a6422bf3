/**
 * Follows one method through the builder's own code, and keeps what it does to the JDK. Within one summary, each of the
 * builder's methods has one set of values for each parameter. What the empty program was seen to do is in the floor,
 * and is kept only where a value from outside takes part in it.
 */
import type { Step, Summary, Value } from '../../analyzer/builder/profile/format.ts';
import { parseSignature } from '../../model/descriptors.ts';
import { parseMethod } from '../../model/names.ts';
import { anyOf, builderFieldContents } from './builder-fields.ts';
import { hasKind, type Knowledge, ownerOf } from './knowledge.ts';
import type { Call, Effect, Operand } from './recording.ts';
import { orderSteps, type Pending } from './steps.ts';

interface Frame {
  readonly name: string;
  readonly effects: readonly Effect[];
  readonly inFloor: boolean;
  readonly parameters: Set<Value>[];
  readonly produced: Map<number, Set<Value>>;
  readonly result: Set<Value>;
}

const isFlowing = (value: Value): value is string => hasKind(value, '$%.');

export function summarizer(knowledge: Knowledge): (method: string) => Summary {
  const { code, floorMethods, floorFields, floorTypes, objects, dispatches } = knowledge;
  const contentsOfBuilderField = builderFieldContents(knowledge);
  const isVisible = ({ field, jdk }: { field: string; jdk?: true }): boolean =>
    (jdk ?? false) || knowledge.isGenerated(ownerOf(field));

  return (root) => {
    if (!code.get(root)?.effects) return { returns: opaqueResultOf(root) };
    const frames = new Map<string, Frame>();
    const steps = new Map<string, Pending>();
    const allocated = new Set<string>();
    let changed = true;

    function addAll<T>(set: Set<T>, values: Iterable<T>): void {
      const { size } = set;
      for (const value of values) set.add(value);
      changed ||= set.size > size;
    }

    function addStep(key: string, kind: Step[0], subject: string, operands: readonly (readonly Value[])[] = []): void {
      const step = steps.get(key) ?? { kind, subject, operands: operands.map(() => new Set<Value>()) };
      steps.set(key, step);
      for (const [i, values] of operands.entries()) addAll(step.operands[i], values);
    }

    function use(constant: Value): void {
      const object = objects.get(constant);
      if (object) addAll(allocated, [object.type]);
      const isNew = object ? !object.floor : hasKind(constant, '#') && !floorTypes.has(constant.slice(1));
      if (isNew) addStep(`use ${constant}`, 'use', String(constant));
    }

    function enter(name: string): Frame {
      const known = frames.get(name);
      if (known) return known;
      const inFloor = floorMethods.get(name)?.parameters !== undefined;
      const effects = code.get(name)?.effects ?? [];
      const frame = { name, effects, inFloor, parameters: [], produced: new Map(), result: new Set<Value>() };
      frames.set(name, frame);
      changed = true;
      for (const constant of code.get(name)?.constants ?? []) use(constant);
      return frame;
    }

    function valuesOf({ parameters, produced }: Frame, { sources, nonNull, type }: Operand): Value[] {
      const follow = (source: Value): Value[] => {
        if (!hasKind(source, '$%')) return [source];
        const index = Number(source.slice(1));
        return [...((source[0] === '$' ? parameters[index] : produced.get(index)) ?? [])];
      };
      const narrow = (value: Value): Value[] => (value === '*' && type ? anyOf(type) : [value]);
      return sources
        .flatMap(follow)
        .flatMap(narrow)
        .filter((value) => value !== null || !nonNull);
    }

    /** Only a value whose class can vary makes the floor's code do anything new. */
    function matters(values: readonly Value[], operand: Operand, declared: string): boolean {
      return values.some(isFlowing) && !knowledge.isFinal(operand.type ?? declared);
    }

    function callBuilder(frame: Frame, call: Call, args: Value[][], isNews: boolean): Value[] {
      const candidates = dispatches.get(call.target) ?? [];
      const possible = candidates.filter(({ type }) => floorTypes.get(type)?.instantiated || allocated.has(type));
      const callees = call.virtual ? (call.seenCallees ?? possible.map(({ selected }) => selected)) : [call.target];
      return [...new Set(callees)].flatMap((name) => {
        const isSettled = floorMethods.get(name)?.parameters && !isNews && !isTopLevel(frame, call);
        if (isSettled || !code.get(name)?.effects) return opaqueResultOf(name);
        const callee = enter(name);
        for (const [i, values] of args.entries()) {
          callee.parameters[i] ??= new Set();
          addAll(callee.parameters[i], values);
        }
        return [...callee.result];
      });
    }

    function isTopLevel({ name, effects }: Frame, { id }: Call): boolean {
      const returnsIt = (effect: Effect): boolean =>
        effect.kind === 'return' && !!effect.value?.sources.includes(`%${id}`);
      return name === root && effects.some(returnsIt);
    }

    function visitCall(frame: Frame, call: Call): Value[] {
      const args = call.arguments.map((operand) => valuesOf(frame, operand));
      if (args.some(({ length }) => length === 0)) return [];
      const { parameters, returns } = signatureOf(call.target);
      const declared = call.static ? parameters : [ownerOf(call.target), ...parameters];
      const news = args.map((values, i) => matters(values, call.arguments[i], declared[i]));
      if (call.origin === 'builder') return callBuilder(frame, call, args, news.includes(true));
      if (call.seen && !news.includes(true) && frame.name !== root) return anyOf(returns);
      const key = `${frame.name} ${call.id}`;
      const operands = args.map((values, i) => (values.some(isFlowing) ? values : (call.seenArguments?.[i] ?? values)));
      addStep(key, call.virtual ? 'virtual' : 'call', call.target, operands);
      return [`%${key}`];
    }

    function visit(frame: Frame, effect: Effect): void {
      const produce = (id: number, values: Value[]): void => {
        const set = frame.produced.get(id) ?? new Set();
        frame.produced.set(id, set);
        addAll(set, values);
      };
      // What the floor's analysis found dead takes a trigger to wake, but its results are not ruled out.
      if (frame.inFloor && !effect.seen && effect.kind !== 'return') {
        if (effect.kind === 'call') produce(effect.id, anyOf(signatureOf(effect.target).returns));
        if (effect.kind === 'load') produce(effect.id, anyOf(effect.type));
      } else if (effect.kind === 'call') produce(effect.id, visitCall(frame, effect));
      else if (effect.kind === 'return') addAll(frame.result, effect.value ? valuesOf(frame, effect.value) : ['*']);
      else if (effect.kind === 'new') {
        addAll(allocated, [effect.type]);
        if (!effect.seen) addStep(`new ${effect.type}`, 'new', effect.type);
      } else if (effect.kind === 'store') {
        const values = valuesOf(frame, effect.value);
        const isNews = !effect.seen || values.some(isFlowing);
        if (isVisible(effect) && isNews) addStep(`store ${effect.field}`, 'store', effect.field, [values]);
      } else if (isVisible(effect)) {
        if (!floorFields.get(effect.field)?.read) addStep(`read ${effect.field}`, 'read', effect.field);
        produce(effect.id, [`.${effect.field}`]);
      } else if (!frame.produced.has(effect.id)) {
        const contents = contentsOfBuilderField(effect.field, effect.type);
        for (const value of contents) use(value);
        produce(effect.id, contents.map(generalize));
      }
    }

    const first = enter(root);
    const arity = signatureOf(root).parameters.length + 1;
    first.parameters.push(...Array.from({ length: arity }, (_, i) => new Set<Value>([`$${i}`])));
    while (changed) {
      changed = false;
      for (const frame of frames.values()) for (const effect of frame.effects) visit(frame, effect);
    }
    return orderSteps(steps, first.result);
  };

  /** What a builder's field holds is embedded by a step of its own, and from there on only its class matters. */
  function generalize(value: Value): Value {
    if (hasKind(value, "'#")) return value[0] === '#' ? '=java.lang.Class' : '=java.lang.String';
    return hasKind(value, '@') ? `=${objects.get(value)?.type}` : value;
  }

  function opaqueResultOf(method: string): Value[] {
    const { result } = floorMethods.get(method) ?? {};
    if (code.get(method)?.effects?.every(({ kind }) => kind !== 'return')) return [];
    const any = anyOf(signatureOf(method).returns);
    return result?.length && !result.includes(null) ? any.filter((value) => value !== null) : any;
  }
}

function signatureOf(method: string): ReturnType<typeof parseSignature> {
  return parseSignature(parseMethod(method).descriptor);
}
